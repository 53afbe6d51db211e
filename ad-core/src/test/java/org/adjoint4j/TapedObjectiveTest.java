package org.adjoint4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;

class TapedObjectiveTest {
    @Test
    void followsThePathOfEachPoint() {
        Objective f = Tape.objective(x -> x[0].greaterThan(0) ? x[0].times(x[0]) : x[0].unaryMinus());
        assertThat(f.gradient(new double[] {1})).containsExactly(2);
        assertThat(f.gradient(new double[] {-1})).containsExactly(-1);
    }

    @Test
    void overwritesTheGradientAndLeavesXAlone() {
        Objective f = Tape.objective(x -> {
            x[0] = x[0].times(x[1]);
            return x[0].times(x[0]);
        });
        double[] x = {2, 3, 4};
        double[] gradient = {Double.NaN, 7, 7};
        assertThat(f.valueAndGradient(x, gradient)).isEqualTo(36);
        assertThat(gradient).containsExactly(36, 24, 0);
        assertThat(x).containsExactly(2, 3, 4);
    }

    @Test
    void takesAnyLengthAndOrderByTurns() {
        Objective f = Tape.objective(x -> DoubleVar.dot(x, x));
        for (int n : new int[] {3, 0, 500, 1}) {
            double[] x = new double[n];
            double[] twice = new double[n];
            for (int i = 0; i < n; i++) {
                x[i] = i + 1;
                twice[i] = 2 * x[i];
            }
            assertThat(f.gradient(x)).containsExactly(twice);
            f.hessianVectorProduct(x, x, x);
            assertThat(x).containsExactly(twice);
        }
    }

    @Test
    void namesBothLengths() {
        Objective f = Tape.objective(x -> x[0]);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> f.valueAndGradient(new double[2], new double[3]))
                .withMessage("gradient has length 3, but x has length 2");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> f.hessianVectorProduct(new double[2], new double[1], new double[2]))
                .withMessage("v has length 1, but x has length 2");
    }

    @Test
    void passesOnAnExceptionAndWorksAgain() {
        RuntimeException failure = new ArithmeticException();
        Objective f = Tape.objective(x -> {
            DoubleVar square = x[0].times(x[0]);
            if (x[0].lessThan(0)) {
                throw failure;
            }
            return square;
        });
        assertThatThrownBy(() -> f.gradient(new double[] {-1})).isSameAs(failure);
        assertThat(f.gradient(new double[] {3})).containsExactly(6);
    }

    @Test
    void refusesAVariableCachedByAnEarlierCall() {
        for (boolean firstCallRecords : new boolean[] {false, true}) {
            List<DoubleVar> cache = new ArrayList<>();
            Objective f = Tape.objective(x -> {
                if (cache.isEmpty()) {
                    cache.add(x[0].times(x[0]));
                }
                return cache.get(0);
            });
            double[] x = {3};
            assertThat(firstCallRecords ? f.valueAndGradient(x, new double[1]) : f.value(x))
                    .isEqualTo(9);
            assertThatIllegalStateException()
                    .isThrownBy(() -> f.gradient(x))
                    .withMessageContaining("from an earlier evaluation");
        }
    }

    @Test
    void refusesNestedDerivatives() {
        Objective f = Tape.objective(outer -> {
            double inner = Tape.objective(b -> outer[0].plus(b[0])).gradient(new double[] {1})[0];
            return outer[0].times(inner);
        });
        assertThatIllegalStateException()
                .isThrownBy(() -> f.gradient(new double[] {1}))
                .withMessageContaining("tapes do not nest");
    }

    @Test
    void mayBeCalledFromInsideItself() {
        Objective[] self = new Objective[1];
        self[0] = Tape.objective(x -> {
            DoubleVar square = x[0].times(x[0]);
            return x[0].lessThan(2) ? square : square.times(self[0].gradient(new double[] {1.5})[0]);
        });
        assertThat(self[0].gradient(new double[] {5})).containsExactly(30);
    }

    @Test
    void threadsThatRecordAtOnceGetTheirOwnGradients() throws Exception {
        CyclicBarrier halfway = new CyclicBarrier(2);
        Objective f = Tape.objective(x -> {
            DoubleVar square = x[0].times(x[0]);
            try {
                halfway.await();
            } catch (Exception e) {
                throw new IllegalStateException(e);
            }
            return square.times(x[0]);
        });
        ExecutorService pool = Executors.newFixedThreadPool(2);
        try {
            for (int round = 0; round < 50; round++) {
                Future<double[]> first = pool.submit(() -> f.gradient(new double[] {2}));
                Future<double[]> second = pool.submit(() -> f.gradient(new double[] {5}));
                assertThat(first.get()).containsExactly(12);
                assertThat(second.get()).containsExactly(75);
            }
        } finally {
            pool.shutdownNow();
        }
    }

    @Test
    void refusesAnEvaluationThatSpansThreads() {
        Objective f =
                Tape.objective(x -> CompletableFuture.supplyAsync(x[0]::sin).join());
        assertThatThrownBy(() -> f.gradient(new double[1]))
                .cause()
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("keep each evaluation on one thread");
    }
}
