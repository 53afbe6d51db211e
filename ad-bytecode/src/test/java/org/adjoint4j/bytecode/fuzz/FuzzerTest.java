package org.adjoint4j.bytecode.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.adjoint4j.FiniteDifferences;
import org.adjoint4j.Objective;
import org.adjoint4j.ScalarFunction;
import org.adjoint4j.bytecode.fuzz.Subject.Trial;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Shows that the fuzzer finds planted faults, raises no false alarm, and shrinks. */
class FuzzerTest {
    private static final Set<Feature> EVERYTHING = Feature.upTo(Feature.LEVELS);
    private static final List<Subject> SUBJECTS = Fuzzer.compile(Fuzzer.programs(1, 30, EVERYTHING));

    enum Fault {
        NONE(null),
        LAST_BIT("gradient returns another value"),
        SEVENTH_DIGIT("gradient is wrong"),
        ADDS_TO_GRADIENT("gradient is wrong"),
        ZERO_PRODUCT("product is wrong"),
        PASSES_X_ON("value changes x"),
        RUNS_TWICE("value leaves other side effects"),
        SWALLOWS("value loses an exception"),
        WRAPS("value throws ArrayIndexOutOfBoundsException");

        private final String kind;

        Fault(String kind) {
            this.kind = kind;
        }
    }

    /** Reads its derivatives off the trials. */
    private record Planted(Fault fault, ScalarFunction f, List<Trial> trials) implements Objective {
        @Override
        public double value(double[] x) {
            try {
                if (fault == Fault.RUNS_TWICE) {
                    f.value(x.clone());
                }
                return f.value(fault == Fault.PASSES_X_ON ? x : x.clone());
            } catch (RuntimeException e) {
                if (fault == Fault.SWALLOWS) {
                    return Double.NaN;
                }
                throw fault == Fault.WRAPS ? new UnsupportedOperationException(e) : e;
            }
        }

        @Override
        public double valueAndGradient(double[] x, double[] gradient) {
            double value = f.value(x.clone());
            double factor = fault == Fault.SEVENTH_DIGIT ? 1 + 1e-7 : 1;
            Arrays.setAll(
                    gradient, i -> factor * truth(x).gradient[i] + (fault == Fault.ADDS_TO_GRADIENT ? gradient[i] : 0));
            return fault == Fault.LAST_BIT ? Math.nextUp(value) : value;
        }

        @Override
        public void hessianVectorProduct(double[] x, double[] v, double[] product) {
            f.value(x.clone());
            Arrays.setAll(product, i -> fault == Fault.ZERO_PRODUCT ? 0 : truth(x).product[i]);
        }

        private Dual truth(double[] x) {
            return trials.stream()
                    .filter(trial -> Arrays.equals(trial.x(), x))
                    .findFirst()
                    .orElseThrow()
                    .truth();
        }
    }

    @ParameterizedTest
    @EnumSource
    void findsThePlantedFaultAndNoOther(Fault fault) {
        Set<String> kinds = new TreeSet<>();
        for (Subject subject : SUBJECTS) {
            List<Trial> trials = subject.trials();
            Checker.check(f -> new Planted(fault, f, trials), subject, trials)
                    .forEach(failure -> kinds.add(failure.kind()));
        }
        assertThat(kinds).containsExactlyElementsOf(fault == Fault.NONE ? List.of() : List.of(fault.kind));
    }

    @Test
    void aSeedGivesOneProgram() {
        assertThat(ProgramGenerator.generate(7, EVERYTHING).text())
                .isEqualTo(ProgramGenerator.generate(7, EVERYTHING).text())
                .isNotEqualTo(ProgramGenerator.generate(8, EVERYTHING).text());
    }

    @Test
    void theLoaderServesClassFiles() throws IOException {
        Class<?> type = SUBJECTS.get(0).plainClass();
        try (InputStream in = type.getResourceAsStream("Program.class")) {
            assertThat(new String(in.readAllBytes(), ISO_8859_1))
                    .startsWith("\u00ca\u00fe")
                    .contains("function");
        }
    }

    @Test
    void shrinksAFailureToAFewLines() {
        Fuzzer fuzzer = new Fuzzer(FiniteDifferences::forward); // not exact to rounding
        fuzzer.run(1, 2, Set.of(Feature.ARRAYS, Feature.COUNTED_LOOPS, Feature.BRANCHES));
        assertThat(fuzzer.summary()).startsWith("2 programs checked, 2 failed").contains("gradient is wrong");
        List<String> examples = new ArrayList<>();
        fuzzer.examples(1, examples::add);
        String example = examples.get(0);
        assertThat(example.substring(example.indexOf("public class"))).hasSizeLessThan(300);
    }
}
