package org.adjoint4j.optim.internal.vector;

import java.util.Optional;

/**
 * The inner loops, each over the index range {@code [from, to)}. Callers chain several of them over one block of
 * {@link Vectors#BLOCK} entries, so that memory is read once.
 *
 * <p>All implementations give the same bits. A sum is split by index into a fixed number of partial sums, which are
 * then added in a fixed order, and no multiply-add is fused.
 */
public interface Kernels {
    /** Vectors that are read side by side. Several streams keep the memory busier than one; five divide the usual ten. */
    int GROUP = 5;

    /** Returns a·b. */
    double dot(double[] a, double[] b, int from, int to);

    /** Adds {@code vectors[k]}·u to {@code sums[k]}, for the group of k that starts at {@code first}. */
    void dotGroup(double[][] vectors, int first, double[] u, int from, int to, double[] sums);

    /** Adds Σ d y² to {@code sums[0]} and Σ s² / d to {@code sums[1]}. */
    void weightedSquares(double[] d, double[] y, double[] s, int from, int to, double[] sums);

    /** Returns the largest magnitude, or NaN if an entry is NaN. */
    double maxAbs(double[] a, int from, int to);

    /** Adds {@code weights[k] * vectors[k]} to {@code target}, for a group of k in order. */
    void addGroup(double[] target, double[] weights, double[][] vectors, int first, int from, int to);

    /** Returns the kernels on the Vector API, if its module is present and the processor is wide enough for them. */
    static Optional<Kernels> simd() {
        Optional<Module> api = ModuleLayer.boot().findModule("jdk.incubator.vector");
        if (api.isEmpty()) {
            return Optional.empty();
        }
        // Not a "requires static": that would make javac warn in every user's build.
        Kernels.class.getModule().addReads(api.get());
        try {
            return Optional.of(Class.forName(Kernels.class.getPackageName() + ".SimdKernels")
                    .asSubclass(Kernels.class)
                    .getDeclaredConstructor()
                    .newInstance());
        } catch (ReflectiveOperationException | LinkageError unusable) {
            // Narrow registers, or a JDK whose incubating API has changed. The scalar kernels give the same results.
            return Optional.empty();
        }
    }
}
