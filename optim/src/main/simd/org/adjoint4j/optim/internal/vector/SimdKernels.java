package org.adjoint4j.optim.internal.vector;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernels on the Vector API. The width is fixed and lanes are added one by one, because the order of
 * {@code reduceLanes(ADD)} differs between the interpreter and compiled code.
 */
final class SimdKernels implements Kernels {
    private static final VectorSpecies<Double> FOUR = DoubleVector.SPECIES_256;

    SimdKernels() {
        if (DoubleVector.SPECIES_PREFERRED.length() < FOUR.length()) {
            throw new UnsupportedOperationException("vectors of four doubles would be emulated");
        }
    }

    @Override
    public double dot(double[] a, double[] b, int from, int to) {
        DoubleVector low = DoubleVector.zero(FOUR);
        DoubleVector high = low;
        int i = from;
        for (; i < to - 7; i += 8) {
            low = low.add(load(a, i).mul(load(b, i)));
            high = high.add(load(a, i + 4).mul(load(b, i + 4)));
        }
        double sum = total(low.add(high));
        for (; i < to; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    @Override
    public void dotBoth(double[] a, double[] u, double[] v, int from, int to, double[] sums, int at) {
        DoubleVector lowU = DoubleVector.zero(FOUR);
        DoubleVector highU = lowU;
        DoubleVector lowV = lowU;
        DoubleVector highV = lowU;
        int i = from;
        for (; i < to - 7; i += 8) {
            DoubleVector low = load(a, i);
            DoubleVector high = load(a, i + 4);
            lowU = lowU.add(low.mul(load(u, i)));
            highU = highU.add(high.mul(load(u, i + 4)));
            lowV = lowV.add(low.mul(load(v, i)));
            highV = highV.add(high.mul(load(v, i + 4)));
        }
        double sumU = total(lowU.add(highU));
        double sumV = total(lowV.add(highV));
        for (; i < to; i++) {
            sumU += a[i] * u[i];
            sumV += a[i] * v[i];
        }
        sums[at] += sumU;
        sums[at + 1] += sumV;
    }

    @Override
    public void weightedSquares(double[] d, double[] y, double[] s, int from, int to, double[] sums) {
        DoubleVector sumY = DoubleVector.zero(FOUR);
        DoubleVector sumS = sumY;
        int i = from;
        for (; i < to - 3; i += 4) {
            DoubleVector di = load(d, i);
            DoubleVector yi = load(y, i);
            DoubleVector si = load(s, i);
            sumY = sumY.add(di.mul(yi).mul(yi));
            sumS = sumS.add(si.div(di).mul(si));
        }
        sums[0] += total(sumY);
        sums[1] += total(sumS);
        for (; i < to; i++) {
            sums[0] += d[i] * y[i] * y[i];
            sums[1] += s[i] / d[i] * s[i];
        }
    }

    @Override
    public double maxAbs(double[] a, int from, int to) {
        DoubleVector low = DoubleVector.zero(FOUR);
        DoubleVector high = low;
        int i = from;
        for (; i < to - 7; i += 8) {
            low = low.max(load(a, i).abs());
            high = high.max(load(a, i + 4).abs());
        }
        double largest = low.max(high).reduceLanes(VectorOperators.MAX); // a maximum does not depend on the order
        for (; i < to; i++) {
            largest = Math.max(largest, Math.abs(a[i]));
        }
        return largest;
    }

    @Override
    public void addFour(double[] target, double[] weights, double[][] vectors, int first, int from, int to) {
        double wa = weights[first], wb = weights[first + 1], wc = weights[first + 2], wd = weights[first + 3];
        double[] a = vectors[first], b = vectors[first + 1], c = vectors[first + 2], d = vectors[first + 3];
        int i = from;
        for (; i < to - 3; i += 4) {
            load(target, i)
                    .add(load(a, i).mul(wa))
                    .add(load(b, i).mul(wb))
                    .add(load(c, i).mul(wc))
                    .add(load(d, i).mul(wd))
                    .intoArray(target, i);
        }
        for (; i < to; i++) {
            target[i] = target[i] + wa * a[i] + wb * b[i] + wc * c[i] + wd * d[i];
        }
    }

    private static DoubleVector load(double[] array, int index) {
        return DoubleVector.fromArray(FOUR, array, index);
    }

    private static double total(DoubleVector sums) {
        return (sums.lane(0) + sums.lane(1)) + (sums.lane(2) + sums.lane(3));
    }
}
