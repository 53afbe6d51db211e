package org.adjoint4j.bytecode.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.adjoint4j.ElementGradients;
import org.adjoint4j.Objective;
import org.adjoint4j.ScalarFunction;
import org.adjoint4j.bytecode.Adjoint;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Random programs, whose gradients are put together from their elements and whose products from their Hessians. */
class ElementFuzzTest {
    private static final int PROGRAMS = Integer.getInteger("fuzz.elements", 12);

    private static Objective byElements(ScalarFunction f) {
        Adjoint adjoint = Adjoint.of(f);
        ElementGradients elements = adjoint.elementGradients(Long.MAX_VALUE);
        return new Objective() {
            @Override
            public double value(double[] x) {
                return adjoint.value(x);
            }

            @Override
            public double valueAndGradient(double[] x, double[] gradient) {
                return elements.evaluate(x, gradient);
            }

            @Override
            public void hessianVectorProduct(double[] x, double[] v, double[] product) {
                System.arraycopy(adjoint.hessian(x).times(v), 0, product, 0, x.length);
            }
        };
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void elementsAddUpToTheTruth(int level) {
        for (Subject subject : Fuzzer.compile(Fuzzer.programs(6000, PROGRAMS, Feature.upTo(level)))) {
            List<Subject.Trial> trials = subject.trials();
            // A Hessian takes several evaluations, so a program with side effects may not give the same one twice.
            List<Failure> failures = Checker.check(ElementFuzzTest::byElements, subject, trials).stream()
                    .filter(failure -> !failure.kind().startsWith("product") || !hasEffects(subject, trials))
                    .toList();
            if (!failures.isEmpty()
                    && Checker.check(Fuzzer.ADJOINT, subject, trials).isEmpty()) {
                assertThat(failures).as("seed %d", subject.program().seed()).isEmpty();
            }
        }
    }

    private static boolean hasEffects(Subject subject, List<Subject.Trial> trials) {
        return trials.stream().anyMatch(trial -> {
            subject.prepare(trial.number());
            return !subject.state().equals(trial.state());
        });
    }
}
