package org.adjoint4j.internal.structure;

import org.adjoint4j.internal.Rules;

/** Writes a node as a linear combination of variables and of nonlinear nodes, by undoing the linear operations. */
final class Expansion {
    final IntList nodes = new IntList();
    final DoubleList nodeFactors = new DoubleList();

    /** In ascending order. */
    final IntList variables = new IntList();

    final DoubleList variableFactors = new DoubleList();

    private final Trace trace;
    private final NodeQueue open = new NodeQueue();

    Expansion(Trace trace) {
        this.trace = trace;
    }

    /** Fills the lists, and returns the number of steps that it took. Past {@code mostSteps} it gives up. */
    int of(int root, long mostSteps) {
        open.clear();
        nodes.clear();
        nodeFactors.clear();
        variables.clear();
        variableFactors.clear();
        int steps = 1;
        visit(root, 1);
        for (; !open.isEmpty() && steps <= mostSteps; steps++) {
            int node = open.latest();
            visit(node, open.remove());
        }
        for (int low = 0, high = variables.size() - 1; low < high; low++, high--) {
            int variable = variables.get(low);
            double factor = variableFactors.get(low);
            variables.set(low, variables.get(high));
            variableFactors.set(low, variableFactors.get(high));
            variables.set(high, variable);
            variableFactors.set(high, factor);
        }
        return steps;
    }

    private void visit(int node, double factor) {
        if (factor == 0) {
            return;
        }
        if (node <= trace.inputs()) {
            variables.add(node - 1);
            variableFactors.add(factor);
        } else if (!trace.isLinear(node)) {
            nodes.add(node);
            nodeFactors.add(factor);
        } else {
            open.add(trace.first(node), Rules.times(factor, trace.firstFactor(node)));
            if (trace.second(node) != 0) {
                open.add(trace.second(node), factor * trace.secondFactor(node));
            }
        }
    }

    /** Divides the variables' factors by the first of the largest, so that multiples of a form agree. Returns it. */
    double normalize() {
        double pivot = 0;
        for (int k = 0; k < variables.size(); k++) {
            double factor = variableFactors.get(k);
            // The margin lets the first of two equal factors win however they were rounded.
            pivot = Math.abs(factor) > (1 + 1e-9) * Math.abs(pivot) ? factor : pivot;
        }
        if (pivot == 0 || Double.isInfinite(pivot)) {
            return 1;
        }
        for (int k = 0; k < variables.size(); k++) {
            variableFactors.set(k, variableFactors.get(k) / pivot);
        }
        return pivot;
    }
}
