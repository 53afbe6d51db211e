package org.adjoint4j.optim;

import java.util.Arrays;

/** Linear interpolation on a grid of any dimension, done along one axis after another. */
final class GridTransfer implements Transfer {
    private final int[] fine;
    private final int[] coarse;

    /** The fine node of the first coarse one. */
    private final int offset;

    /** Adds one line of nodes, times a weight, to another. They are numbered along the axis in hand. */
    private interface Lines {
        void add(int from, double weight, int to);
    }

    private interface Rule {
        void apply(Lines lines, int coarseNodes);
    }

    GridTransfer(int[] nodes, boolean withEdge) {
        fine = nodes.clone();
        if (fine.length == 0 || Arrays.stream(fine).anyMatch(count -> count < 3 || count % 2 == 0)) {
            throw new IllegalArgumentException("a grid can be halved only if it has an odd number of nodes, at least 3,"
                    + " in each dimension, but this one has " + Arrays.toString(fine));
        }
        if (Arrays.stream(fine).asDoubleStream().reduce(1, (a, b) -> a * b) > Integer.MAX_VALUE - 8) {
            throw new IllegalArgumentException(
                    "a grid of " + Arrays.toString(fine) + " nodes does not fit in an array");
        }
        offset = withEdge ? 0 : 1;
        coarse = Arrays.stream(fine).map(count -> count / 2 + 1 - offset).toArray();
    }

    @Override
    public int fineSize() {
        return product(fine, 0, fine.length);
    }

    @Override
    public int coarseSize() {
        return product(coarse, 0, coarse.length);
    }

    private static int product(int[] counts, int from, int to) {
        return Arrays.stream(counts, from, to).reduce(1, (a, b) -> a * b);
    }

    @Override
    public void prolong(double[] source, double[] target) {
        along(coarse, source, fine, target, this::interpolate);
    }

    @Override
    public void restrictGradient(double[] source, double[] target) {
        along(fine, source, coarse, target, (lines, count) -> interpolate((c, w, f) -> lines.add(f, w, c), count));
    }

    @Override
    public void restrictPoint(double[] source, double[] target) {
        along(fine, source, coarse, target, (lines, count) -> {
            for (int c = 0; c < count; c++) {
                lines.add(2 * c + offset, 1, c);
            }
        });
    }

    /** The fixed edge is not known here, so the nodes next to it are extrapolated. */
    @Override
    public void prolongPoint(double[] source, double[] target) {
        along(coarse, source, fine, target, (lines, count) -> {
            interpolate(lines, count);
            if (offset == 1) {
                lines.add(0, 1, 0);
                lines.add(Math.min(1, count - 1), -0.5, 0);
                lines.add(count - 1, 1, 2 * count);
                lines.add(Math.max(0, count - 2), -0.5, 2 * count);
            }
        });
    }

    private void interpolate(Lines lines, int count) {
        for (int c = 0; c < count; c++) {
            lines.add(c, 1, 2 * c + offset);
            if (offset == 1 || c > 0) {
                lines.add(c, 0.5, 2 * c + offset - 1);
            }
            if (offset == 1 || c < count - 1) {
                lines.add(c, 0.5, 2 * c + offset + 1);
            }
        }
    }

    private void along(int[] from, double[] source, int[] to, double[] target, Rule rule) {
        if (source.length != product(from, 0, from.length) || target.length != product(to, 0, to.length)) {
            throw new IllegalArgumentException("this transfer is from " + Arrays.toString(from) + " nodes to "
                    + Arrays.toString(to) + ", but the arrays have " + source.length + " and " + target.length);
        }
        double[] done = source;
        Arrays.fill(target, 0);
        for (int axis = from.length - 1; axis >= 0; axis--) {
            int blocks = product(from, 0, axis);
            int width = product(to, axis + 1, to.length);
            double[] in = done;
            double[] out = axis == 0 ? target : new double[blocks * to[axis] * width];
            for (int block = 0; block < blocks; block++) {
                int inStart = block * from[axis] * width;
                int outStart = block * to[axis] * width;
                Lines lines = (line, weight, onto) -> {
                    for (int k = 0; k < width; k++) {
                        out[outStart + onto * width + k] += weight * in[inStart + line * width + k];
                    }
                };
                rule.apply(lines, coarse[axis]);
            }
            done = out;
        }
    }
}
