package org.adjoint4j.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.adjoint4j.Tape;
import org.junit.jupiter.api.Test;

class MainTest {
    @Test
    void withNoArgumentItAssimilates() {
        Outcome outcome = Outcome.ofExample();

        assertThat(outcome.err()).isEmpty();
        assertThat(outcome.status()).isZero();
        assertThat(outcome.out()).containsPattern("converged +yes");
        assertThat(outcome.figure("8")).as("the cost at iteration 8").isLessThan(outcome.figure("0"));
        assertThat(outcome.figure("error after")).isLessThan(outcome.figure("error before") / 2);
        assertThat(outcome.figure("evaluations")).isBetween(8.0, 500.0);
        assertThat(outcome.figure("kappa")).isPositive();
        assertThat(outcome.figure("tape bytes")).isPositive();
        assertThat(outcome.out()).as("the tape report").contains("Lorenz96.java:");
    }

    @Test
    void aLongWindowOnSnapshotsFindsTheTrueMinimum() {
        Outcome outcome = Outcome.ofExample("assimilate", "--sites", "16", "--window", "50", "--snapshots", "8");

        assertThat(outcome.status()).as("%s", outcome).isZero();
        // Twice the minimum is about χ² with a degree of freedom for each of the 400 observations: 400 ± 28.
        assertThat(2 * outcome.figure("final cost")).isBetween(310.0, 490.0);
        assertThat(outcome.out()).contains("100 time steps", "8 snapshots", "Assimilation.java:");
    }

    @Test
    void loopsSetsOurRowsBesideThePapers() {
        Outcome outcome = Outcome.ofExample("loops", "--ntimes", "10");

        assertThat(outcome.status()).isZero();
        assertThat(outcome.figure("ntimes")).isEqualTo(10);
        assertThat(outcome.figure("JAKEF (tape): kappa")).isEqualTo(21.3);
        assertThat(outcome.figure("PADRE2: Kb")).isEqualTo(390);
        for (String method : List.of("differences", "tape", "adjoint")) {
            assertThat(outcome.figure(method + ": kappa")).isPositive();
            assertThat(outcome.figure(method + ": microseconds")).isPositive();
        }
        assertThat(outcome.figure("tape: KB")).isBetween(100.0, 390.0);
        assertThat(outcome.figure("adjoint: KB")).isLessThanOrEqualTo(1);
    }

    @Test
    void bothFormsOfLoopsAreTheFormula() {
        double[] x = {3, 4};
        double[] gradient = new double[2];

        assertThat(LoopsCommand.loops(x, 5)).isEqualTo(125 * 25);
        assertThat(Tape.objective(v -> LoopsCommand.loops(v, 5)).valueAndGradient(x, gradient))
                .isEqualTo(125 * 25);
        assertThat(gradient).containsExactly(125 * 6, 125 * 8);
    }

    @Test
    void helpNamesEveryCommand() {
        Outcome outcome = Outcome.ofExample("--help");

        assertThat(outcome.status()).isZero();
        assertThat(outcome.out()).contains("assimilate", "fit", "loops", "spark", "bench");
        assertThat(Outcome.ofExample("fit", "--help").out()).contains("FILE.csv", "--label");
    }

    @Test
    void wrongArgumentsAreNamed() {
        assertWrong("'fitt'", "fitt");
        assertWrong("FILE.csv", "fit");
        assertWrong("--sites must be from 4", "assimilate", "--sites", "3");
        assertWrong("--snapshots must be from 1", "assimilate", "--snapshots", "0");
        assertWrong("--ntimes must be from 1", "loops", "--ntimes", "5,0");
    }

    private static void assertWrong(String cause, String... arguments) {
        Outcome outcome = Outcome.ofExample(arguments);

        assertThat(outcome.status()).isEqualTo(2);
        assertThat(outcome.out()).isEmpty();
        assertThat(outcome.err().lines().findFirst().orElseThrow()).contains(cause);
    }
}
