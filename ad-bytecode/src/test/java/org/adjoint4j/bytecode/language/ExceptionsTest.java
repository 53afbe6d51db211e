package org.adjoint4j.bytecode.language;

import static org.adjoint4j.bytecode.Differences.check;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.adjoint4j.bytecode.Adjoint;
import org.junit.jupiter.api.Test;

/** Exceptions, finally, resources and monitors. */
class ExceptionsTest {
    static final class Overshoot extends RuntimeException {
        private static final long serialVersionUID = 1L;
        final double by;

        Overshoot(double by) {
            super("overshot by " + by);
            this.by = by;
        }
    }

    static final class Meter implements AutoCloseable {
        private final double[] total;
        double reading;

        Meter(double[] total) {
            this.total = total;
        }

        @Override
        public void close() {
            total[0] = total[0] * reading + 1;
        }
    }

    private static double bounded(double value) {
        if (value > 1) {
            throw new Overshoot(value - 1);
        }
        return value * value;
    }

    private static double logarithm(double value) throws IOException {
        if (value <= 0) {
            throw new IOException("negative: " + value);
        }
        return Math.log(value);
    }

    @Test
    void anExceptionThatCarriesAnActiveValue() {
        check(x -> {
            double sum = 0;
            for (double v : x) {
                try {
                    sum += bounded(v);
                } catch (Overshoot e) {
                    sum *= e.getMessage().startsWith("overshot") && e.getCause() == null ? Math.exp(e.by) : 0;
                }
            }
            return sum;
        });
    }

    @Test
    void checkedAndWrappedExceptions() {
        check(x -> {
            double product = 1;
            for (double v : x) {
                try {
                    try {
                        product *= logarithm(v);
                    } catch (IOException e) {
                        product += v;
                        throw new UncheckedIOException(e);
                    } finally {
                        product = Math.sin(product);
                    }
                } catch (UncheckedIOException | IllegalStateException e) {
                    product *= v;
                }
            }
            return product;
        });
    }

    @Test
    void aCauseThatCarriesAnActiveValue() {
        check(x -> {
            try {
                try {
                    return bounded(x[2] * x[4]);
                } catch (Overshoot e) {
                    throw new IllegalStateException("wrapped", e);
                }
            } catch (IllegalStateException e) {
                return ((Overshoot) e.getCause()).by * x[0];
            }
        });
    }

    @Test
    void faultsOfTheJvm() {
        check(x -> {
            double sum = x[0];
            Vec[] points = {new Vec(x[1], x[2]), null};
            Object[] items = {x[3], "text"};
            for (int i = 0; i < 3; i++) {
                try {
                    sum *= points[i].length();
                } catch (NullPointerException e) {
                    sum += x[4];
                } catch (ArrayIndexOutOfBoundsException e) {
                    sum *= x[5];
                }
                try {
                    sum += (Double) items[i % 2] * Math.floorDiv(4, i);
                } catch (ClassCastException | ArithmeticException e) {
                    sum = Math.sin(sum);
                }
            }
            return sum;
        });
    }

    @Test
    void exceptionsOfTheJdk() {
        check(x -> {
            Deque<Double> queue = new ArrayDeque<>(List.of(x[0], x[1]));
            double product = x[2];
            try {
                while (true) {
                    product *= queue.pop();
                }
            } catch (NoSuchElementException empty) {
                try {
                    return product * Integer.parseInt("many");
                } catch (NumberFormatException e) {
                    return product * product;
                }
            }
        });
    }

    @Test
    void anExceptionOutOfAStream() {
        check(x -> {
            double[] sum = {0};
            try {
                Arrays.stream(x)
                        .map(v -> Math.abs(v) * 0.7)
                        .map(ExceptionsTest::bounded)
                        .forEach(v -> sum[0] += v);
            } catch (Overshoot e) {
                sum[0] *= e.by;
            }
            return sum[0];
        });
    }

    @Test
    void resources() {
        check(x -> {
            double[] total = {x[0]};
            for (int i = 1; i < 4; i++) {
                try (Meter outer = new Meter(total);
                        Meter inner = new Meter(total)) {
                    outer.reading = x[i];
                    inner.reading = bounded(x[i]);
                } catch (Overshoot e) {
                    total[0] += x[5];
                }
            }
            return total[0];
        });
    }

    static final class Account {
        private final Lock lock = new ReentrantLock();
        private double balance;

        synchronized void reset(double amount) {
            balance = amount;
        }

        double grow(double rate) {
            lock.lock();
            try {
                balance *= 1 + rate;
                return balance;
            } finally {
                lock.unlock();
            }
        }
    }

    @Test
    void monitorsAndLocks() {
        Account account = new Account();
        check(x -> {
            synchronized (account) {
                account.reset(x[0]);
                for (int i = 1; i < x.length; i++) {
                    if (account.grow(x[i]) < -1) {
                        return account.grow(x[0]);
                    }
                }
                return Thread.holdsLock(account) ? account.grow(0) : 0;
            }
        });
    }

    @Test
    void anUncaughtExceptionReachesTheCallerAndTheAdjointStillWorks() {
        Adjoint adjoint = Adjoint.of(x -> bounded(x[0]) * x[1]);
        assertThatThrownBy(() -> adjoint.gradient(new double[] {3, 1})).isInstanceOfSatisfying(Overshoot.class, e -> {
            assertThat(e).hasMessage("overshot by 2.0");
            assertThat(e.by).isEqualTo(2);
            assertThat(e.getStackTrace())
                    .extracting(StackTraceElement::getMethodName)
                    .contains("bounded");
        });
        assertThat(adjoint.gradient(new double[] {0.5, 3})).containsExactly(3, 0.25);
    }

    @Test
    void aFaultThatNothingCatchesPassesThroughATryBlock() {
        Adjoint adjoint = Adjoint.of(x -> {
            try {
                return bounded(Vec.pairs(x)[1].x());
            } catch (Overshoot e) {
                return 0;
            }
        });
        assertThatThrownBy(() -> adjoint.gradient(new double[2])).isInstanceOf(ArrayIndexOutOfBoundsException.class);
    }

    @Test
    void aChoiceAmongTheArgumentsOfAConstructorWithinTry() {
        check(x -> {
            try {
                return new Vec(x[0] < x[1] ? x[2] : x[3], x[4] < x[5] ? x[0] : x[1]).length();
            } catch (RuntimeException e) {
                return e.hashCode();
            }
        });
    }
}
