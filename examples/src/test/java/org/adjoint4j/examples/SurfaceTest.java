package org.adjoint4j.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.adjoint4j.optim.Optim;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SurfaceTest {
    @Test
    void comparesFourSolversAndDrawsTheFilm(@TempDir Path folder) throws IOException {
        Path picture = folder.resolve("film.svg");
        Path pattern = folder.resolve("pattern.png");
        Outcome outcome = Outcome.ofExample("surface", "--cells=64", "--picture=" + picture, "--pattern=" + pattern);

        assertThat(outcome.status()).as("%s", outcome).isZero();
        assertThat(outcome.out()).contains("3,969 variables", "newton-cg").containsPattern("7,688 +3 +2");
        assertThat(10 * outcome.figure("pqn")).isLessThan(outcome.figure("lbfgs"));
        assertThat(3 * outcome.figure("mg-opt")).isLessThan(outcome.figure("lbfgs"));
        assertThat(Files.readString(picture)).startsWith("<svg").contains("<polygon");
        assertThat(pattern).isNotEmptyFile();
    }

    @Test
    void halvingTheCellsQuartersTheErrorFromScherksSurface() {
        double[] errors = new double[2];
        for (int k = 0; k < 2; k++) {
            SoapFilm film = new SoapFilm(16 << k);
            errors[k] = film.error(
                    Optim.minimize(film::area, new double[film.variables()]).point());
        }
        assertThat(errors[0] / errors[1]).isBetween(3.5, 4.5);
    }

    @Test
    void refusesAGridThatCannotBeHalved() {
        Outcome outcome = Outcome.ofExample("surface", "--cells=100");

        assertThat(outcome.status()).isEqualTo(2);
        assertThat(outcome.err()).contains("--cells must be a power of two");
    }
}
