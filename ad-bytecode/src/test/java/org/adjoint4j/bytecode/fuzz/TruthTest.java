package org.adjoint4j.bytecode.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import org.adjoint4j.bytecode.fuzz.Subject.Trial;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the fuzzer's dual numbers against differences of the compiled plain programs. */
class TruthTest {
    private static final int PROGRAMS = Integer.getInteger("fuzz.programs", 40);
    private static final double STEP = 1e-5;
    private static final double TOLERANCE = 1e-6;
    /** A function with larger derivatives may swing back and forth within one step. */
    private static final double LARGEST_SIZE = 1 / STEP;

    private final List<String> disagreements = new ArrayList<>();
    private int compared;
    private int undecided;

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void derivativesMatchDifferences(int level) {
        Set<Feature> features = Feature.upTo(level);
        features.remove(Feature.HELD_VALUES); // differences see through them
        features.remove(Feature.FLOATS); // and drown in their rounding
        int curved = 0;
        for (Subject subject : Fuzzer.compile(Fuzzer.programs(1000L * level, PROGRAMS, features))) {
            List<Trial> trials = subject.trials(); // which holds values and exceptions against each other
            if (!trials.isEmpty() && trials.get(0).hasDerivatives()) {
                compare(subject, trials.get(0));
                curved += trials.get(0).truth().productTerms > 0 ? 1 : 0;
            }
        }
        assertThat(disagreements).isEmpty();
        assertThat(curved).isGreaterThan(PROGRAMS * 3 / 4);
        assertThat(undecided).isLessThan(compared / 4);
    }

    private void compare(Subject subject, Trial trial) {
        Dual truth = trial.truth();
        for (int i = 0; i < trial.x().length; i++) {
            int component = i;
            double[] unit = new double[trial.x().length];
            unit[i] = 1;
            compare(subject, truth.gradient[i], truth.gradientTerms + Math.abs(truth.primal()), t -> {
                subject.prepare(trial.number());
                return subject.function().value(moved(trial.x(), unit, t));
            });
            compare(
                    subject,
                    truth.product[i],
                    truth.productTerms + truth.gradientTerms,
                    t -> subject.truth(trial.number(), moved(trial.x(), trial.v(), t), trial.v()).gradient[component]);
        }
    }

    /** Differences with three steps decide if they agree, which they do not where a step crosses a jump. */
    private void compare(Subject subject, double derivative, double size, DoubleUnaryOperator along) {
        double tolerance = TOLERANCE * (1 + size);
        double estimate = difference(along, STEP);
        if (size < LARGEST_SIZE
                && Math.abs(difference(along, 3 * STEP) - estimate) < tolerance
                && Math.abs(difference(along, STEP / 3) - estimate) < tolerance) {
            compared++;
            if (!(Math.abs(derivative - estimate) < 2 * tolerance)) {
                disagreements.add("seed " + subject.program().seed() + ": " + derivative + " against " + estimate);
            }
        } else {
            undecided++;
        }
    }

    private static double difference(DoubleUnaryOperator along, double step) {
        try {
            return (along.applyAsDouble(step) - along.applyAsDouble(-step)) / (2 * step);
        } catch (RuntimeException e) {
            return Double.NaN; // the step led onto a path that throws
        }
    }

    private static double[] moved(double[] x, double[] direction, double distance) {
        double[] moved = x.clone();
        for (int i = 0; i < x.length; i++) {
            moved[i] += distance * direction[i];
        }
        return moved;
    }
}
