package org.adjoint4j.bytecode;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adjoint4j.ScalarFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each floating method of Math and StrictMath against differences. The list comes from the JDK, so none is missed. */
class MathTest {
    private static final Set<String> ROUGH = Set.of("ulp", "random");

    static Stream<String> calls() {
        return Stream.of(Math.class, StrictMath.class)
                .flatMap(owner -> Arrays.stream(owner.getMethods()))
                .filter(method -> method.getReturnType() == double.class && !ROUGH.contains(method.getName()))
                .map(MathTest::callOf)
                .sorted();
    }

    private static String callOf(Method method) {
        return IntStream.range(0, method.getParameterCount())
                .mapToObj(i -> method.getParameterTypes()[i] == int.class ? "3" : "x[" + i + "]")
                .collect(Collectors.joining(
                        ", ", method.getDeclaringClass().getSimpleName() + "." + method.getName() + "(", ")"));
    }

    @Test
    void everyMethodOfDoubles(@TempDir Path folder) throws Exception {
        List<String> calls = calls().toList();
        assertThat(calls).contains("Math.IEEEremainder(x[0], x[1])", "StrictMath.expm1(x[0])");
        List<ScalarFunction> functions = Expressions.compile(folder, calls).functions();
        int checked = 0;
        for (int i = 0; i < calls.size(); i++) {
            for (double[] x : new double[][] {{0.37, 0.21, 1.9}, {-0.83, -0.3, 0.6}, {2.6, -0.7, 1.1}}) {
                if (Double.isFinite(functions.get(i).value(x))) {
                    try {
                        Differences.checkEvenIfFlat(functions.get(i), Adjoint.of(functions.get(i)), x);
                    } catch (AssertionError e) {
                        throw new AssertionError(calls.get(i) + " at " + Arrays.toString(x), e);
                    }
                    checked++;
                }
            }
        }
        assertThat(checked).isGreaterThan(2 * calls.size());
    }

    @Test
    void methodsOfFloats() {
        Adjoint adjoint = Adjoint.of(x -> {
            float a = (float) x[0];
            float b = (float) x[1];
            return Math.abs(a)
                    + 10 * Math.max(a, b)
                    + 100 * Math.min(a, b)
                    + Math.fma(a, b, a)
                    + Math.copySign(b, a)
                    + Math.scalb(a, 2)
                    + Math.nextUp(b)
                    + Math.signum(a)
                    + Math.ulp(b)
                    + a % b;
        });
        assertThat(adjoint.gradient(new double[] {-5, 2})).containsExactly(-1 + 100 + 3 + 4 + 1, 10 - 5 - 1 + 1 + 2);
    }

    @Test
    void integersMixedInAreSteps() {
        Adjoint adjoint = Adjoint.of(x -> x[0] * (int) x[0] + x[1] / (long) x[0] + Math.round(x[1]) % 4 * x[1]);
        assertThat(adjoint.gradient(new double[] {4.5, 6.9})).containsExactly(4, 3.25);
    }
}
