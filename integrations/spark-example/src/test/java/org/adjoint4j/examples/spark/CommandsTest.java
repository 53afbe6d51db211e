package org.adjoint4j.examples.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.adjoint4j.examples.FitCommand;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CommandsTest {
    @TempDir
    Path folder;

    private record Outcome(int status, String out, String err) {}

    private static Outcome run(Object command, String... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Launcher.run(command, new PrintWriter(out, true), new PrintWriter(err, true), arguments);
        return new Outcome(status, out.toString(), err.toString());
    }

    private String table() throws IOException {
        return Files.writeString(folder.resolve("t.csv"), "ill,a,b\nno,1,5\nyes,2,3\nno,3,4\nyes,4,4\nyes,6,1\n")
                .toString();
    }

    @Test
    void reachesThePublishedMinimumOnTheWisconsinData() {
        Path file = Path.of("../../../shared/reference/wdbc/wdbc.csv");
        assumeTrue(Files.exists(file), "the Wisconsin Diagnostic Breast Cancer data is not at " + file);

        Outcome outcome = run(new SparkCommand(), file.toString());

        assertThat(outcome.out()).contains("minimum       37.7589459619");
        assertThat(outcome.status()).isZero();
    }

    @Test
    void printsWhatFitPrintsEvenWithMorePartitionsThanRows() throws IOException {
        Outcome onSpark = run(new SparkCommand(), table(), "--label=ill", "--solver=newton", "--partitions=7");

        assertThat(onSpark).isEqualTo(run(new FitCommand(), table(), "--label=ill", "--solver=newton"));
        assertThat(onSpark.status()).isZero();
    }

    @Test
    void eachFaultTakesOneLine() throws IOException {
        assertFails("no such file", folder.resolve("missing.csv").toString());
        assertFails("'nonsense'", table(), "--label=ill", "--master=nonsense");
        assertFails("spark://HOST:PORT", table(), "--label=ill", "--master=spark://127.0.0.1");
        try (Socket notListening = new Socket()) {
            notListening.bind(new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0));
            String master = "spark://127.0.0.1:" + notListening.getLocalPort();
            assertFails("cannot reach the master " + master, table(), "--label=ill", "--master=" + master);
        }
        Outcome wrongOption = run(new SparkCommand(), table(), "--partitions=0");
        assertThat(wrongOption.err()).startsWith("--partitions must be from 1");
        assertThat(wrongOption.status()).isEqualTo(2);
    }

    private static void assertFails(String cause, String... arguments) {
        Outcome outcome = run(new SparkCommand(), arguments);

        assertThat(outcome.err()).contains(cause).hasLineCount(1);
        assertThat(outcome.out()).isEmpty();
        assertThat(outcome.status()).isEqualTo(1);
    }

    /** The benchmark fails unless our objective equals MLlib's at MLlib's answer, and our fit gets as low. */
    @Test
    void theBenchmarkReachesMllibsValue() {
        Outcome outcome = run(new SparkBenchmark(), "--rows=300", "--features=2", "--rounds=1");

        assertThat(outcome.status()).as(outcome.err()).isZero();
        List<Double> objectives = outcome.out()
                .lines()
                .skip(2)
                .map(row -> Double.valueOf(row.split("\\|", -1)[6]))
                .toList();
        assertThat(objectives).hasSize(3);
        assertThat(objectives).allMatch(value -> value > 0 && value <= objectives.get(0));
    }
}
