package org.adjoint4j.benchmarks.workloads;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/** The constants of a problem by name, each as a matrix, so that a program in any language can read them. */
public final class Data {
    /** No constants. */
    public static final Data NONE = new Data(Map.of());

    private final Map<String, double[][]> matrices;

    private Data(Map<String, double[][]> matrices) {
        this.matrices = matrices;
    }

    /** Returns these constants and one more. */
    public Data with(String name, double[][] matrix) {
        Map<String, double[][]> more = new TreeMap<>(matrices);
        more.put(name, matrix);
        return new Data(Collections.unmodifiableMap(more));
    }

    /** Returns these constants and a matrix of one row. */
    public Data with(String name, double[] vector) {
        return with(name, new double[][] {vector});
    }

    /** Returns these constants and a matrix of one entry. */
    public Data with(String name, double number) {
        return with(name, new double[] {number});
    }

    public Map<String, double[][]> matrices() {
        return matrices;
    }

    public double[][] matrix(String name) {
        double[][] matrix = matrices.get(name);
        if (matrix == null) {
            throw new IllegalArgumentException("no constant '" + name + "' among " + matrices.keySet());
        }
        return matrix;
    }

    public double[] vector(String name) {
        return matrix(name)[0];
    }

    public double number(String name) {
        return vector(name)[0];
    }

    public int integer(String name) {
        return (int) number(name);
    }
}
