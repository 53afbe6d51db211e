package org.adjoint4j.internal.structure;

/** The linear forms of a {@link Partition} under construction. */
final class Forms {
    /** Weights that differ by less are one weight, rounded in two ways. */
    private static final double ROUNDING = 0x1p-50;

    final int size;
    final IntList starts;
    final IntList variables;
    final DoubleList weights;

    private final Buckets buckets;

    Forms(int size) {
        this.size = size;
        starts = new IntList(2 * size + 1);
        variables = new IntList(2 * size);
        weights = new DoubleList(2 * size);
        buckets = new Buckets(size);
        for (int i = 0; i < size; i++) {
            starts.add(i);
            variables.add(i);
            weights.add(1);
        }
        starts.add(size);
    }

    /** Returns the number of a form with ascending indices, which is added unless it is known. */
    int find(IntList indices, DoubleList factors) {
        if (indices.size() == 1 && factors.get(0) == 1) {
            return indices.get(0);
        }
        int shape = 0;
        for (int k = 0; k < indices.size(); k++) {
            shape = Buckets.mix(shape + indices.get(k) - indices.get(0)) + Float.floatToIntBits((float) factors.get(k));
        }
        int hash = Buckets.mix(shape) + (indices.size() == 0 ? 0 : indices.get(0));
        for (int known = buckets.first(hash); known >= 0; known = buckets.next(known)) {
            if (matches(size + known, indices, factors)) {
                return size + known;
            }
        }
        for (int k = 0; k < indices.size(); k++) {
            variables.add(indices.get(k));
            weights.add(factors.get(k));
        }
        starts.add(variables.size());
        return size + buckets.add(hash);
    }

    private boolean matches(int form, IntList indices, DoubleList factors) {
        int start = starts.get(form);
        if (starts.get(form + 1) - start != indices.size()) {
            return false;
        }
        for (int k = 0; k < indices.size(); k++) {
            double weight = weights.get(start + k);
            if (variables.get(start + k) != indices.get(k)
                    || !(Math.abs(weight - factors.get(k)) <= ROUNDING * Math.abs(weight))) {
                return false;
            }
        }
        return true;
    }

    /** Replaces the content of a list by the variables of some forms, in ascending order. */
    void variablesOf(IntList forms, IntList into) {
        into.clear();
        for (int i = 0; i < forms.size(); i++) {
            for (int k = starts.get(forms.get(i)); k < starts.get(forms.get(i) + 1); k++) {
                into.add(variables.get(k));
            }
        }
        into.sortDistinct();
    }
}
