package org.adjoint4j.bytecode.language;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.adjoint4j.DoubleVar;
import org.adjoint4j.NotDifferentiableException;
import org.adjoint4j.Objective;
import org.adjoint4j.ScalarFunction;
import org.adjoint4j.Tape;
import org.adjoint4j.bytecode.Adjoint;
import org.junit.jupiter.api.Test;

/** The known faults of tools like this one, each with its right answer, on both engines. */
class FaultsTest {
    private static final double[] DATA = {7};
    private static final double INFINITY = Double.POSITIVE_INFINITY;
    private static double lastInput;
    private static double cached;

    private final double[] buffer = new double[1];

    static final class Cell<T> {
        T value;
    }

    static final class Point {
        double value;
    }

    /** One function for each engine. */
    private record Both(List<Objective> engines) {
        Both at(double[] x, double... gradient) {
            for (Objective engine : engines) {
                double[] actual = engine.gradient(x);
                for (int i = 0; i < x.length; i++) {
                    assertThat(actual[i])
                            .as("%s at %s", engine.getClass().getSimpleName(), Arrays.toString(x))
                            .isCloseTo(
                                    gradient[i],
                                    within(Double.isFinite(gradient[i]) ? 1e-15 * Math.abs(gradient[i]) : 0));
                }
            }
            return this;
        }

        Both at(double a, double slope) {
            return at(new double[] {a}, slope);
        }

        Both at(double a, double b, double byA, double byB) {
            return at(new double[] {a, b}, byA, byB);
        }
    }

    private static Both both(ScalarFunction plain, Function<DoubleVar[], DoubleVar> taped) {
        return new Both(List.of(Adjoint.of(plain), Tape.objective(taped)));
    }

    /** For what only the generator can be given. */
    private static Both generated(ScalarFunction plain) {
        return new Both(List.of(Adjoint.of(plain)));
    }

    private static void fail() {
        throw new IllegalStateException();
    }

    private static double multiplyInto(double[] target, double[] source, double factor) {
        target[0] *= factor;
        return source[0];
    }

    @Test
    void kinks() {
        both(x -> Math.abs(x[0]), x -> x[0].abs()).at(0, 0).at(-0.0, 0);
        both(x -> Math.max(x[0], x[1]), x -> x[0].max(x[1])).at(4, 4, 0.5, 0.5);
        both(x -> Math.min(x[0], x[1]), x -> x[0].min(x[1])).at(4, 4, 0.5, 0.5);
        both(x -> Math.max(x[0], 0), x -> x[0].max(0)).at(0, 0.5);
        both(x -> Math.max(x[0], x[0]), x -> x[0].max(x[0])).at(4, 1);
    }

    @Test
    void infinitiesAndNans() {
        both(x -> 0 * Math.sqrt(x[0]) + x[0], x -> x[0].sqrt().times(0).plus(x[0]))
                .at(0, 1);
        both(
                        x -> {
                            double t = Math.log(x[0]);
                            return x[0] > 0 ? t : 3 * x[0];
                        },
                        x -> {
                            DoubleVar t = x[0].log();
                            return x[0].greaterThan(0) ? t : x[0].times(3);
                        })
                .at(0, 3)
                .at(-1, 3);
        both(x -> Math.sqrt(x[0]), x -> x[0].sqrt()).at(0, INFINITY);
        both(x -> x[0] / x[1], x -> x[0].div(x[1])).at(1e-200, 1e-200, 1e200, -1e200);
        both(x -> Math.tanh(x[0]), x -> x[0].tanh()).at(1000, 0);
    }

    @Test
    void powers() {
        both(x -> Math.pow(x[0], x[1]), x -> x[0].pow(x[1])).at(0, 3, 0, 0);
        both(x -> Math.pow(x[0], 0), x -> x[0].pow(0)).at(0, 0);
        both(x -> Math.pow(x[0], 1), x -> x[0].pow(1)).at(0, 1);
        both(x -> Math.pow(x[0], 4), x -> x[0].pow(4)).at(-1, -4);
    }

    @Test
    void theOrigin() {
        both(x -> Math.hypot(x[0], x[1]), x -> x[0].hypot(x[1])).at(0, 0, 0, 0);
        both(x -> Math.atan2(x[0], x[1]), x -> x[0].atan2(x[1])).at(0, 0, 0, 0);
        both(
                        x -> Math.sqrt(x[0] * x[0] + x[1] * x[1]),
                        x -> x[0].times(x[0]).plus(x[1].times(x[1])).sqrt())
                .at(0, 0, 0, 0);
        generated(x -> Math.sqrt(Arrays.stream(x).map(v -> v * v).sum()) + new Vec(x[0], x[1]).length())
                .at(0, 0, 0, 0);
    }

    @Test
    void stepsAndSigns() {
        both(x -> x[0] * (int) x[0], x -> x[0].times((int) x[0].value())).at(3.5, 3);
        both(
                        x -> Math.floor(x[0]) + Math.ceil(x[0]) + Math.rint(x[0]) + Math.signum(x[0]),
                        x -> x[0].floor().plus(x[0].ceil()).plus(x[0].rint()).plus(x[0].signum()))
                .at(3.25, 0);
        generated(x -> (double) Math.round(x[0])).at(3.25, 0);
        generated(x -> (float) x[0] * 2f).at(0.1, 2);
        both(x -> x[0] % x[1], x -> x[0].rem(x[1])).at(-11, 4, 1, 2);
        both(x -> Math.copySign(x[0], 1), x -> x[0].copySign(1)).at(-2, -1);
    }

    @Test
    void overwrittenValues() {
        both(
                        x -> {
                            double[] t = {x[0]};
                            t[0] *= t[0];
                            t[0] *= t[0];
                            return t[0];
                        },
                        x -> {
                            DoubleVar[] t = {x[0]};
                            t[0] = t[0].times(t[0]);
                            t[0] = t[0].times(t[0]);
                            return t[0];
                        })
                .at(2, 32);
        both(
                        x -> {
                            double[] t = {x[0]};
                            t[0] = 5;
                            return t[0] * x[1];
                        },
                        x -> {
                            DoubleVar[] t = {x[0]};
                            t[0] = DoubleVar.constant(5);
                            return t[0].times(x[1]);
                        })
                .at(2, 3, 0, 5);
        both(
                        x -> {
                            x[0] *= x[1];
                            return x[0] * x[0];
                        },
                        x -> {
                            x[0] = x[0].times(x[1]);
                            return x[0].times(x[0]);
                        })
                .at(2, 3, 36, 24);
        both(
                        x -> {
                            int i = 0;
                            return x[i++] * x[i++];
                        },
                        x -> {
                            int i = 0;
                            return x[i++].times(x[i++]);
                        })
                .at(2, 3, 3, 2);
    }

    @Test
    void aliases() {
        generated(x -> {
                    double[] u = {x[0]};
                    double[] v = u;
                    v[0] *= x[1];
                    return u[0];
                })
                .at(2, 3, 3, 2);
        generated(x -> {
                    double[] u = {x[0]};
                    return multiplyInto(u, u, x[1]);
                })
                .at(2, 3, 3, 2);
        generated(x -> (x[0] > 0 ? x : DATA)[0] * x[0]).at(3, 6).at(-3, 7);
        assertThat(DATA).containsExactly(7);
    }

    @Test
    void bulkMoves() {
        double[] at = {2, 3, 4};
        both(
                        x -> {
                            System.arraycopy(x, 0, x, 1, 2);
                            return x[1] * x[2];
                        },
                        x -> {
                            System.arraycopy(x, 0, x, 1, 2);
                            return x[1].times(x[2]);
                        })
                .at(at, 3, 2, 0);
        both(x -> x.clone()[0] * Arrays.copyOf(x, 2)[1], x -> x.clone()[0].times(Arrays.copyOf(x, 2)[1]))
                .at(at, 3, 2, 0);
        both(
                        x -> {
                            Arrays.fill(x, x[2]);
                            return x[0] * x[1];
                        },
                        x -> {
                            Arrays.fill(x, x[2]);
                            return x[0].times(x[1]);
                        })
                .at(at, 0, 0, 8);
        both(
                        x -> {
                            Arrays.sort(x);
                            return x[0] * x[1];
                        },
                        x -> {
                            Arrays.sort(x, Comparator.comparingDouble(DoubleVar::value));
                            return x[0].times(x[1]);
                        })
                .at(new double[] {4, 2, 3}, 0, 3, 2);
    }

    @Test
    void loops() {
        both(
                        x -> {
                            double s = 0;
                            for (int i = 1; i < 9; i++) {
                                if (i == 2) {
                                    continue;
                                }
                                s += i * x[0];
                                if (i == 3) {
                                    break;
                                }
                            }
                            return s;
                        },
                        x -> {
                            DoubleVar s = DoubleVar.constant(0);
                            for (int i = 1; i < 9; i++) {
                                if (i == 2) {
                                    continue;
                                }
                                s = s.plus(x[0].times(i));
                                if (i == 3) {
                                    break;
                                }
                            }
                            return s;
                        })
                .at(1, 4);
        both(
                        x -> {
                            double a = x[0];
                            while (a > 1) {
                                a /= 2;
                            }
                            return a;
                        },
                        x -> {
                            DoubleVar a = x[0];
                            while (a.greaterThan(1)) {
                                a = a.div(2);
                            }
                            return a;
                        })
                .at(5, 0.125)
                .at(0.5, 1);
        generated(x -> {
                    double a = x[0];
                    if (a < 0) {
                        return -a;
                    }
                    for (int i = 0; i < 3; i++) {
                        a *= a;
                    }
                    return a;
                })
                .at(-1, -1)
                .at(1, 8);
    }

    @Test
    void branches() {
        generated(x -> {
                    double t;
                    if ((t = x[0] * x[1]) > 0) {
                        return t;
                    }
                    return 0;
                })
                .at(2, 3, 3, 2);
        both(x -> x[0] == 0 ? 0 : x[0] * x[1], x -> x[0].value() == 0 ? DoubleVar.constant(0) : x[0].times(x[1]))
                .at(0, 3, 0, 0);
        both(
                        x -> {
                            double s = 0;
                            try {
                                s = x[0] * x[0];
                                fail();
                            } catch (RuntimeException e) {
                                s *= x[1];
                            }
                            return s;
                        },
                        x -> {
                            DoubleVar s = x[0];
                            try {
                                s = x[0].times(x[0]);
                                fail();
                            } catch (RuntimeException e) {
                                s = s.times(x[1]);
                            }
                            return s;
                        })
                .at(2, 3, 12, 4);
    }

    @Test
    void objects() {
        generated(x -> {
                    buffer[0] = x[0] * x[0];
                    return buffer[0] * x[1];
                })
                .at(2, 3, 12, 4)
                .at(2, 3, 12, 4);
        both(
                        x -> {
                            Point p = new Point();
                            p.value = x[0];
                            Point q = p;
                            q.value *= x[1];
                            return p.value;
                        },
                        x -> {
                            Cell<DoubleVar> p = new Cell<>();
                            p.value = x[0];
                            Cell<DoubleVar> q = p;
                            q.value = q.value.times(x[1]);
                            return p.value;
                        })
                .at(2, 3, 3, 2);
        both(
                        x -> List.of(x[0], x[1]).get(1) * x[0],
                        x -> List.of(x[0], x[1]).get(1).times(x[0]))
                .at(2, 3, 3, 2);
        both(
                        x -> Map.of(x[0], "a").keySet().iterator().next() * x[1],
                        x -> Map.of(x[0], "a").keySet().iterator().next().times(x[1]))
                .at(2, 3, 3, 2);
        both(
                        x -> {
                            DoubleUnaryOperator h = t -> t * x[0];
                            return h.applyAsDouble(x[0]);
                        },
                        x -> {
                            UnaryOperator<DoubleVar> h = t -> t.times(x[0]);
                            return h.apply(x[0]);
                        })
                .at(3, 6);
    }

    @Test
    void aCacheIsRightOrRefused() {
        lastInput = Double.NaN;
        Both cache = generated(x -> {
                    if (x[0] != lastInput) {
                        lastInput = x[0];
                        cached = x[0] * x[0];
                    }
                    return cached;
                })
                .at(3, 6);
        assertThatThrownBy(() -> cache.at(3, 6)).isInstanceOf(NotDifferentiableException.class);
        cache.at(4, 8);
    }
}
