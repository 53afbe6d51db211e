package org.adjoint4j.bytecode.fuzz;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;

/** What arrays, streams and checkpointed loops of doubles do, for {@link Dual} numbers. */
public final class DualArrays {
    private DualArrays() {}

    public static Dual[] zeros(int length) {
        return copyOf(new Dual[0], length);
    }

    public static Dual[][] grid(int rows, int columns) {
        Dual[][] grid = new Dual[rows][];
        Arrays.setAll(grid, row -> zeros(columns));
        return grid;
    }

    public static Dual[] copyOf(Dual[] values, int length) {
        Dual[] copy = new Dual[length];
        Arrays.setAll(copy, i -> i < values.length ? values[i] : Dual.of(0));
        return copy;
    }

    /** Returns the sum with the value that a stream's compensated summation gives. */
    public static Dual sum(List<Dual> terms) {
        return terms.stream()
                .reduce(Dual.of(0), Dual::add)
                .withValue(terms.stream().mapToDouble(Dual::primal).sum());
    }

    public static Dual average(List<Dual> terms) {
        return terms.isEmpty() ? Dual.of(0) : Dual.div(sum(terms), Dual.of(terms.size()));
    }

    public static void loop(int steps, Dual[] state, BiConsumer<Integer, Dual[]> step) {
        for (int index = 0; index < steps; index++) {
            step.accept(index, state);
        }
    }
}
