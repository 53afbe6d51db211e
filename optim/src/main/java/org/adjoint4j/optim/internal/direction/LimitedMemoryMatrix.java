package org.adjoint4j.optim.internal.direction;

import java.util.Arrays;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.state.Fields;
import org.adjoint4j.optim.internal.state.SavedFile;
import org.adjoint4j.optim.internal.state.Snapshot;
import org.adjoint4j.optim.internal.vector.Kernels;
import org.adjoint4j.optim.internal.vector.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The inverse Hessian H that BFGS updates by the last few pairs (s, y) make of an initial matrix: Nocedal (1980).
 *
 * <p>The two-loop recursion as usually written reads its work vector 4m times. Here the products sᵢ·yⱼ for i ≤ j are
 * kept, so that both loops run on m numbers and the long vectors are read in three sweeps, block by block: S for Sᵀv, Y
 * for r = H₀(v − Yα) together with Yᵀr, and S again for r + S(α − β). A new pair is written and measured during the
 * first sweep. Unlike the compact form, this needs no YᵀH₀Y, so H₀ may be a diagonal that changes at every step.
 */
public final class LimitedMemoryMatrix {
    /** Writes one block of a new pair. */
    public interface Pair {
        void write(double[] s, double[] y, int from, int to);
    }

    /** A first step from a seed changes no variable by more than this share of its size. 0.02 to 0.2 do equally well. */
    private static final double FIRST_SHARE = 0.1;

    private final int size;
    private final int capacity;
    private final Kernels kernels;
    private final InitialMatrix initial;

    // Oldest first. The tables grow with use, so a memory far above the number of steps costs nothing.
    private double[][] s = {};
    private double[][] y = {};
    /** sy[j][i] is sᵢ·yⱼ, for i ≤ j. */
    private double[][] sy = {};

    private double[] yy = {};
    private int count;
    private double newestProjection;

    /** The pairs that {@link #clear} has set aside and nothing has overwritten yet. A run often ends so. */
    private int cleared;

    public LimitedMemoryMatrix(int size, int capacity, Scaling scaling) {
        this.size = size;
        this.capacity = capacity;
        kernels = Vectors.kernels(size);
        initial = new InitialMatrix(scaling, size);
    }

    /** Returns an empty matrix for a run. */
    static LimitedMemoryMatrix of(Run run, int capacity, Scaling scaling) {
        LimitedMemoryMatrix matrix = new LimitedMemoryMatrix(run.size(), capacity, scaling);
        if (scaling == Scaling.FROM_SIZES && !run.goals().setsFirstStep()) {
            matrix.initial.seed(i -> run.sizes().generous(i, run.current()));
        }
        return matrix;
    }

    /** Returns the step to try first along a direction that this matrix has given. */
    double firstStep(Run run, double[] direction, double slope) {
        if (count > 0) {
            return 1;
        }
        return initial.isStarted()
                ? FIRST_SHARE * run.sizes().stepToDouble(run.current(), direction, 0)
                : run.firstStep(direction, slope);
    }

    public int pairs() {
        return count;
    }

    /** Returns entry i of H₀. */
    public double initialEntry(int i) {
        return initial.entry(i);
    }

    /** Returns whether there is a newest pair, and the next one will not overwrite it. */
    boolean keepsNewest() {
        return count > 0 && capacity > 1;
    }

    double[] newestS() {
        return s[count - 1];
    }

    double[] newestY() {
        return y[count - 1];
    }

    double newestCurvature() {
        return sy[count - 1][count - 1];
    }

    /** Returns the newest s times the vector that this matrix multiplied last. */
    double newestProjection() {
        return newestProjection;
    }

    public void clear() {
        if (count > 0) {
            cleared = count;
            initial.setAside();
        }
        count = 0;
        initial.reset();
    }

    public void dropNewest() {
        count--;
    }

    /** Makes this matrix equal to another of the same size, capacity and scaling. */
    public void copyFrom(LimitedMemoryMatrix other) {
        for (count = 0; count < other.count; count++) {
            makeRoom();
            Vectors.copy(other.s[count], s[count]);
            Vectors.copy(other.y[count], y[count]);
            sy[count] = other.sy[count].clone();
            yy[count] = other.yy[count];
        }
        initial.copyFrom(other.initial);
    }

    /** Adds a pair in place of the oldest, unless its curvature s·y is not positive. */
    public void add(Pair pair) {
        addAndProject(pair, null);
    }

    /** Adds a pair, sets {@code out} to −Hv, and returns v·out. */
    public double addAndDescend(Pair pair, double[] v, double[] out) {
        double[] sv = addAndProject(pair, v);
        // Beside a pair that was refused the products round differently, and a resumed run could not repeat them.
        return sv.length == count ? combine(sv, v, -1, out) : multiply(-1, v, out);
    }

    /** Sets {@code out} to {@code sign} · Hv, and returns v·out. With no pairs, H is the identity or its seed. */
    public double multiply(double sign, double[] v, double[] out) {
        double[] sv = new double[count];
        for (int from = 0, to; from < size; from = to) {
            to = Vectors.blockEnd(from, size);
            Vectors.dotAll(s, count, v, from, to, sv);
        }
        return combine(sv, v, sign, out);
    }

    void exchange(Fields fields) {
        if (fields instanceof SavedFile file) {
            restore(file);
        } else {
            save((Snapshot) fields);
        }
    }

    private void save(Snapshot out) {
        int pairs = Math.max(count, cleared);
        out.count("memory.pairs", pairs);
        out.flag("memory.cleared", cleared > 0);
        out.rows("memory.s", Arrays.copyOf(s, pairs));
        out.rows("memory.y", Arrays.copyOf(y, pairs));
        out.rows("memory.sy", Arrays.copyOf(sy, pairs));
        out.vector("memory.yy", Arrays.copyOf(yy, pairs));
        out.number("memory.newestProjection", newestProjection);
        initial.save(out, cleared > 0);
    }

    private void restore(SavedFile file) {
        int pairs = savedPairs(file);
        int first = Math.max(0, pairs - capacity); // the run may go on with a smaller memory
        for (count = 0; first + count < pairs; count++) {
            makeRoom();
            long j = (long) first + count;
            file.read("memory.s", j * size, s[count], 0, size);
            file.read("memory.y", j * size, y[count], 0, size);
            sy[count] = new double[count + 1];
            file.read("memory.sy", j * (j + 1) / 2 + first, sy[count], 0, count + 1);
        }
        file.read("memory.yy", first, yy, 0, count);
        newestProjection = file.number("memory.newestProjection", 0);
        initial.restore(file);
        if (file.flag("memory.cleared", false)) {
            clear();
        }
    }

    /** Takes the newest pairs and the diagonal of another run, whose gradients are to be multiplied by the factor. */
    void warmStart(SavedFile file, double factor) {
        int pairs = savedPairs(file);
        for (int j = Math.max(0, pairs - capacity); j < pairs; j++) {
            long first = (long) j * size;
            add((newS, newY, from, to) -> {
                file.read("memory.s", first, newS, from, to);
                file.read("memory.y", first, newY, from, to);
                Vectors.scale(newY, factor, newY, from, to);
            });
        }
        if (count > 0) {
            initial.takeDiagonal(file, factor);
        }
    }

    private int savedPairs(SavedFile file) {
        int pairs = file.upTo("memory.pairs", 0, Integer.MAX_VALUE);
        file.require("memory.s", (long) pairs * size);
        file.require("memory.y", (long) pairs * size);
        file.require("memory.sy", pairs * (pairs + 1L) / 2);
        file.require("memory.yy", pairs);
        return pairs;
    }

    /** The first sweep. Returns Sᵀv. */
    private double[] addAndProject(Pair pair, double @Nullable [] v) {
        makeRoom();
        double[] newS = s[count];
        double[] newY = y[count];
        double[] sv = new double[count + 1];
        sy[count] = new double[count + 1];
        double squareS = 0;
        double squareY = 0;
        for (int from = 0, to; from < size; from = to) {
            to = Vectors.blockEnd(from, size);
            pair.write(newS, newY, from, to);
            squareS += kernels.dot(newS, newS, from, to);
            squareY += kernels.dot(newY, newY, from, to);
            initial.measure(newS, newY, from, to);
            Vectors.dotAll(s, count + 1, newY, from, to, sy[count]);
            if (v != null) {
                Vectors.dotAll(s, count + 1, v, from, to, sv);
            }
        }
        double curvature = sy[count][count];
        // The test is on the angle between s and y, so it does not depend on the scale of f.
        if (curvature > 1e-15 * Math.sqrt(squareS) * Math.sqrt(squareY) && Double.isFinite(curvature / squareY)) {
            yy[count++] = squareY;
            initial.update(newS, newY, squareS, curvature, squareY, sy[0][0] / yy[0]);
        }
        return sv;
    }

    private void makeRoom() {
        cleared = 0;
        if (count == capacity) {
            rotate(s);
            rotate(y);
            count--;
            for (int j = 0; j < count; j++) {
                sy[j] = Arrays.copyOfRange(sy[j + 1], 1, j + 2);
                yy[j] = yy[j + 1];
            }
        } else if (count == s.length) {
            s = Arrays.copyOf(s, count + 1);
            y = Arrays.copyOf(y, count + 1);
            sy = Arrays.copyOf(sy, count + 1);
            yy = Arrays.copyOf(yy, count + 1);
            s[count] = new double[size];
            y[count] = new double[size];
        }
    }

    private static void rotate(double[][] vectors) {
        double[] oldest = vectors[0];
        System.arraycopy(vectors, 1, vectors, 0, vectors.length - 1);
        vectors[vectors.length - 1] = oldest;
    }

    /** The second and third sweeps: Nocedal and Wright (2006), algorithm 7.4, applied to sign · v. */
    private double combine(double[] sv, double[] v, double sign, double[] out) {
        newestProjection = count > 0 ? sv[count - 1] : 0;
        double[] minusAlpha = new double[count];
        for (int i = count - 1; i >= 0; i--) {
            double sum = sign * sv[i];
            for (int j = i + 1; j < count; j++) {
                sum += minusAlpha[j] * sy[j][i];
            }
            minusAlpha[i] = -sum / sy[i][i];
        }
        double[] yr = new double[count];
        for (int from = 0, to; from < size; from = to) {
            to = Vectors.blockEnd(from, size);
            Vectors.scale(out, sign, v, from, to);
            Vectors.addAll(out, minusAlpha, y, count, from, to);
            initial.multiply(out, from, to);
            Vectors.dotAll(y, count, out, from, to, yr);
        }
        double[] weights = new double[count];
        for (int i = 0; i < count; i++) {
            double sum = yr[i];
            for (int j = 0; j < i; j++) {
                sum += weights[j] * sy[i][j];
            }
            weights[i] = -minusAlpha[i] - sum / sy[i][i];
        }
        double product = 0;
        for (int from = 0, to; from < size; from = to) {
            to = Vectors.blockEnd(from, size);
            Vectors.addAll(out, weights, s, count, from, to);
            product += kernels.dot(v, out, from, to);
        }
        return product;
    }
}
