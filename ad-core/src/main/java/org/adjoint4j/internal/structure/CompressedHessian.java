package org.adjoint4j.internal.structure;

import java.util.Locale;
import java.util.Objects;
import org.adjoint4j.Objective;
import org.adjoint4j.SparseHessian;
import org.adjoint4j.internal.Arguments;

/** A Hessian that is read from one product for each colour of its pattern. */
final class CompressedHessian implements SparseHessian {
    /** An entry's column and value, and the lists from which they are made. */
    private static final int BYTES_PER_ENTRY = 32;

    private final Pattern pattern;
    private final double[] values;
    private final int products;

    CompressedHessian(Objective objective, double[] x, Couplings couplings) {
        long mostEntries = Math.min(1 << 30, Runtime.getRuntime().maxMemory() / BYTES_PER_ENTRY);
        Pattern pattern = couplings.toPattern(mostEntries);
        if (pattern == null) {
            throw new IllegalArgumentException(String.format(
                    Locale.ROOT,
                    "the Hessian in %,d variables is not sparse: it has more than the %,d entries that the heap can"
                            + " hold. Use hessianVectorProduct, or see structure(x) for what couples the variables",
                    x.length,
                    mostEntries));
        }
        this.pattern = pattern;
        StarColouring colouring = new StarColouring(pattern);
        values = new double[pattern.columns.length];
        colouring.read((v, product) -> objective.hessianVectorProduct(x, v, product), values);
        products = colouring.colours();
    }

    @Override
    public int size() {
        return pattern.size();
    }

    @Override
    public double get(int row, int column) {
        int at = pattern.find(Objects.checkIndex(row, size()), Objects.checkIndex(column, size()));
        return at < 0 ? 0 : values[at];
    }

    @Override
    public long nonZeros() {
        return values.length;
    }

    @Override
    public int[] rowStarts() {
        return pattern.starts.clone();
    }

    @Override
    public int[] columns() {
        return pattern.columns.clone();
    }

    @Override
    public double[] values() {
        return values.clone();
    }

    @Override
    public double[] times(double[] v) {
        Arguments.requireSameLength("a row of the Hessian", size(), "v", v.length);
        double[] product = new double[v.length];
        pattern.times(values, v, product);
        return product;
    }

    @Override
    public int products() {
        return products;
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT, "%,d by %<,d Hessian with %,d entries, from %,d products", size(), nonZeros(), products);
    }
}
