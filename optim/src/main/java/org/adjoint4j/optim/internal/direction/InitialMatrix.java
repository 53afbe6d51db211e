package org.adjoint4j.optim.internal.direction;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.adjoint4j.optim.internal.state.Fields;
import org.adjoint4j.optim.internal.vector.Vectors;

/** The scalar or diagonal H₀ of a limited-memory matrix, kept up to date by one of the rules of {@link Scaling}. */
final class InitialMatrix {
    /** The weight that the diagonal's past advantage keeps at each new pair, so that it spans about ten of them. */
    private static final double DECAY = 0.9;

    /**
     * The advantage at which the diagonal takes over. On the benchmark's problems a smaller one costs up to twice the
     * evaluations on grids and chains, and a larger one delays the gain on badly scaled problems.
     */
    private static final double LEAST_ADVANTAGE = 0.3;

    private record Figures(boolean started, boolean usesDiagonal, double scalar, double advantage) {
        static final Figures IDENTITY = new Figures(false, false, 1, 0);
    }

    private final Scaling scaling;
    private final double[] diagonal;
    private Figures now = Figures.IDENTITY;
    private Figures aside = Figures.IDENTITY;

    /** y·Dy and s·D⁻¹s of the pair being added. */
    private final double[] weighted = new double[2];

    InitialMatrix(Scaling scaling, int size) {
        this.scaling = scaling;
        diagonal = new double[scaling.isDiagonal() ? size : 0];
    }

    /** If {@code setAside}, what is lost can still be saved. The diagonal itself stays until the next pair. */
    void reset(boolean setAside) {
        aside = setAside ? now : aside;
        now = Figures.IDENTITY;
    }

    void exchange(Fields fields, boolean setAside) {
        Figures figures = exchange(fields, setAside ? aside : now);
        aside = setAside ? figures : aside;
        now = setAside ? Figures.IDENTITY : figures;
        fields.vector("memory.diagonal", diagonal);
    }

    private Figures exchange(Fields fields, Figures figures) {
        return new Figures(
                fields.flag("memory.started", figures.started),
                fields.flag("memory.usesDiagonal", figures.usesDiagonal) && scaling.isDiagonal(),
                fields.number("memory.scalar", figures.scalar),
                fields.number("memory.advantage", figures.advantage));
    }

    /** Another run's diagonal has learnt from all of its steps, not just from the pairs that are left. */
    void takeDiagonal(Fields saved, double factor) {
        Figures theirs = exchange(saved, now);
        if (scaling.isDiagonal() && theirs.started && saved.has("memory.diagonal", diagonal.length)) {
            saved.vector("memory.diagonal", diagonal);
            Vectors.scale(diagonal, 1 / factor, diagonal);
            choose(now.scalar, theirs.advantage);
        }
    }

    private void choose(double scalar, double advantage) {
        now = new Figures(true, scaling != Scaling.ADAPTIVE || advantage >= LEAST_ADVANTAGE, scalar, advantage);
    }

    /** Starts the diagonal from these entries, which the first pair will rescale, in place of the identity. */
    void seed(IntToDoubleFunction entries) {
        Arrays.setAll(diagonal, entries);
        now = new Figures(true, true, 1, 0);
    }

    void copyFrom(InitialMatrix other) {
        Vectors.copy(other.diagonal, diagonal);
        now = other.now;
    }

    boolean isStarted() {
        return now.started;
    }

    double entry(int i) {
        return now.usesDiagonal ? diagonal[i] : now.scalar;
    }

    void multiply(double[] v, int from, int to) {
        if (now.usesDiagonal) {
            Vectors.multiply(v, v, diagonal, from, to);
        } else {
            Vectors.scale(v, now.scalar, v, from, to);
        }
    }

    /** Gathers what {@link #update} needs from one block of a new pair, while that block is in the cache. */
    void measure(double[] s, double[] y, int from, int to) {
        if (from == 0) {
            Arrays.fill(weighted, 0);
        }
        if (now.started && scaling.isDiagonal()) {
            Vectors.kernels(s.length).weightedSquares(diagonal, y, s, from, to, weighted);
        }
    }

    void update(double[] s, double[] y, double ss, double sy, double yy, double oldestShort) {
        double scalar = switch (scaling) {
            case OLDEST_SHORT -> oldestShort;
            case NEWEST_LONG -> ss / sy;
            default -> sy / yy;
        };

        double yDy = weighted[0];
        double sBs = weighted[1];
        if (!scaling.isDiagonal() || !now.started || !(yDy > 0 && sBs > 0 && Double.isFinite(yDy + sBs))) {
            Arrays.fill(diagonal, scalar);
            now = new Figures(scaling.isDiagonal(), false, scalar, now.advantage);
            return;
        }
        switch (scaling) {
            case INVERSE_BFGS -> inverseBfgs(s, y, sy, yDy);
            case DIRECT_BFGS -> directBfgs(s, y, sy, sBs, 1);
            case INVERSE_DFP -> inverseDfp(s, y, sy, yDy, 1);
            case RESCALED_INVERSE_DFP -> inverseDfp(s, y, sy, yDy, sy / yDy);
            default -> directBfgs(s, y, sy, sBs, sy / yDy);
        }
        // (y·Dy)(s·D⁻¹s) / (s·y)² is 1 if a multiple of D maps y to s, and grows as D fits the pair less well.
        choose(scalar, DECAY * now.advantage + (1 - DECAY) * StrictMath.log((yy / yDy) * (ss / sBs)));
    }

    // In exact arithmetic the three updates keep each entry positive. In each, the terms that could cancel are grouped
    // so that rounding cannot make it negative.

    private void inverseBfgs(double[] s, double[] y, double sy, double yDy) {
        for (int i = 0; i < s.length; i++) {
            double d = diagonal[i];
            double ratio = s[i] / sy;
            double kept = 1 - ratio * y[i];
            diagonal[i] = d * kept * kept + ratio * (s[i] + ratio * Math.abs(yDy - d * y[i] * y[i]));
        }
    }

    private void directBfgs(double[] s, double[] y, double sy, double sBs, double rescale) {
        double overRescale = 1 / rescale;
        double overSy = 1 / sy;
        double overSBs = 1 / sBs;
        double[] d = diagonal;
        for (int i = 0; i < s.length; i++) {
            double b = 1 / d[i];
            double kept = Math.abs(1 - b * s[i] * s[i] * overSBs) + 0x1p-52;
            d[i] = 1 / (overRescale * b * kept + y[i] * y[i] * overSy);
        }
    }

    private void inverseDfp(double[] s, double[] y, double sy, double yDy, double rescale) {
        for (int i = 0; i < s.length; i++) {
            double d = diagonal[i];
            diagonal[i] = rescale * d * (Math.abs(1 - d * y[i] * y[i] / yDy) + 0x1p-52) + s[i] * s[i] / sy;
        }
    }
}
