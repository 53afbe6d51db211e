package org.adjoint4j.optim.internal.direction;

import java.util.Arrays;
import java.util.Collections;
import org.adjoint4j.optim.internal.state.Fields;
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

    private final int size;
    private final int capacity;
    private final Kernels kernels;
    final InitialMatrix initial;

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

    /** Forgets all that was learnt, and returns whether there were any pairs. */
    public boolean clear() {
        boolean hadPairs = count > 0;
        cleared = hadPairs ? count : cleared;
        count = 0;
        initial.reset(hadPairs);
        return hadPairs;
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
        int pairs = exchangePairs(fields);
        boolean setAside = fields.flag("memory.cleared", cleared > 0);
        count = setAside ? 0 : pairs;
        cleared = setAside ? pairs : 0;
        newestProjection = fields.number("memory.newestProjection", newestProjection);
        initial.exchange(fields, setAside);
    }

    /** Returns the number of pairs in the tables. A run may go on with a smaller memory, which keeps the newest. */
    private int exchangePairs(Fields fields) {
        int pairs = fields.upTo("memory.pairs", Math.max(count, cleared), Integer.MAX_VALUE);
        int kept = Math.min(pairs, capacity);
        sy = fields.rows("memory.sy", sy, pairs, kept, j -> j + 1);
        s = fields.rows("memory.s", s, pairs, kept, j -> size);
        y = fields.rows("memory.y", y, pairs, kept, j -> size);
        double[] squares = Arrays.copyOf(yy, pairs);
        fields.vector("memory.yy", squares);
        int dropped = pairs - kept;
        yy = Arrays.copyOfRange(squares, dropped, dropped + s.length);
        for (int j = 0; dropped > 0 && j < kept; j++) {
            sy[j] = Arrays.copyOfRange(sy[j], dropped, sy[j].length);
        }
        return kept;
    }

    /** Takes the newest pairs and the diagonal of another run, whose gradients are to be multiplied by the factor. */
    void warmStart(Fields saved, double factor) {
        int pairs = exchangePairs(saved);
        // Each pair is added where it lies, or further down if one was refused, so that no second copy is needed.
        for (int j = 0; j < pairs; j++) {
            double[] oldS = s[j];
            double[] oldY = y[j];
            add((newS, newY, from, to) -> {
                System.arraycopy(oldS, from, newS, from, to - from);
                Vectors.scale(newY, factor, oldY, from, to);
            });
        }
        if (count > 0) {
            initial.takeDiagonal(saved, factor);
        }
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
            Collections.rotate(Arrays.asList(s), -1);
            Collections.rotate(Arrays.asList(y), -1);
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
