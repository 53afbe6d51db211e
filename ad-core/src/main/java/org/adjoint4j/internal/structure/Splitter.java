package org.adjoint4j.internal.structure;

import java.util.Arrays;
import java.util.BitSet;
import org.adjoint4j.internal.Rules;
import org.jspecify.annotations.Nullable;

/**
 * Finds the elements of a trace, as Gay (1996) does for expressions. A nonlinear node that the result reaches through
 * linear operations alone is a term. The linear forms that enter its nonlinear operations are its internal variables,
 * and terms with the same internal variables make one element.
 */
final class Splitter {
    /** Terms that share much of their work, as the steps of a simulation do, would repeat it without end. */
    static final int STEPS_PER_OPERATION = 40;

    private static final int FREE_STEPS = 1 << 20; // a small function is split however entangled: it is cheap
    private static final int SHORT_TERM = 100; // steps: room for a stencil or a bond, but not for a sum over all
    private static final double MOST_LUMPED = 0.9; // of the terms; beyond it, the few others gain little

    private final Trace trace;
    private final Expansion expansion;
    private final Forms forms;
    private final Buckets elements;
    private final IntList starts = new IntList();
    private final IntList positions = new IntList();
    private final Plan.Builder plan;
    private long stepsLeft;

    /** The present term is given up once fewer steps than this are left. */
    private long stepsToKeep;

    /** The cell that holds a node's adjoint. Each term has cells of its own, also for nodes that it shares. */
    private final int[] cells;

    private final NodeQueue open = new NodeQueue();

    /** For each use of a form in the present term: the using node's cell, the slot of its slope, and the form. */
    private final IntList uses = new IntList();

    private final DoubleList useFactors = new DoubleList();
    private final IntList internal = new IntList();
    private final IntList variables = new IntList();

    private Splitter(Trace trace, long effort) {
        this.trace = trace;
        expansion = new Expansion(trace);
        forms = new Forms(trace.inputs());
        elements = new Buckets(trace.inputs());
        plan = new Plan.Builder(trace.operations() / 2);
        cells = new int[trace.nodes()];
        stepsLeft =
                Math.min(effort, (long) STEPS_PER_OPERATION * trace.operations() + Math.min(FREE_STEPS, effort / 16));
        starts.add(0);
    }

    /**
     * Returns null if the function is best taken as one element. If splitting every term takes more steps than {@code
     * effort}, or than a trace of this length deserves, the long terms are lumped into one element.
     */
    static @Nullable Plan split(Trace trace, int output, long effort) {
        double[] weights = new double[trace.nodes()];
        weights[output] = 1;
        IntList terms = new IntList();
        for (int node = output; node > trace.inputs(); node--) {
            if (weights[node] != 0 && trace.isLinear(node)) {
                weights[trace.first(node)] += Rules.times(weights[node], trace.firstFactor(node));
                weights[trace.second(node)] += weights[node] * trace.secondFactor(node);
            } else if (weights[node] != 0) {
                terms.add(node);
            }
        }
        Plan plan = new Splitter(trace, effort).split(terms, weights, Long.MAX_VALUE, 0);
        if (plan == null) {
            plan = new Splitter(trace, effort).split(terms, weights, SHORT_TERM, MOST_LUMPED * terms.size());
        }
        return plan == null || isWorseThanOne(plan.partition()) ? null : plan;
    }

    /** Lumps the terms that take more than so many steps, or returns null if there are too many of those. */
    private @Nullable Plan split(IntList terms, double[] weights, long mostSteps, double mostLumped) {
        IntList lumped = new IntList();
        for (int k = terms.size() - 1; k >= 0; k--) {
            if (!addTerm(terms.get(k), weights[terms.get(k)], Math.min(stepsLeft, mostSteps))) {
                lumped.add(terms.get(k));
            }
            if (lumped.size() > mostLumped) {
                return null;
            }
        }
        if (lumped.size() > 0) {
            lump(lumped, weights);
        }
        String why = "its nonlinear operations tie all the variables together";
        Partition partition = new Partition(forms, starts, positions, trace.operations(), why);
        return plan.build(partition, Arrays.copyOfRange(weights, 1, trace.inputs() + 1));
    }

    /** Whether one element has every variable, and the matrices of the others would be larger than its own by far. */
    private static boolean isWorseThanOne(Partition partition) {
        double largest = 0;
        double entries = 0;
        for (int element = 0; element < partition.elements(); element++) {
            largest = Math.max(largest, partition.rank(element));
            entries += (double) partition.rank(element) * partition.rank(element);
        }
        return largest >= partition.size && entries > 4 * largest * largest;
    }

    /** Returns false, and leaves the plan as it was, if the term takes more than so many steps. */
    private boolean addTerm(int root, double weight, long mostSteps) {
        uses.clear();
        useFactors.clear();
        open.clear();
        int firstCell = plan.cells();
        int firstStep = plan.steps();
        stepsToKeep = stepsLeft - mostSteps;
        passBack(root, Plan.ONE, weight, firstCell);
        while (!open.isEmpty() && stepsLeft >= stepsToKeep) {
            int node = open.latest();
            open.remove();
            passBack(node, cells[node], 1, firstCell);
        }
        if (stepsLeft < stepsToKeep || mostSteps <= 0) {
            plan.dropStepsFrom(firstStep);
            return false;
        }
        if (uses.size() > 0) {
            attachUses();
        }
        return true;
    }

    /** Makes one element of these terms, with a plain reverse sweep over all that they depend on. */
    private void lump(IntList roots, double[] weights) {
        BitSet reached = new BitSet(trace.nodes());
        for (int k = 0; k < roots.size(); k++) {
            reached.set(roots.get(k));
        }
        for (int node = reached.length() - 1; node > trace.inputs(); node = reached.previousSetBit(node - 1)) {
            cells[node] = plan.newCell();
            reached.set(trace.first(node));
            reached.set(trace.second(node));
        }
        variables.clear();
        reached.get(1, trace.inputs() + 1).stream().forEach(variables::add);
        int start = starts.get(element(variables));
        for (int k = 0; k < roots.size(); k++) {
            plan.toCell(Plan.ONE, Recorder.UNIT_SLOT, weights[roots.get(k)], cells[roots.get(k)]);
        }
        for (int node = reached.length() - 1; node > trace.inputs(); node = reached.previousSetBit(node - 1)) {
            boolean linear = trace.isLinear(node);
            for (int side = 0; side < (trace.second(node) == 0 ? 1 : 2); side++) {
                int operand = side == 0 ? trace.first(node) : trace.second(node);
                int slot = linear ? Recorder.UNIT_SLOT : trace.slot(node) + side;
                double factor = !linear ? 1 : side == 0 ? trace.firstFactor(node) : trace.secondFactor(node);
                if (operand > trace.inputs()) {
                    plan.toCell(cells[node], slot, factor, cells[operand]);
                } else {
                    plan.toPosition(cells[node], slot, factor, start + variables.find(operand - 1));
                }
            }
        }
    }

    private void passBack(int node, int cell, double weight, int firstCell) {
        for (int side = 0; side < (trace.second(node) == 0 ? 1 : 2); side++) {
            int slot = trace.slot(node) + side;
            stepsLeft -= expansion.of(side == 0 ? trace.first(node) : trace.second(node), stepsLeft - stepsToKeep);
            if (stepsLeft < stepsToKeep) {
                return;
            }
            for (int k = 0; k < expansion.nodes.size(); k++) {
                int inner = expansion.nodes.get(k);
                if (cells[inner] < firstCell) {
                    cells[inner] = plan.newCell();
                    open.add(inner, 1);
                }
                plan.toCell(cell, slot, weight * expansion.nodeFactors.get(k), cells[inner]);
            }
            if (expansion.variables.size() > 0) {
                useFactors.add(weight * expansion.normalize());
                uses.add(cell);
                uses.add(slot);
                uses.add(forms.find(expansion.variables, expansion.variableFactors));
            }
        }
    }

    private void attachUses() {
        internal.clear();
        for (int k = 2; k < uses.size(); k += 3) {
            internal.add(uses.get(k));
        }
        internal.sortDistinct();
        // Two different forms are independent. Of more, some may be redundant, and the variables themselves are fewer.
        boolean plain = false;
        if (internal.size() > 2 && internal.get(internal.size() - 1) >= trace.inputs()) {
            forms.variablesOf(internal, variables);
            plain = variables.size() < internal.size();
        }
        int start = starts.get(element(plain ? variables : internal));
        for (int use = 0; use < useFactors.size(); use++) {
            int cell = uses.get(3 * use);
            int slot = uses.get(3 * use + 1);
            int form = uses.get(3 * use + 2);
            if (!plain) {
                plan.toPosition(cell, slot, useFactors.get(use), start + internal.find(form));
                continue;
            }
            for (int k = forms.starts.get(form); k < forms.starts.get(form + 1); k++) {
                int position = start + variables.find(forms.variables.get(k));
                plan.toPosition(cell, slot, useFactors.get(use) * forms.weights.get(k), position);
            }
        }
    }

    /** Returns the element with these internal variables, which is added unless it is known. */
    private int element(IntList own) {
        int shape = 0;
        for (int k = 1; k < own.size(); k++) {
            shape = Buckets.mix(shape + own.get(k) - own.get(0));
        }
        int hash = shape + own.get(0);
        for (int known = elements.first(hash); known >= 0; known = elements.next(known)) {
            if (Arrays.equals(
                    positions.items(), starts.get(known), starts.get(known + 1), own.items(), 0, own.size())) {
                return known;
            }
        }
        positions.addAll(own);
        starts.add(positions.size());
        return elements.add(hash);
    }
}
