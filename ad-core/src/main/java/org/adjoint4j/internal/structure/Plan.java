package org.adjoint4j.internal.structure;

import java.util.Arrays;
import org.adjoint4j.internal.Rules;

/**
 * The reverse sweeps of all elements, with the linear operations folded away. Each step adds one adjoint, times a
 * recorded slope and a fixed factor, to another. The adjoints are the derivatives by the partition's positions, and
 * after them the cells, which belong to intermediate results.
 */
final class Plan {
    /** The cell that holds 1. */
    static final int ONE = 0;

    private final Partition partition;
    private final double[] linearPart;
    /** For each step its source, its slope's slot and its target. */
    private final int[] steps;

    private final double[] factors;
    private final int stepCount;
    private final double[] adjoints;
    private final double[] byForm;

    static final class Builder {
        private final IntList steps;
        private final DoubleList factors;
        private int cells = 1;

        Builder(int expectedSteps) {
            steps = new IntList(3 * expectedSteps);
            factors = new DoubleList(expectedSteps);
        }

        int cells() {
            return cells;
        }

        int steps() {
            return factors.size();
        }

        void dropStepsFrom(int step) {
            steps.truncate(3 * step);
            factors.truncate(step);
        }

        int newCell() {
            return cells++;
        }

        void toCell(int source, int slot, double factor, int cell) {
            toPosition(source, slot, factor, ~cell); // the cells' place is not known yet
        }

        void toPosition(int source, int slot, double factor, int position) {
            steps.add(source);
            steps.add(slot);
            steps.add(position);
            factors.add(factor);
        }

        Plan build(Partition partition, double[] linearPart) {
            int positions = partition.forms.length;
            int[] words = steps.items();
            for (int at = 0; at < steps.size(); at += 3) {
                words[at] += positions;
                words[at + 2] = words[at + 2] < 0 ? positions + ~words[at + 2] : words[at + 2];
            }
            return new Plan(partition, linearPart, this);
        }
    }

    private Plan(Partition partition, double[] linearPart, Builder built) {
        this.partition = partition;
        this.linearPart = linearPart;
        steps = built.steps.items();
        factors = built.factors.items();
        stepCount = built.factors.size();
        adjoints = new double[partition.forms.length + built.cells];
        byForm = new double[partition.formCount()];
    }

    Partition partition() {
        return partition;
    }

    /** Returns an array that begins with the elements' gradients of the latest sweep. */
    double[] adjoints() {
        return adjoints;
    }

    /** Computes the elements' gradients, and overwrites {@code gradient} with the function's. */
    void sweep(double[] slopes, double[] gradient) {
        seed();
        for (int step = 0, at = 0; step < stepCount; step++, at += 3) {
            adjoints[steps[at + 2]] += adjoints[steps[at]] * (slopes[steps[at + 1]] * factors[step]);
        }
        if (Double.isNaN(partition.gather(adjoints, byForm))) { // the total shows a NaN among them
            seed();
            for (int step = 0, at = 0; step < stepCount; step++, at += 3) {
                adjoints[steps[at + 2]] +=
                        Rules.times(adjoints[steps[at]], Rules.times(slopes[steps[at + 1]], factors[step]));
            }
            partition.gather(adjoints, byForm);
        }
        System.arraycopy(linearPart, 0, gradient, 0, gradient.length);
        partition.addFromForms(byForm, gradient);
    }

    private void seed() {
        Arrays.fill(adjoints, 0);
        adjoints[partition.forms.length + ONE] = 1;
    }
}
