package org.adjoint4j.bytecode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adjoint4j.DoubleVar;
import org.adjoint4j.Objective;
import org.adjoint4j.ScalarFunction;
import org.adjoint4j.Tape;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The generator finds second derivatives by differentiating the rules, and the tape has formulas for them. This holds the
 * two together, to rounding. The list comes from {@code DoubleVar}, so none is missed.
 */
class SecondDerivativesTest {
    private static final Map<String, String> OPERATORS = Map.of("div", "x[0] / x[1]", "rem", "x[0] % x[1]");
    private static final int ARGUMENTS = 3;

    /** The methods whose arguments all vary, and that have a twin in plain Java. */
    private static List<Method> operations() {
        List<String> names =
                Stream.of(Math.class.getMethods()).map(Method::getName).toList();
        return Stream.of(DoubleVar.class.getMethods())
                .filter(method -> names.contains(method.getName()) || OPERATORS.containsKey(method.getName()))
                .filter(method -> method.getReturnType() == DoubleVar.class)
                .filter(method -> Stream.of(method.getParameterTypes()).allMatch(DoubleVar.class::equals))
                .filter(method ->
                        !method.getName().equals("clamp")) // max and min on the tape, and it needs ordered bounds
                .toList();
    }

    private static String plain(Method operation) {
        String call = IntStream.rangeClosed(0, operation.getParameterCount())
                .mapToObj(i -> "x[" + i + "]")
                .collect(Collectors.joining(", ", "Math." + operation.getName() + "(", ")"));
        return OPERATORS.getOrDefault(operation.getName(), call);
    }

    private static Function<DoubleVar[], DoubleVar> taped(Method operation) {
        return x -> {
            try {
                return (DoubleVar)
                        operation.invoke(x[0], (Object[]) Arrays.copyOfRange(x, 1, 1 + operation.getParameterCount()));
            } catch (ReflectiveOperationException e) {
                throw new LinkageError(operation.toString(), e);
            }
        };
    }

    @Test
    void theTapesFormulasAreTheDerivativesOfTheRules(@TempDir Path folder) throws Exception {
        List<Method> operations = operations();
        List<String> calls =
                operations.stream().map(SecondDerivativesTest::plain).toList();
        assertThat(calls).contains("Math.tanh(x[0])", "Math.pow(x[0], x[1])", "x[0] / x[1]");
        List<ScalarFunction> functions = Expressions.compile(folder, calls).functions();
        for (int k = 0; k < calls.size(); k++) {
            Adjoint generated = Adjoint.of(functions.get(k));
            Objective taped = Tape.objective(taped(operations.get(k)));
            SplittableRandom random = new SplittableRandom(1);
            List<double[]> points = Stream.generate(
                            () -> random.doubles(ARGUMENTS, -4, 4).toArray())
                    .filter(x -> Double.isFinite(generated.value(x)))
                    .limit(50)
                    .toList();
            for (double[] x : points) {
                compareHessians(calls.get(k), generated, taped, x);
            }
        }
    }

    private static void compareHessians(String call, Objective generated, Objective taped, double[] x) {
        for (int j = 0; j < ARGUMENTS; j++) {
            double[] unit = new double[ARGUMENTS];
            unit[j] = 1;
            double[] expected = Differences.product(generated, x, unit);
            double size = Arrays.stream(expected).map(Math::abs).sum();
            assertThat(size).as(call).isFinite();
            assertThat(Differences.product(taped, x, unit))
                    .as("column %d of %s at %s", j, call, Arrays.toString(x))
                    .containsExactly(expected, within(1e-12 * size));
        }
    }
}
