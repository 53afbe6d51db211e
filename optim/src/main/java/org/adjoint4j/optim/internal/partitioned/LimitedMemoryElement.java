package org.adjoint4j.optim.internal.partitioned;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.adjoint4j.optim.internal.vector.Vectors;

/**
 * The BFGS matrix of an element that is too large to store, from its latest pairs: σI + Σ (y yᵀ / y·s − b bᵀ / b·s),
 * where b is s times the matrix before that pair. Nocedal and Wright (2006), procedure 7.6.
 */
final class LimitedMemoryElement {
    static final int PAIRS = 6; // few, since an update costs their square in long products

    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Pair(double[] s, double[] y, double[] b) {}

    private final int size;
    private final List<Pair> pairs = new ArrayList<>();
    private final double[] ys = new double[PAIRS];
    private final double[] bs = new double[PAIRS];
    private double scale;

    LimitedMemoryElement(int size) {
        this.size = size;
    }

    double scale() {
        return scale;
    }

    /** The arrays may be longer than the element. A pair without positive curvature only sets the first scale. */
    void learn(double[] step, double[] change) {
        double[] s = Arrays.copyOf(step, size);
        double[] y = Arrays.copyOf(change, size);
        double ratio = Vectors.norm(y) / Vectors.norm(s);
        if (!(Vectors.dot(s, y) > 1e-8 * Vectors.norm(s) * Vectors.norm(y))) {
            scale = pairs.isEmpty() ? ratio : scale;
            return;
        }
        scale = ratio;
        pairs.add(new Pair(s, y, pairs.size() == PAIRS ? pairs.remove(0).b() : new double[size]));
        for (int k = 0; k < pairs.size(); k++) {
            Pair pair = pairs.get(k);
            times(k, pair.s(), pair.b());
            ys[k] = Vectors.dot(pair.y(), pair.s());
            bs[k] = Vectors.dot(pair.b(), pair.s());
            if (!(bs[k] > 0)) { // rounding has spoilt the matrix
                pairs.clear();
            }
        }
    }

    void times(double[] v, double[] product) {
        times(pairs.size(), v, product);
    }

    private void times(int count, double[] v, double[] product) {
        Vectors.scale(product, scale, v, 0, size);
        for (int k = 0; k < count; k++) {
            Pair pair = pairs.get(k);
            Vectors.add(product, product, Vectors.dot(pair.y(), v) / ys[k], pair.y(), 0, size);
            Vectors.add(product, product, -Vectors.dot(pair.b(), v) / bs[k], pair.b(), 0, size);
        }
    }
}
