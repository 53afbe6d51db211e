package org.adjoint4j.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class OneFileProgramTest {
    private static final String FIT = """
            import org.adjoint4j.*;
            import org.adjoint4j.optim.*;

            public class Fit {
                private record Sample(double time, double amount) {}

                @Differentiable
                private static double valley(double[] x) {
                    return 100 * square(x[1] - x[0] * x[0]) + square(3 - x[0]);
                }

                private static double misfit(double[] p, Sample[] samples) {
                    double sum = 0;
                    for (Sample sample : samples) {
                        sum += square(p[0] * Math.exp(-p[1] * sample.time()) - sample.amount());
                    }
                    return sum;
                }

                private static double square(double a) {
                    return a * a;
                }

                private static void show(Result result) {
                    double[] x = result.point();
                    System.out.printf(java.util.Locale.ROOT, "%s %.3f %.3f%n", result.converged(), x[0], x[1]);
                }

                public static void main(String[] arguments) {
                    show(Optim.minimize(Fit::valley, new double[2]));
                    Sample[] halving = {new Sample(0, 8), new Sample(1, 4), new Sample(2, 2)};
                    show(Optim.minimize(p -> misfit(p, halving), new double[] {5, 1}));
                }
            }
            """;

    /** The running JDK, the one in JDK25_HOME, and all from 17 on that are installed. */
    static Set<Path> jdks() throws IOException {
        List<Path> others = new ArrayList<>();
        Path installed = Path.of("/usr/lib/jvm");
        if (Files.isDirectory(installed)) {
            try (Stream<Path> homes = Files.list(installed)) {
                others.addAll(homes.toList());
            }
        }
        Set<Path> jdks = new TreeSet<>(Set.of(UserProgram.RUNNING_JDK.toRealPath()));
        for (Path home : others) {
            if (isJdkFrom17(home)) {
                jdks.add(home.toRealPath());
            }
        }
        String named = System.getenv("JDK25_HOME");
        if (named != null && !named.isEmpty()) {
            jdks.add(Path.of(named).toRealPath());
        }
        return jdks;
    }

    private static boolean isJdkFrom17(Path home) throws IOException {
        if (!Files.exists(home.resolve("bin/javac")) || !Files.exists(home.resolve("release"))) {
            return false;
        }
        Matcher version = Pattern.compile("JAVA_VERSION=\"(\\d+)").matcher(Files.readString(home.resolve("release")));
        return version.find() && Integer.parseInt(version.group(1)) >= 17;
    }

    @ParameterizedTest
    @MethodSource("jdks")
    void minimizesPrivateMethodsAndPrintsNothingOfOurs(Path jdk, @TempDir Path folder) throws Exception {
        Outcome outcome = UserProgram.run(jdk, folder, "Fit.java", FIT);

        assertThat(outcome.err()).isEmpty();
        assertThat(outcome.out().lines()).containsExactly("true 3.000 9.000", "true 8.000 0.693");
        assertThat(outcome.status()).isZero();
    }
}
