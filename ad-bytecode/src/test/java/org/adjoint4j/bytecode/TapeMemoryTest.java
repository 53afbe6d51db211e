package org.adjoint4j.bytecode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.adjoint4j.TapeOverflowException;
import org.adjoint4j.TapeReport;
import org.junit.jupiter.api.Test;

class TapeMemoryTest {
    private static final int LINE_OF_SINE = new Throwable().getStackTrace()[0].getLineNumber() + 5;

    private static double iterated(double[] x, int rounds) {
        double s = x[0];
        for (int i = 0; i < rounds; i++) {
            s = Math.sin(s);
        }
        return s;
    }

    /** Run in a JVM with a small heap. */
    public static void main(String[] args) {
        Adjoint adjoint = Adjoint.of(x -> iterated(x, (int) x[1]));
        try {
            adjoint.gradient(new double[] {0, 2e9});
        } catch (TapeOverflowException e) {
            System.out.println(e.getMessage());
        }
        System.out.println("then " + adjoint.gradient(new double[] {0, 1000})[0]);
    }

    @Test
    void oneScalarThroughOneFunctionHoldsOneDoubleARound() {
        TapeReport report = Adjoint.of(x -> iterated(x, 1000)).tapeReport(new double[] {1});

        assertThat(report.peakBytes()).isEqualTo(8000);
        assertThat(report.sites())
                .containsExactly(new TapeReport.Site(
                        "TapeMemoryTest.java",
                        LINE_OF_SINE,
                        "TapeMemoryTest.iterated",
                        8000,
                        "`s` is overwritten in this loop, and the derivative of `sin` needs it"));
    }

    @Test
    void aSumOfIndependentTermsHoldsNothing() {
        TapeReport report = Adjoint.of(x -> {
                    double sum = 0;
                    for (int i = 1; i < x.length; i++) {
                        sum += x[i] > 0 ? Math.exp(x[i] * x[i - 1]) : Math.cos(x[i]);
                    }
                    return sum / x.length;
                })
                .tapeReport(new double[500]);
        assertThat(report.peakBytes()).isZero();
    }

    @Test
    void aTermsTapeIsGoneBeforeTheNextTerm() {
        TapeReport report = Adjoint.of(x -> {
                    double sum = 0;
                    for (int term = 0; term < 100; term++) {
                        sum += iterated(x, term + 1);
                    }
                    return sum;
                })
                .tapeReport(new double[] {1});
        assertThat(report.peakBytes()).isEqualTo(800);
    }

    @Test
    void linesComeLargestFirstAndShadowsApart() {
        TapeReport report = Adjoint.of(x -> {
                    double[] work = new double[x.length];
                    for (int i = 0; i < work.length; i++) {
                        work[i] = Math.exp(x[i]);
                    }
                    return iterated(work, 1000);
                })
                .tapeReport(new double[30]);

        assertThat(report.sites()).extracting(TapeReport.Site::bytes).containsExactly(8000L, 240L);
        assertThat(report.sites().get(1).reason()).contains("`exp`");
        assertThat(report.shadowBytes()).isEqualTo(240);
    }

    @Test
    void aLimitNamesTheHeaviestLineAndIsExact() {
        Adjoint adjoint = Adjoint.of(x -> iterated(x, (int) x[1])).withTapeLimit(8000);

        assertThatThrownBy(() -> adjoint.gradient(new double[] {0, 1001}))
                .isInstanceOf(TapeOverflowException.class)
                .hasMessageContainingAll("8,000 bytes", "TapeMemoryTest.java:" + LINE_OF_SINE, "Checkpoint");
        assertThat(adjoint.gradient(new double[] {0, 1000})).containsExactly(1, 0);
        assertThatThrownBy(() -> adjoint.withTapeLimit(-1)).isInstanceOf(IllegalArgumentException.class);
    }

    @Test
    void aTapeThatOutgrowsTheHeapNamesItsLine() throws Exception {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Process child = new ProcessBuilder(
                        java, "-Xmx64m", "-cp", System.getProperty("java.class.path"), TapeMemoryTest.class.getName())
                .redirectErrorStream(true)
                .start();

        assertThat(new String(child.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
                .contains("outgrew the heap", "TapeMemoryTest.java:" + LINE_OF_SINE, "Checkpoint", "then 1.0");
        assertThat(child.waitFor()).isZero();
    }
}
