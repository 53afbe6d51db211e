package org.adjoint4j.bytecode.internal.model;

import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;

/** The methods of {@link Arrays} that reorder numbers or use threads. Equal numbers keep their order. */
final class SortModels {
    private SortModels() {}

    static void sort(double[] array) {
        sort(array, 0, array.length);
    }

    static void sort(double[] array, int from, int to) {
        int[] ranks = ranks(array, from, to);
        double[] before = Arrays.copyOfRange(array, from, to);
        for (int i = 0; i < ranks.length; i++) {
            array[from + ranks[i]] = before[i];
        }
    }

    static void sort(float[] array) {
        sort(array, 0, array.length);
    }

    static void sort(float[] array, int from, int to) {
        double[] wide = new double[array.length];
        for (int i = 0; i < wide.length; i++) {
            wide[i] = array[i];
        }
        sort(wide, from, to);
        for (int i = from; i < to; i++) {
            array[i] = (float) wide[i];
        }
    }

    static void parallelSort(double[] array) {
        sort(array);
    }

    static void parallelSort(double[] array, int from, int to) {
        sort(array, from, to);
    }

    static void parallelSetAll(double[] array, IntToDoubleFunction generator) {
        Arrays.setAll(array, generator);
    }

    static <T> void parallelSetAll(T[] array, IntFunction<? extends T> generator) {
        Arrays.setAll(array, generator);
    }

    static void parallelPrefix(double[] array, DoubleBinaryOperator operator) {
        for (int i = 1; i < array.length; i++) {
            array[i] = operator.applyAsDouble(array[i - 1], array[i]);
        }
    }

    /** Where each number of the range goes. No derivative passes through here, so it runs as it is. */
    private static int[] ranks(double[] array, int from, int to) {
        double[] sorted = new double[Math.max(0, Math.min(array.length, to - from))];
        if (from < 0 || from > to || to > array.length) {
            Arrays.sort(new double[array.length], from, to); // throws
        }
        System.arraycopy(array, from, sorted, 0, sorted.length);
        Arrays.sort(sorted);
        int[] ranks = new int[sorted.length];
        int[] taken = new int[sorted.length];
        for (int i = 0; i < ranks.length; i++) {
            int first = firstPosition(sorted, array[from + i]);
            ranks[i] = first + taken[first]++;
        }
        return ranks;
    }

    private static int firstPosition(double[] sorted, double number) {
        int low = 0;
        for (int high = sorted.length; low < high; ) {
            int middle = (low + high) >>> 1;
            if (Double.compare(sorted[middle], number) < 0) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
