package org.adjoint4j.internal.structure;

import java.util.Arrays;
import org.adjoint4j.internal.Rules;
import org.jspecify.annotations.Nullable;

/**
 * Finds the elements of a trace, as Gay (1996) does for expressions. A nonlinear node that the result reaches through
 * linear operations alone is a term. The linear forms that enter its nonlinear operations are its internal variables,
 * and terms with the same internal variables make one element.
 */
final class Splitter {
    /** Terms that share much of their work, as the steps of a simulation do, would repeat it without end. */
    private static final int STEPS_PER_OPERATION = 40;

    private static final int FREE_STEPS = 1 << 20;

    private final Trace trace;
    private final Expansion expansion;
    private final Forms forms;
    private final Buckets elements;
    private final IntList starts = new IntList();
    private final IntList positions = new IntList();
    private final Plan.Builder plan;
    private long stepsLeft;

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
        stepsLeft = Math.min(effort, (long) STEPS_PER_OPERATION * trace.operations() + FREE_STEPS);
        starts.add(0);
    }

    /** Returns null if that takes more steps than {@code effort}, or than a trace of this length deserves. */
    static @Nullable Plan split(Trace trace, int output, long effort) {
        double[] weights = new double[trace.nodes()];
        weights[output] = 1;
        for (int node = output; node > trace.inputs(); node--) {
            if (weights[node] != 0 && trace.isLinear(node)) {
                weights[trace.first(node)] += Rules.times(weights[node], trace.firstFactor(node));
                weights[trace.second(node)] += weights[node] * trace.secondFactor(node);
            }
        }
        Splitter splitter = new Splitter(trace, effort);
        for (int node = trace.inputs() + 1; node <= output; node++) {
            if (weights[node] != 0 && !trace.isLinear(node) && !splitter.addTerm(node, weights[node])) {
                return null;
            }
        }
        Partition partition = new Partition(
                splitter.forms,
                splitter.starts,
                splitter.positions,
                trace.operations(),
                "its nonlinear operations tie all the variables together");
        return splitter.plan.build(partition, Arrays.copyOfRange(weights, 1, trace.inputs() + 1));
    }

    private boolean addTerm(int root, double weight) {
        uses.clear();
        useFactors.clear();
        int firstCell = plan.cells();
        passBack(root, Plan.ONE, weight, firstCell);
        while (!open.isEmpty() && stepsLeft >= 0) {
            int node = open.latest();
            open.remove();
            passBack(node, cells[node], 1, firstCell);
        }
        if (stepsLeft >= 0 && uses.size() > 0) {
            attachUses();
        }
        return stepsLeft >= 0;
    }

    private void passBack(int node, int cell, double weight, int firstCell) {
        for (int side = 0; side < (trace.second(node) == 0 ? 1 : 2); side++) {
            int slot = trace.slot(node) + side;
            stepsLeft -= expansion.of(side == 0 ? trace.first(node) : trace.second(node));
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
        for (int k = 0; k < own.size(); k++) {
            positions.add(own.get(k));
        }
        starts.add(positions.size());
        return elements.add(hash);
    }
}
