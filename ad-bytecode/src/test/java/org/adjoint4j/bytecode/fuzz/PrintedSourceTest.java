package org.adjoint4j.bytecode.fuzz;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.adjoint4j.NotDifferentiableException;
import org.adjoint4j.ScalarFunction;
import org.adjoint4j.bytecode.Adjoint;
import org.adjoint4j.bytecode.fuzz.Subject.Trial;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compiles the printed adjoints of random programs, and holds them against the fuzzer's own derivatives. */
class PrintedSourceTest {
    private static final int FIRST_SEED = Integer.getInteger("fuzz.seed", 1);
    private static final int PROGRAMS = Integer.getInteger("fuzz.printed", 25);

    @TempDir
    Path folder;

    /** Returns null if the generator refuses. The trials run first, so that the code serves each one's heap. */
    private static String print(Subject subject, ScalarFunction function, List<Trial> trials) {
        try {
            Adjoint adjoint = Adjoint.of(function);
            for (Trial trial : trials) {
                subject.prepare(trial.number());
                if (trial.thrown() == null) {
                    adjoint.gradient(trial.x());
                }
            }
            return adjoint.source();
        } catch (NotDifferentiableException refused) {
            return null;
        }
    }

    @Test
    void printedAdjointsCompileAndGiveTheGradient() throws Exception {
        Map<Subject, ScalarFunction> functions = new LinkedHashMap<>();
        List<String> arguments = new ArrayList<>(List.of(
                "-proc:none", "-nowarn", "-cp", System.getProperty("java.class.path"), "-d", folder.toString()));
        for (Subject subject : Fuzzer.compile(Fuzzer.programs(FIRST_SEED, PROGRAMS, Feature.upTo(Feature.LEVELS)))) {
            ScalarFunction function = subject.function();
            String source = print(subject, function, subject.trials());
            if (source != null) {
                String name = subject.plainClass().getPackageName();
                Path home = Files.createDirectory(folder.resolve(name));
                arguments.add(
                        Files.writeString(home.resolve("Printed.java"), source).toString());
                String program = Dialect.PLAIN.print(subject.program(), name);
                arguments.add(
                        Files.writeString(home.resolve("Program.java"), program).toString());
                functions.put(subject, function);
            }
        }
        StringWriter errors = new StringWriter();
        PrintWriter writer = new PrintWriter(errors);
        int status =
                ToolProvider.findFirst("javac").orElseThrow().run(writer, writer, arguments.toArray(String[]::new));
        assertThat(status).as("%s", errors).isZero();

        int compared = 0;
        for (Map.Entry<Subject, ScalarFunction> entry : functions.entrySet()) {
            compared += compare(entry.getKey(), entry.getValue());
        }
        assertThat(compared).isGreaterThan(PROGRAMS);
    }

    private int compare(Subject subject, ScalarFunction function) throws Exception {
        Class<?> printed = defineBeside(subject.plainClass());
        int compared = 0;
        for (Trial trial : subject.trials()) {
            if (!trial.hasDerivatives()) {
                continue;
            }
            String place = "seed " + subject.program().seed() + ", trial " + trial.number();
            subject.prepare(trial.number());
            double[] x = trial.x().clone();
            double[] gradient = new double[x.length];
            try {
                assertThat(call(printed, function, x, gradient)).as(place).isEqualTo((Object)
                        trial.truth().primal());
            } catch (InvocationTargetException e) {
                if (!(e.getCause() instanceof UnsupportedOperationException)) { // a lambda that outlives its method
                    throw new AssertionError(place, e.getCause());
                }
                continue;
            }
            assertThat(x).as(place).isEqualTo(trial.x());
            assertThat(subject.state()).as(place).isEqualTo(trial.state());
            // The printed code multiplies plainly, so that zero times infinity is NaN.
            if (Arrays.stream(gradient).noneMatch(Double::isNaN)) {
                Dual truth = trial.truth();
                double tolerance = (truth.throughFloat ? 1e-5 : 1e-11) * (1 + truth.gradientTerms);
                assertThat(gradient)
                        .as(place)
                        .containsExactly(Arrays.copyOf(truth.gradient, x.length), within(tolerance));
                compared++;
            }
        }
        return compared;
    }

    private Class<?> defineBeside(Class<?> program) throws IOException, IllegalAccessException {
        MethodHandles.Lookup lookup = MethodHandles.privateLookupIn(program, MethodHandles.lookup());
        Class<?> outer = null;
        try (Stream<Path> files = Files.list(folder.resolve(program.getPackageName()))) {
            // A nested class sorts before its outer one, whose verification may need it.
            for (Path file : files.filter(any -> any.getFileName().toString().matches("\\w+Adjoint(\\$.*)?\\.class"))
                    .sorted()
                    .toList()) {
                outer = lookup.defineClass(Files.readAllBytes(file));
            }
        }
        return outer;
    }

    private static Object call(Class<?> printed, ScalarFunction function, double[] x, double[] gradient)
            throws ReflectiveOperationException {
        Method method = Arrays.stream(printed.getDeclaredMethods())
                .filter(candidate -> candidate.getName().equals("valueAndGradient"))
                .findFirst()
                .orElseThrow();
        List<Object> arguments = new ArrayList<>(List.of(x, gradient));
        for (Field field : function.getClass().getDeclaredFields()) {
            if (function.getClass().isHidden() && !Modifier.isStatic(field.getModifiers())) {
                field.setAccessible(true);
                arguments.add(field.get(function));
            }
        }
        arguments.add(function);
        Constructor<?> constructor = printed.getDeclaredConstructor();
        constructor.setAccessible(true);
        method.setAccessible(true);
        return method.invoke(
                constructor.newInstance(),
                arguments.subList(0, method.getParameterCount()).toArray());
    }
}
