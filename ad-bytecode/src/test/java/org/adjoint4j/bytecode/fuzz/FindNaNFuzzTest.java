package org.adjoint4j.bytecode.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Optional;
import org.adjoint4j.bytecode.Adjoint;
import org.adjoint4j.bytecode.NaNOrigin;
import org.adjoint4j.bytecode.fuzz.Subject.Trial;
import org.junit.jupiter.api.Test;

/** In random programs, the NaN finder speaks exactly when a result is not finite, and traces a planted NaN to x. */
class FindNaNFuzzTest {
    private static final int PROGRAMS = Integer.getInteger("fuzz.nans", 12);

    @Test
    void findsThePlantedNaNAndNoOther() {
        int traced = 0;
        for (Subject subject : Fuzzer.compile(Fuzzer.programs(1, PROGRAMS, Feature.upTo(Feature.LEVELS)))) {
            Optional<Trial> healthy =
                    subject.trials().stream().filter(Trial::hasDerivatives).findFirst();
            if (healthy.isEmpty()) {
                continue;
            }
            Trial trial = healthy.get();
            Adjoint adjoint = Adjoint.of(subject.function());
            String seed = "seed " + subject.program().seed();
            subject.prepare(trial.number());
            assertThat(adjoint.findNaN(trial.x())).as(seed).isEmpty();

            double[] x = trial.x().clone();
            x[1] = Double.NaN;
            if (isNaNAt(subject, trial, x)) {
                subject.prepare(trial.number());
                NaNOrigin origin = adjoint.findNaN(x).orElseThrow();
                assertThat(origin.toString())
                        .as("%s at %s", seed, Arrays.toString(x))
                        .contains(" holds NaN");
                traced++;
            }
        }
        assertThat(traced).isGreaterThan(PROGRAMS / 6);
    }

    /** Asks the duals, which give up on a loop that the NaN keeps from ending. */
    private static boolean isNaNAt(Subject subject, Trial trial, double[] x) {
        try {
            return Double.isNaN(subject.truth(trial.number(), x, trial.v()).primal());
        } catch (RuntimeException | Dual.OutOfFuel e) {
            return false;
        }
    }
}
