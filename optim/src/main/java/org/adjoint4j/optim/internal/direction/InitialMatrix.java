package org.adjoint4j.optim.internal.direction;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.adjoint4j.optim.internal.state.Fields;
import org.adjoint4j.optim.internal.state.SavedFile;
import org.adjoint4j.optim.internal.state.Snapshot;
import org.adjoint4j.optim.internal.vector.Vectors;

/** The scalar or diagonal H₀ of a limited-memory matrix, kept up to date by one of the rules of {@link Scaling}. */
final class InitialMatrix {
    /** The weight that the diagonal's past advantage keeps at each new pair. */
    private static final double DECAY = 0.9;

    /**
     * The advantage at which the diagonal takes over. On the benchmark's problems a smaller one costs up to twice the
     * evaluations on grids and chains, and a larger one delays the gain on badly scaled problems.
     */
    private static final double LEAST_ADVANTAGE = 0.3;

    private record Figures(boolean started, boolean usesDiagonal, double scalar, double advantage) {
        Figures exchange(Fields fields) {
            return new Figures(
                    fields.flag("memory.started", started),
                    fields.flag("memory.usesDiagonal", usesDiagonal),
                    fields.number("memory.scalar", scalar),
                    fields.number("memory.advantage", advantage));
        }
    }

    private final Scaling scaling;
    private final double[] diagonal;
    private boolean started;
    private boolean usesDiagonal;
    private double scalar = 1;
    private double advantage;
    private Figures aside = new Figures(false, false, 1, 0);

    /** y·Dy and s·D⁻¹s of the pair being added. */
    private final double[] weighted = new double[2];

    InitialMatrix(Scaling scaling, int size) {
        this.scaling = scaling;
        diagonal = new double[scaling.isDiagonal() ? size : 0];
    }

    void reset() {
        started = false;
        usesDiagonal = false;
        scalar = 1;
        advantage = 0;
    }

    /** Keeps what a reset loses, for {@link #save}. The diagonal itself stays until the next pair. */
    void setAside() {
        aside = figures();
    }

    private Figures figures() {
        return new Figures(started, usesDiagonal, scalar, advantage);
    }

    void save(Snapshot out, boolean beforeReset) {
        (beforeReset ? aside : figures()).exchange(out);
        out.vector("memory.diagonal", diagonal);
    }

    void restore(SavedFile file) {
        Figures saved = figures().exchange(file);
        started = saved.started;
        usesDiagonal = saved.usesDiagonal && scaling.isDiagonal();
        scalar = saved.scalar;
        advantage = saved.advantage;
        file.vector("memory.diagonal", diagonal);
    }

    /** Another run's diagonal has learnt from all of its steps, not just from the pairs that are left. */
    void takeDiagonal(SavedFile file, double factor) {
        Figures saved = figures().exchange(file);
        if (scaling.isDiagonal() && saved.started && file.length("memory.diagonal") > 0) {
            file.vector("memory.diagonal", diagonal);
            Vectors.scale(diagonal, 1 / factor, diagonal);
            advantage = saved.advantage;
            usesDiagonal = prefersDiagonal();
        }
    }

    private boolean prefersDiagonal() {
        return scaling != Scaling.ADAPTIVE || advantage >= LEAST_ADVANTAGE;
    }

    /** Starts the diagonal from these entries, which the first pair will rescale, in place of the identity. */
    void seed(IntToDoubleFunction entries) {
        Arrays.setAll(diagonal, entries);
        started = true;
        usesDiagonal = true;
    }

    void copyFrom(InitialMatrix other) {
        Vectors.copy(other.diagonal, diagonal);
        started = other.started;
        usesDiagonal = other.usesDiagonal;
        scalar = other.scalar;
        advantage = other.advantage;
    }

    boolean isStarted() {
        return started;
    }

    double entry(int i) {
        return usesDiagonal ? diagonal[i] : scalar;
    }

    void multiply(double[] v, int from, int to) {
        if (usesDiagonal) {
            Vectors.multiply(v, v, diagonal, from, to);
        } else {
            Vectors.scale(v, scalar, v, from, to);
        }
    }

    /** Gathers what {@link #update} needs from one block of a new pair, while that block is in the cache. */
    void measure(double[] s, double[] y, int from, int to) {
        if (from == 0) {
            Arrays.fill(weighted, 0);
        }
        if (started && scaling.isDiagonal()) {
            Vectors.kernels(s.length).weightedSquares(diagonal, y, s, from, to, weighted);
        }
    }

    void update(double[] s, double[] y, double ss, double sy, double yy, double oldestShort) {
        scalar = switch (scaling) {
            case OLDEST_SHORT -> oldestShort;
            case NEWEST_LONG -> ss / sy;
            default -> sy / yy;
        };
        if (!scaling.isDiagonal()) {
            return;
        }
        double yDy = weighted[0];
        double sBs = weighted[1];
        if (!started || !(yDy > 0 && sBs > 0 && Double.isFinite(yDy + sBs))) {
            Arrays.fill(diagonal, scalar);
            started = true;
            usesDiagonal = false;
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
        advantage = DECAY * advantage + (1 - DECAY) * StrictMath.log((yy / yDy) * (ss / sBs));
        usesDiagonal = prefersDiagonal();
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
