package org.adjoint4j.optim;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** A run is the same in every heap that holds the solver's choices, and says so in one that does not. */
class HeapTest {
    private static double string(double[] u) {
        double energy = u[0] * u[0] + u[u.length - 1] * u[u.length - 1];
        for (int i = 1; i < u.length; i++) {
            energy += (u[i] - u[i - 1]) * (u[i] - u[i - 1]) - u[i] / u.length / u.length;
        }
        return energy;
    }

    private static Result run(int size) {
        return Optim.minimizer().maxEvaluations(150).minimize(HeapTest::string, new double[size]);
    }

    public static void main(String[] arguments) {
        System.out.println(run(1000));
        System.out.println(run(40_000));
    }

    @Test
    void onlyAChoiceThatDoesNotFitChangesTheRun() throws Exception {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Process child = new ProcessBuilder(
                        java, "-Xmx64m", "-cp", System.getProperty("java.class.path"), HeapTest.class.getName())
                .redirectErrorStream(true)
                .start();
        String small = new String(child.getInputStream().readAllBytes(), UTF_8);
        assertThat(child.waitFor()).as(small).isZero();

        Result fits = run(1000);
        assertThat(fits.solver()).contains("pqn");
        assertThat(small).contains(fits.toString()).containsOnlyOnce("pqn").containsOnlyOnce("a small heap");
        assertThat(run(40_000).toString()).contains("pqn").doesNotContain("heap");
    }
}
