package org.adjoint4j;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.tuple;

import java.nio.file.Path;
import java.util.Arrays;
import org.adjoint4j.TapeReport.Site;
import org.junit.jupiter.api.Test;

/** Reports, limits and the heap. */
class TapeMemoryTest {
    private static final int FIRST_LINE = new Throwable().getStackTrace()[0].getLineNumber();

    /** Takes x[1] rounds. */
    private static DoubleVar model(DoubleVar[] x) {
        DoubleVar s = x[0];
        for (long i = 0; i < x[1].round(); i++) {
            s = s.times(x[0]).sin();
            s = s.plus(x[0]);
        }
        return s;
    }

    private static final int HEAVY_LINE = FIRST_LINE + 6;

    private final TapedObjective objective = Tape.objective(TapeMemoryTest::model);

    @Test
    void theReportChargesEachByteToItsLine() {
        TapeReport report = objective.tapeReport(new double[] {0.5, 1000});
        // The first product is a square, which has one partial derivative.
        assertThat(report.sites())
                .extracting(Site::file, Site::line, Site::method, Site::bytes)
                .containsExactly(
                        tuple("TapeMemoryTest.java", HEAVY_LINE, "TapeMemoryTest.model", 1000L * (24 + 16) - 8),
                        tuple("TapeMemoryTest.java", HEAVY_LINE + 1, "TapeMemoryTest.model", 1000L * 8));
        assertThat(report.sites().get(0).reason()).contains("`times` (1,000 calls) and `sin` (1,000 calls)");
        assertThat(report.shadowBytes()).isEqualTo(8 * 3002);
    }

    @Test
    void constantsAndComparisonsTakeNoTape() {
        TapeReport report = Tape.objective(
                        x -> x[0].lessThan(1) ? DoubleVar.constant(2).exp() : x[0])
                .tapeReport(new double[1]);
        assertThat(report.sites()).isEmpty();
    }

    @Test
    void aStreamIsChargedToTheLineThatRunsIt() {
        TapeReport report = Tape.objective(
                        x -> Arrays.stream(x).reduce(DoubleVar::plus).orElseThrow())
                .tapeReport(new double[5]);
        assertThat(report.sites())
                .extracting(Site::method, Site::bytes)
                .containsExactly(tuple("TapeMemoryTest.aStreamIsChargedToTheLineThatRunsIt", 32L));
    }

    @Test
    void reusedMemoryKeepsNothingOfAnEarlierSweep() {
        // x[1] terms, in sums that straddle chunks.
        Objective f = Tape.objective(x -> {
            DoubleVar[] terms = new DoubleVar[(int) x[1].round()];
            Arrays.setAll(terms, i -> x[0].times(x[0]));
            return DoubleVar.sum(terms).plus(DoubleVar.dot(terms, terms));
        });
        for (int n : new int[] {50_000, 3, 20_000, 0, 70_000, 129, 1, 50_000}) {
            double[] x = {2, n};
            assertThat(f.gradient(x)).containsExactly(36.0 * n, 0);
            if (n % 2 == 1) {
                double[] product = new double[2];
                f.hessianVectorProduct(x, new double[] {1, 0}, product);
                assertThat(product).containsExactly(50.0 * n, 0);
            }
        }
    }

    @Test
    void theLimitIsMetAtTheReportedBytes() {
        double[] x = {0.5, 1000};
        long peak = objective.tapeReport(x).peakBytes();
        assertThat(objective.withTapeLimit(peak).gradient(x)).isEqualTo(objective.gradient(x));
        assertThatExceptionOfType(TapeOverflowException.class)
                .isThrownBy(() -> objective.withTapeLimit(peak - 1).gradient(x));
        assertThatIllegalArgumentException().isThrownBy(() -> objective.withTapeLimit(-1));
    }

    @Test
    void anOverflowNamesTheHeaviestLineAndTheObjectiveWorksAgain() {
        TapedObjective limited = objective.withTapeLimit(1_000_000);
        double[] tooLong = {0.5, 1e9};
        for (Runnable call : Arrays.<Runnable>asList(
                () -> limited.gradient(tooLong), () -> limited.hessianVectorProduct(tooLong, tooLong, new double[2]))) {
            assertThatExceptionOfType(TapeOverflowException.class)
                    .isThrownBy(call::run)
                    .withMessageContaining("limit of 1,000,000 bytes\n  TapeMemoryTest.java:" + HEAVY_LINE)
                    .withMessageContaining("Checkpoint.loop");
            assertThat(limited.gradient(new double[] {0, 1})).containsExactly(1, 0);
        }
    }

    @Test
    void anOverflowThatTheFunctionSwallowsStillEndsTheCall() {
        Objective f = Tape.objective(x -> {
                    try {
                        return model(x);
                    } catch (TapeOverflowException e) {
                        return x[0];
                    }
                })
                .withTapeLimit(100);
        assertThatExceptionOfType(TapeOverflowException.class).isThrownBy(() -> f.gradient(new double[] {0.5, 1000}));
    }

    @Test
    void aSmallHeapOverflowsCleanlyAndServesAnyNumberOfGradients() throws Exception {
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx32m",
                        "-cp",
                        System.getProperty("java.class.path"),
                        InSmallHeap.class.getName())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        String overflow = "the tape outgrew the heap\n  TapeMemoryTest.java:" + HEAVY_LINE;
        assertThat(output).containsSubsequence(overflow, overflow, "sum of slopes: 100000.0");
    }

    static final class InSmallHeap {
        public static void main(String[] arguments) {
            Objective f = Tape.objective(TapeMemoryTest::model);
            double[] tooLong = {0.5, 1e9};
            printOverflow(() -> f.gradient(tooLong));
            printOverflow(() -> f.hessianVectorProduct(tooLong, tooLong, new double[2]));
            double sum = 0;
            for (int i = 0; i < 100_000; i++) { // their tapes together would fill the heap several times
                sum += f.gradient(new double[] {0, 50})[0];
            }
            System.out.println("sum of slopes: " + sum);
        }

        private static void printOverflow(Runnable call) {
            try {
                call.run();
            } catch (TapeOverflowException e) {
                System.out.println(e.getMessage());
            }
        }
    }
}
