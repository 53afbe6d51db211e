package org.adjoint4j.optim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.util.ArrayList;
import java.util.List;
import org.adjoint4j.FiniteDifferences;
import org.junit.jupiter.api.Test;

class ProgressLineTest {
    private final List<String> written = new ArrayList<>();
    private long nanos;

    private void run(boolean terminal, int steps, long nanosPerStep) {
        ProgressLine line = new ProgressLine(written::add, terminal, () -> nanos);
        for (int step = 0; step <= steps; step++, nanos += nanosPerStep) {
            line.show(new Progress(step, step == 0 ? -1.234567891e-100 : 1, 0.5, step + 1, 0));
        }
        line.finish();
    }

    @Test
    void aTerminalGetsOneLineThatCoversWhatItReplaces() {
        run(true, 25, 10_000_000);

        assertThat(written).hasSize(5).endsWith(System.lineSeparator());
        assertThat(written.subList(0, 4)).allMatch(text -> text.matches("\r[^\r\n]{1,79}"));
        assertThat(written.get(1)).contains("iteration 10:").hasSameSizeAs(written.get(0));
        assertThat(written.get(3)).contains("iteration 25:", "26 calls");
    }

    @Test
    void aLogGetsAboutALineAMinuteInTheLongRun() {
        run(false, 36_000, 100_000_000);

        assertThat(written).hasSizeBetween(60, 75).allMatch(text -> text.matches("[^\r\n]+"));
        assertThat(written.get(0)).startsWith("0.0 s, iteration 0:");
        assertThat(written.get(1)).startsWith("1.0 s, iteration 10:");
        assertThat(written.get(written.size() - 1)).contains("iteration 36000:");
    }

    @Test
    void aRunLogsItsStartAndItsLastStepEvenIfItThrows() {
        Minimizer minimizer = Optim.minimizer().progress(written::add).listener(step -> {
            if (step.iteration() == 2) {
                throw new IllegalStateException();
            }
        });

        assertThatIllegalStateException()
                .isThrownBy(() ->
                        minimizer.minimize(FiniteDifferences.central(x -> Math.cosh(x[0] - 3)), new double[1]));
        assertThat(written.get(0)).contains("iteration 0: f = 10.067");
        assertThat(written.get(written.size() - 1)).contains("iteration 2:");
    }
}
