package org.adjoint4j.optim.internal.vector;

import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernels on the Vector API. The width is fixed and lanes are added one by one, because the order of
 * {@code reduceLanes(ADD)} differs between the interpreter and compiled code. No vector is passed to a helper: one
 * call that is not inlined would box it in the loop.
 */
final class SimdKernels extends Kernels {
    private static final VectorSpecies<Double> FOUR = DoubleVector.SPECIES_256;

    SimdKernels() {
        if (DoubleVector.SPECIES_PREFERRED.length() < FOUR.length()) {
            throw new UnsupportedOperationException("vectors of four doubles would be emulated");
        }
    }

    @Override
    public double dot(double[] a, double[] b, int from, int to) {
        DoubleVector low = DoubleVector.zero(FOUR);
        DoubleVector high = DoubleVector.zero(FOUR);
        int i = from;
        for (; i < to - 7; i += 8) {
            low = low.add(fromArray(FOUR, a, i).mul(fromArray(FOUR, b, i)));
            high = high.add(fromArray(FOUR, a, i + 4).mul(fromArray(FOUR, b, i + 4)));
        }
        double[] lanes = new double[4];
        low.add(high).intoArray(lanes, 0);
        double sum = total(lanes, 0);
        for (; i < to; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    @Override
    public void dotGroup(double[][] vectors, int first, double[] u, int from, int to, double[] sums) {
        double[] a = vectors[first],
                b = vectors[first + 1],
                c = vectors[first + 2],
                d = vectors[first + 3],
                e = vectors[first + 4];
        DoubleVector sumA = DoubleVector.zero(FOUR);
        DoubleVector sumB = DoubleVector.zero(FOUR);
        DoubleVector sumC = DoubleVector.zero(FOUR);
        DoubleVector sumD = DoubleVector.zero(FOUR);
        DoubleVector sumE = DoubleVector.zero(FOUR);
        int i = from;
        for (; i < to - 3; i += 4) {
            DoubleVector ui = fromArray(FOUR, u, i);
            sumA = sumA.add(fromArray(FOUR, a, i).mul(ui));
            sumB = sumB.add(fromArray(FOUR, b, i).mul(ui));
            sumC = sumC.add(fromArray(FOUR, c, i).mul(ui));
            sumD = sumD.add(fromArray(FOUR, d, i).mul(ui));
            sumE = sumE.add(fromArray(FOUR, e, i).mul(ui));
        }
        double[] lanes = new double[4 * GROUP];
        sumA.intoArray(lanes, 0);
        sumB.intoArray(lanes, 4);
        sumC.intoArray(lanes, 8);
        sumD.intoArray(lanes, 12);
        sumE.intoArray(lanes, 16);
        for (int lane = 0; lane < lanes.length; lane += 2) {
            sums[first + lane / 4] += lanes[lane] + lanes[lane + 1];
        }
        addTail(vectors, first, u, i, to, sums);
    }

    @Override
    public void weightedSquares(double[] d, double[] y, double[] s, int from, int to, double[] sums) {
        DoubleVector sumY = DoubleVector.zero(FOUR);
        DoubleVector sumS = DoubleVector.zero(FOUR);
        int i = from;
        for (; i < to - 3; i += 4) {
            DoubleVector di = fromArray(FOUR, d, i);
            DoubleVector yi = fromArray(FOUR, y, i);
            DoubleVector si = fromArray(FOUR, s, i);
            sumY = sumY.add(di.mul(yi).mul(yi));
            sumS = sumS.add(si.div(di).mul(si));
        }
        double[] lanes = new double[8];
        sumY.intoArray(lanes, 0);
        sumS.intoArray(lanes, 4);
        sums[0] += total(lanes, 0);
        sums[1] += total(lanes, 4);
        super.weightedSquares(d, y, s, i, to, sums);
    }

    @Override
    public double maxAbs(double[] a, int from, int to) {
        DoubleVector low = DoubleVector.zero(FOUR);
        DoubleVector high = DoubleVector.zero(FOUR);
        int i = from;
        for (; i < to - 7; i += 8) {
            low = low.max(fromArray(FOUR, a, i).abs());
            high = high.max(fromArray(FOUR, a, i + 4).abs());
        }
        double largest = low.max(high).reduceLanes(VectorOperators.MAX); // a maximum does not depend on the order
        return Math.max(largest, super.maxAbs(a, i, to));
    }

    @Override
    public void addGroup(double[] target, double[] weights, double[][] vectors, int first, int from, int to) {
        double wa = weights[first],
                wb = weights[first + 1],
                wc = weights[first + 2],
                wd = weights[first + 3],
                we = weights[first + 4];
        double[] a = vectors[first],
                b = vectors[first + 1],
                c = vectors[first + 2],
                d = vectors[first + 3],
                e = vectors[first + 4];
        int i = from;
        for (; i < to - 3; i += 4) {
            fromArray(FOUR, target, i)
                    .add(fromArray(FOUR, a, i).mul(wa))
                    .add(fromArray(FOUR, b, i).mul(wb))
                    .add(fromArray(FOUR, c, i).mul(wc))
                    .add(fromArray(FOUR, d, i).mul(wd))
                    .add(fromArray(FOUR, e, i).mul(we))
                    .intoArray(target, i);
        }
        super.addGroup(target, weights, vectors, first, i, to);
    }

    private static double total(double[] lanes, int at) {
        return (lanes[at] + lanes[at + 1]) + (lanes[at + 2] + lanes[at + 3]);
    }
}
