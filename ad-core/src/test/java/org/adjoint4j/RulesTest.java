package org.adjoint4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.adjoint4j.internal.Partial;
import org.adjoint4j.internal.Rules;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds every rule, and each form of its operation on the tape, against differences of the function itself. */
class RulesTest {
    private static final int POINTS = 200;
    private static final double STEP = 1e-6;

    /** A function of {@code Math} or an operator, with its rules by the position of the argument. */
    private record Operation(String name, Map<Integer, Method> rules) {
        int arity() {
            return rules.values().iterator().next().getParameterCount() - 1;
        }

        double value(double[] x) {
            return switch (name) {
                case "/" -> x[0] / x[1];
                case "%" -> x[0] % x[1];
                case "scalb" -> Math.scalb(x[0], (int) x[1]);
                case "clamp" -> x[1] > x[2] ? Double.NaN : Math.min(x[2], Math.max(x[0], x[1]));
                default -> {
                    Class<?>[] types = new Class<?>[x.length];
                    Arrays.fill(types, double.class);
                    yield (double) call(method(Math.class, name, types), null, boxed(x));
                }
            };
        }

        double partial(int by, double[] x) {
            double[] withResult = Arrays.copyOf(x, x.length + 1);
            withResult[x.length] = value(x);
            return rules.containsKey(by) ? (double) call(rules.get(by), null, boxed(withResult)) : 0;
        }

        List<Method> tapedForms() {
            String method = Map.of("/", "div", "%", "rem").getOrDefault(name, name);
            return Stream.of(DoubleVar.class.getMethods())
                    .filter(form -> form.getName().equals(method))
                    .toList();
        }

        @Override
        public String toString() {
            return name;
        }
    }

    private static List<Operation> operations() {
        Map<String, Operation> byName = new TreeMap<>();
        for (Method rule : Rules.class.getMethods()) {
            Partial partial = rule.getAnnotation(Partial.class);
            for (String name : partial == null ? new String[0] : partial.of()) {
                byName.computeIfAbsent(name, key -> new Operation(key, new TreeMap<>()))
                        .rules()
                        .put(partial.by(), rule);
            }
        }
        return List.copyOf(byName.values());
    }

    @Test
    void everyFloatingPointMethodOfMathIsCovered() {
        List<String> known = new ArrayList<>(Rules.STEPS);
        operations().forEach(operation -> known.add(operation.name()));
        List<String> needed = Stream.of(Math.class.getMethods())
                .filter(method -> List.of(method.getParameterTypes()).contains(double.class))
                .map(Method::getName)
                .toList();
        assertThat(known).containsAll(needed);
        assertThat(DoubleVar.class.getMethods()).extracting(Method::getName).containsAll(needed);
    }

    @ParameterizedTest
    @MethodSource("operations")
    void rulesMatchDifferences(Operation operation) {
        for (double[] x : points(operation)) {
            for (int by = 0; by < x.length; by++) {
                assertClose(operation.partial(by, x), difference(operation::value, x, by), x);
            }
        }
    }

    @ParameterizedTest
    @MethodSource("operations")
    void theTapeFollowsTheRulesToSecondOrder(Operation operation) {
        assertThat(operation.tapedForms()).isNotEmpty();
        for (Method form : operation.tapedForms()) {
            for (int varying = 1; varying < 1 << operation.arity(); varying++) {
                for (double[] x : points(operation)) {
                    check(operation, form, varying, x);
                }
            }
        }
    }

    @Test
    void stepsHaveTheirValueAndNoDerivative() {
        for (String name : Rules.STEPS) {
            Tape tape = new Tape();
            DoubleVar a = tape.variable(-2.6);
            Object expected = call(method(Math.class, name, double.class), null, -2.6);
            Object actual = call(method(DoubleVar.class, name), a);
            if (actual instanceof DoubleVar y) {
                assertThat(tape.gradient(y, a)).as(name).containsExactly(0);
                actual = y.value();
            }
            assertThat(actual).as(name).isEqualTo(expected);
        }
    }

    /** Checks {@code form} with constants in place of the arguments whose bit in {@code varying} is not set. */
    private static void check(Operation operation, Method form, int varying, double[] x) {
        boolean[] varies = new boolean[x.length];
        for (int i = 0; i < x.length; i++) {
            varies[i] = (varying >> i & 1) == 1 && (i == 0 || form.getParameterTypes()[i - 1] == DoubleVar.class);
        }
        Objective taped = Tape.objective(inputs -> apply(form, inputs, varies));
        double[] gradient = new double[x.length];
        assertThat(taped.valueAndGradient(x, gradient)).isEqualTo(operation.value(x));
        for (int j = 0; j < x.length; j++) {
            assertThat(gradient[j]).isEqualTo(varies[j] ? operation.partial(j, x) : 0);
            double[] unit = new double[x.length];
            unit[j] = 1;
            double[] column = new double[x.length];
            taped.hessianVectorProduct(x, unit, column);
            for (int i = 0; i < x.length; i++) {
                int row = i;
                double expected = varies[i] && varies[j] ? difference(at -> operation.partial(row, at), x, j) : 0;
                assertClose(column[i], expected, x);
            }
        }
    }

    private static DoubleVar apply(Method form, DoubleVar[] inputs, boolean[] varies) {
        Object[] arguments = new Object[inputs.length];
        for (int i = 0; i < inputs.length; i++) {
            Class<?> type = i == 0 ? DoubleVar.class : form.getParameterTypes()[i - 1];
            if (type == DoubleVar.class) {
                arguments[i] = varies[i] ? inputs[i] : DoubleVar.constant(inputs[i].value());
            } else if (type == int.class) {
                arguments[i] = (int) inputs[i].value();
            } else {
                arguments[i] = inputs[i].value();
            }
        }
        return (DoubleVar) call(form, arguments[0], Arrays.copyOfRange(arguments, 1, arguments.length));
    }

    /** Returns points of both signs in the function's domain, none of them close to a pole. */
    private static List<double[]> points(Operation operation) {
        SplittableRandom random = new SplittableRandom(1);
        return Stream.generate(() -> random.doubles(operation.arity(), -4, 4).toArray())
                .filter(x -> Math.abs(operation.value(x)) < 1e3)
                .filter(x -> Arrays.stream(x).allMatch(a -> Math.abs(a) > 0.01 && Math.abs(Math.abs(a) - 1) > 0.01))
                .limit(POINTS)
                .toList();
    }

    private static double difference(ToDoubleFunction<double[]> f, double[] x, int by) {
        double[] ahead = x.clone();
        double[] behind = x.clone();
        ahead[by] += STEP;
        behind[by] -= STEP;
        return (f.applyAsDouble(ahead) - f.applyAsDouble(behind)) / (ahead[by] - behind[by]);
    }

    private static void assertClose(double actual, double expected, double[] x) {
        assertThat(actual)
                .as(() -> "at " + Arrays.toString(x))
                .isFinite()
                .isCloseTo(expected, within(1e-6 * Math.max(1, Math.abs(expected))));
    }

    private static Object[] boxed(double[] x) {
        return Arrays.stream(x).boxed().toArray();
    }

    private static Method method(Class<?> owner, String name, Class<?>... types) {
        try {
            return owner.getMethod(name, types);
        } catch (NoSuchMethodException e) {
            throw new LinkageError(name, e);
        }
    }

    private static Object call(Method method, Object receiver, Object... arguments) {
        try {
            return method.invoke(receiver, arguments);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(method.toString(), e);
        }
    }
}
