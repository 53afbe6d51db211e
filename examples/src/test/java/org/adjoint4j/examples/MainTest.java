package org.adjoint4j.examples;

import static org.assertj.core.api.Assertions.assertThat;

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
    }

    @Test
    void loopsSetsOurRowsBesideThePapers() {
        Outcome outcome = Outcome.ofExample("loops");

        assertThat(outcome.status()).isZero();
        assertThat(outcome.out())
                .containsPattern("ntimes +5 +10 +15 +20 +25")
                .containsPattern("JAKEF \\(tape\\): kappa +8.0 +21.3 +21.9 +25.0 +25.4")
                .containsPattern("adjoint4j \\(generated\\): kappa( +\\d+\\.\\d\\d){5}")
                .containsPattern("tape bytes( +\\d+){5}");
        assertThat(LoopsCommand.loops(new double[] {3, 4}, 5)).isEqualTo(125 * 25);
    }

    @Test
    void helpNamesEveryCommand() {
        Outcome outcome = Outcome.ofExample("--help");

        assertThat(outcome.status()).isZero();
        assertThat(outcome.out()).contains("assimilate", "fit", "loops", "bench");
        assertThat(Outcome.ofExample("fit", "--help").out()).contains("FILE.csv", "--label");
    }

    @Test
    void wrongArgumentsAreNamed() {
        assertWrong("'fitt'", "fitt");
        assertWrong("FILE.csv", "fit");
        assertWrong("--sites must be from 4", "assimilate", "--sites", "3");
    }

    private static void assertWrong(String cause, String... arguments) {
        Outcome outcome = Outcome.ofExample(arguments);

        assertThat(outcome.status()).isEqualTo(2);
        assertThat(outcome.out()).isEmpty();
        assertThat(outcome.err().lines().findFirst().orElseThrow()).contains(cause);
    }
}
