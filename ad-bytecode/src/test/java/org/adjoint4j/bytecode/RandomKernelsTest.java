package org.adjoint4j.bytecode;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.adjoint4j.DoubleVar;
import org.adjoint4j.Objective;
import org.adjoint4j.ScalarFunction;
import org.adjoint4j.Tape;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds the passes for loops against the tape. The properties kernels.first and kernels.count choose the seeds. */
class RandomKernelsTest {
    private static final int BATCH = 50;

    @Test
    @SuppressWarnings("unchecked")
    void theGeneratorAgreesWithTheTape(@TempDir Path folder) throws Exception {
        int first = Integer.getInteger("kernels.first", 0);
        for (int start = first; start < first + Integer.getInteger("kernels.count", 100); start += BATCH) {
            StringBuilder members = new StringBuilder(KernelWriter.HELPERS + "public static Object[] all = {");
            for (int seed = start; seed < start + BATCH; seed++) {
                members.append("(ScalarFunction) x -> ")
                        .append(new KernelWriter(seed, false).body())
                        .append(", (java.util.function.Function<DoubleVar[], DoubleVar>) x -> ")
                        .append(new KernelWriter(seed, true).body())
                        .append(",");
            }
            Object[] all = (Object[])
                    Expressions.load(folder, members + "};").getField("all").get(null);
            for (int i = 0; i < BATCH; i++) {
                try {
                    compare((ScalarFunction) all[2 * i], Tape.objective((Function<DoubleVar[], DoubleVar>)
                            all[2 * i + 1]));
                    if (i % Integer.getInteger("kernels.threadsEvery", 10) == 0) {
                        compareOnThreads((ScalarFunction) all[2 * i]);
                    }
                } catch (AssertionError | RuntimeException e) {
                    throw new AssertionError(
                            "seed " + (start + i) + ": " + new KernelWriter(start + i, false).body(), e);
                }
            }
        }
    }

    private static void compare(ScalarFunction f, Objective truth) {
        Adjoint adjoint = Adjoint.of(f);
        Adjoint parallel = adjoint.parallel();
        for (int n : new int[] {8, 9, 22, 39}) {
            double[] x = new SplittableRandom(n).doubles(n, -1, 1).toArray();
            double[] v = new SplittableRandom(-n).doubles(n, -1, 1).toArray();
            double[] gradient = new double[n];
            assertThat(adjoint.valueAndGradient(x, gradient)).isEqualTo(f.value(x.clone()));
            Differences.assertClose(gradient, truth.gradient(x), 1e-10);
            Differences.assertClose(parallel.gradient(x), gradient, 1e-10);
            Differences.assertClose(Differences.product(adjoint, x, v), Differences.product(truth, x, v), 1e-9);
        }
    }

    private static void compareOnThreads(ScalarFunction f) {
        double[] x = new SplittableRandom(1).doubles(30_001, -1, 1).toArray();
        Differences.assertClose(
                Adjoint.of(f).parallel().gradient(x), Adjoint.of(f).gradient(x), 1e-7);
    }
}
