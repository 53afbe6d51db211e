package org.adjoint4j.bytecode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.lang.ref.WeakReference;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PromisesTest {
    private int calls;

    private static double chain(double[] x) {
        double s = 1;
        for (int i = 0; i < 200; i++) {
            s = Math.sin(s * x[0]) + x[1];
        }
        return s;
    }

    private static double element(double[] x, int index) {
        return x[index] * x[0];
    }

    private static double guarded(double[] x) {
        double s = chain(x);
        if (x[0] < 0) {
            throw new ArithmeticException("negative");
        }
        int parts = 10 / (int) (x[0] + 0.5);
        return s * element(x, (int) x[1]) / parts;
    }

    @Test
    void aSideEffectHappensOncePerEvaluation() {
        Adjoint adjoint = Adjoint.of(x -> {
            calls++;
            return 0 * Math.sqrt(x[0]) + x[0] * x[0];
        });
        double[] x = {0};
        assertThat(adjoint.gradient(x)).containsExactly(0);
        assertThat(Differences.product(adjoint, x, new double[] {1})).containsExactly(2);
        adjoint.tapeReport(x);
        assertThat(calls).isEqualTo(3);
    }

    @ParameterizedTest
    @CsvSource({"-1,0", "1,7", "0.2,1"})
    void anExceptionArrivesAsFromAPlainCallAndTheAdjointWorksAgain(double a, double b) {
        double[] x = {a, b};
        Adjoint adjoint = Adjoint.of(PromisesTest::guarded);
        Throwable plain = catchThrowable(() -> guarded(x));
        Throwable thrown = catchThrowable(() -> adjoint.gradient(x));

        assertThat(thrown).hasSameClassAs(plain).hasMessage(plain.getMessage());
        StackTraceElement top = thrown.getStackTrace()[0];
        assertThat(top.getFileName()).isEqualTo("PromisesTest.java");
        assertThat(top.getMethodName()).isEqualTo(plain.getStackTrace()[0].getMethodName());
        assertThat(top.getLineNumber()).isEqualTo(plain.getStackTrace()[0].getLineNumber());
        Differences.check(PromisesTest::guarded, adjoint, 0.9, 1.2);
    }

    @Test
    void servesManyThreads() throws Exception {
        Adjoint shared = Adjoint.of(PromisesTest::chain);
        List<Callable<Integer>> tasks = new ArrayList<>();
        for (int thread = 0; thread < 6; thread++) {
            double[] x = {0.1 * thread, 0.4};
            double[] gradient = Adjoint.of(PromisesTest::chain).gradient(x);
            double[] product = Differences.product(Adjoint.of(PromisesTest::chain), x, x);
            tasks.add(() -> (int) IntStream.range(0, 1000)
                    .filter(i -> Arrays.equals(shared.gradient(x), gradient)
                            && Arrays.equals(Differences.product(shared, x, x), product))
                    .count());
        }
        ExecutorService pool = Executors.newFixedThreadPool(tasks.size());
        try {
            for (Future<Integer> right : pool.invokeAll(tasks)) {
                assertThat(right.get()).isEqualTo(1000);
            }
        } finally {
            pool.shutdown();
        }
    }

    @Test
    void pinsNoClassLoaderOnceDropped(@TempDir Path folder) throws Exception {
        WeakReference<ClassLoader> loader = differentiateAndDrop(folder);
        for (int i = 0; i < 50 && loader.get() != null; i++) {
            System.gc();
            Thread.sleep(20);
        }
        assertThat(loader.get()).isNull();
    }

    private static WeakReference<ClassLoader> differentiateAndDrop(Path folder) throws Exception {
        Expressions compiled = Expressions.compile(folder, List.of("x[0] * Math.exp(x[1]) * Table.all.length"));
        Differences.check(compiled.functions().get(0), 1, 2);
        compiled.loader().close();
        return new WeakReference<>(compiled.loader());
    }
}
