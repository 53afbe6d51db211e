package org.adjoint4j.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ShowTest {
    @Test
    void printsTheMethodBesideItsAdjoint() {
        Outcome outcome = Outcome.ofExample("show");

        assertThat(outcome.status()).isZero();
        assertThat(outcome.out())
                .containsPattern("static double overshoot\\(double\\[] x\\) \\{ +\\| double valueAndGradient\\(")
                .containsPattern("(?s)\n(\\d+) +speed -= 0.01 \\* Math.sin\\(angle\\); *\\|.*// adjoint of line \\1\\s")
                .contains("Math.cos(angle)");
        assertThat(outcome.out().lines()).allMatch(line -> line.length() <= 120);
    }

    @Test
    void aFitDoesNotLoadTheParserThatPrintingNeeds(@TempDir Path folder) throws Exception {
        // A parser's class that has been loaded has also made its package known to the loader.
        Outcome outcome = UserProgram.run(UserProgram.RUNNING_JDK, folder, "Cold.java", """
                import org.adjoint4j.bytecode.Adjoint;
                import org.adjoint4j.optim.*;
                class Cold {
                    static boolean loaded() {
                        return java.util.Arrays.stream(Adjoint.class.getClassLoader().getDefinedPackages())
                                .anyMatch(found -> found.getName().startsWith("com.github.javaparser"));
                    }
                    public static void main(String[] arguments) {
                        Adjoint f = Adjoint.of(x -> Math.cosh(x[0] - 3));
                        RunReport.of(Optim.minimize(f, new double[1])).toHtml();
                        f.tapeReport(new double[1]).toString();
                        System.out.print(loaded());
                        System.out.print(" " + f.source().contains("Math.cosh(x[0] - 3));") + " " + loaded());
                    }
                }
                """);

        assertThat(outcome).isEqualTo(new Outcome(0, "false true true", ""));
    }
}
