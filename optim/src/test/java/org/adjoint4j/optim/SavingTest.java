package org.adjoint4j.optim;

import static org.adjoint4j.optim.Functions.ROSENBROCK;
import static org.adjoint4j.optim.Functions.filled;
import static org.adjoint4j.optim.ResumeTest.SELDOM;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.adjoint4j.optim.internal.state.AtomicFile;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** When a file is written, and what is left when that goes wrong. */
class SavingTest {
    private static final Minimizer LBFGS = Optim.minimizer().solver(Solver.lbfgs());
    private static final double[] START = filled(8, -1.2);

    private Path folder;
    private Path file;

    @BeforeEach
    void chooseFile(@TempDir Path root) throws IOException {
        folder = Files.createDirectory(root.resolve("disk"));
        file = folder.resolve("run.state");
    }

    private List<Path> files() throws IOException {
        try (Stream<Path> all = Files.list(folder)) {
            return all.toList();
        }
    }

    @Test
    void savesAfterEachStepThatIsDueAndAtTheEnd() throws IOException {
        Result result = LBFGS.saveTo(file, SELDOM)
                .listener(step -> assertThat(file).doesNotExist())
                .minimize(ROSENBROCK, START);
        assertThat(Optim.savedPoint(file)).isEqualTo(result.point());
        ResumeTest.assertSame(result, LBFGS.minimize(ROSENBROCK, START));

        Files.delete(file);
        List<double[]> points = new ArrayList<>();
        LBFGS.saveTo(file, Duration.ZERO)
                .maxIterations(10)
                .listener(step -> {
                    if (!points.isEmpty()) {
                        assertThat(Optim.savedPoint(file)).isEqualTo(points.get(points.size() - 1));
                    }
                    points.add(step.point());
                })
                .minimize(ROSENBROCK, START);
        assertThat(points).hasSize(10);
        assertThat(files()).containsExactly(file);
    }

    @Test
    void aWrongPathIsRefusedBeforeAnyWork() throws IOException {
        Functions.Recorded f = new Functions.Recorded(ROSENBROCK);
        assertThatThrownBy(() -> LBFGS.saveTo(folder.resolve("no/run"), SELDOM).minimize(f, START))
                .isInstanceOf(UncheckedIOException.class)
                .hasMessageContaining("folder does not exist");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> LBFGS.resumeFrom(file).minimize(f, START))
                .withMessage(file + " does not exist");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> LBFGS.resumeFrom(folder).minimize(f, START))
                .withMessage(folder + " is not a file");
        assertThatIllegalArgumentException().isThrownBy(() -> LBFGS.saveTo(file, Duration.ofSeconds(-1)));

        Files.writeString(file, "days of work");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> LBFGS.saveTo(file, SELDOM).minimize(f, START))
                .withMessageContainingAll("exists", "resumeFrom");
        assertThat(file).hasContent("days of work");
        assertThat(f.points).isEmpty();
    }

    private static void move(Path from, Path to) {
        try {
            Files.move(from, to);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    @Test
    void aRunOutlivesItsDiskAndSavesAgainWhenThatIsBack() {
        Path away = folder.resolveSibling("away");
        List<IOException> failures = new ArrayList<>();
        Minimizer minimizer = LBFGS.saveTo(file, Duration.ZERO).resumeFrom(file).onSaveFailure(failures::add);

        Result first = minimizer
                .maxIterations(20)
                .listener(step -> {
                    if (step.iteration() == 5 || step.iteration() == 8) {
                        move(step.iteration() == 5 ? folder : away, step.iteration() == 5 ? away : folder);
                    }
                })
                .minimize(ROSENBROCK, START);
        assertThat(failures).hasSize(3).allMatch(failure -> failure.getMessage().contains(file.toString()));
        assertThat(first.saveFailure()).isEmpty();

        Result second = minimizer
                .listener(step -> {
                    if (step.iteration() == 21) {
                        move(folder, away);
                    }
                })
                .minimize(ROSENBROCK, START);
        assertThat(second.point()).isEqualTo(LBFGS.minimize(ROSENBROCK, START).point());
        assertThat(second.saveFailure()).contains(failures.get(failures.size() - 1));
        assertThat(second.toString()).contains("not saved");
        assertThat(Optim.savedPoint(away.resolve("run.state"))).isEqualTo(first.point());
    }

    @Test
    void aWriteThatFailsHalfwayLeavesTheOldFileAndNoDraft() throws IOException {
        Files.writeString(file, "old");
        assertThatIOException()
                .isThrownBy(() -> AtomicFile.replace(file, channel -> {
                    channel.write(ByteBuffer.allocate(100));
                    throw new IOException("No space left on device");
                }));
        assertThat(file).hasContent("old");
        assertThat(files()).containsExactly(file);
    }

    @Test
    void anInterruptDuringAWriteLosesNeitherTheWriteNorTheInterrupt() throws IOException {
        int[] tries = {0};
        AtomicFile.replace(file, channel -> {
            if (tries[0]++ == 0) {
                Thread.currentThread().interrupt();
            }
            channel.write(ByteBuffer.wrap(new byte[] {'a'}));
        });
        assertThat(Thread.interrupted()).isTrue();
        assertThat(file).hasContent("a");
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aLinkAndPermissionsSurvive() throws IOException {
        Path link = Files.createSymbolicLink(folder.resolve("link"), file.getFileName());
        Minimizer minimizer = LBFGS.saveTo(link, SELDOM).resumeFrom(link);
        minimizer.maxIterations(3).minimize(ROSENBROCK, START);
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
        Result result = minimizer.minimize(ROSENBROCK, START);
        assertThat(link).isSymbolicLink();
        assertThat(Optim.savedPoint(file)).isEqualTo(result.point());
        assertThat(Files.getPosixFilePermissions(file)).hasSize(2);
    }

    @Test
    void neitherSavingNorResumingCopiesAVector() {
        int n = 150_000;
        double[] start = filled(n, -1.2);
        Minimizer plain = LBFGS.maxIterations(12);
        Minimizer saving = plain.saveTo(file, SELDOM).resumeFrom(file);
        long run = Allocation.of(() -> plain.minimize(ROSENBROCK, start));
        long vector = 8L * n;
        assertThat(Allocation.of(() -> saving.minimize(ROSENBROCK, start))).isLessThan(run + vector);
        // The saved point takes the place of the start.
        assertThat(Allocation.of(() -> saving.minimize(ROSENBROCK, start))).isLessThan(run + 2 * vector);
    }

    /** The program that is killed. It spends most of its time in writing. */
    static final class Victim {
        static final double[] START = filled(40_000, -1.2);
        static final Minimizer MINIMIZER = LBFGS.maxIterations(150);

        public static void main(String[] args) {
            Path file = Path.of(args[0]);
            MINIMIZER
                    .saveTo(file, Duration.ZERO)
                    .resumeFrom(file)
                    .listener(step -> System.out.println(step.iteration()))
                    .minimize(ROSENBROCK, START);
        }

        private Victim() {}
    }

    @Test
    @Timeout(120)
    void aProcessThatIsKilledAgainAndAgainEndsWhereAnUndisturbedOneDoes() throws Exception {
        long reached = 0;
        for (int kill = 0; kill < 5; kill++) {
            Process process = new ProcessBuilder(
                            Path.of(System.getProperty("java.home"), "bin", "java")
                                    .toString(),
                            "-cp",
                            System.getProperty("java.class.path"),
                            Victim.class.getName(),
                            file.toString())
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            try (BufferedReader steps = process.inputReader()) {
                // The step that was announced last may not have been saved, but the one before it was.
                assertThat(Long.parseLong(steps.readLine())).isGreaterThanOrEqualTo(reached);
                for (int step = 0; step < 4; step++) {
                    reached = Long.parseLong(steps.readLine());
                }
                while (kill % 2 == 0 && files().size() == 1 && process.isAlive()) {
                    Thread.onSpinWait(); // until a draft is being written
                }
                assertThat(process.destroyForcibly().waitFor()).isNotZero();
            } finally {
                process.destroyForcibly();
            }
        }
        Result resumed =
                Victim.MINIMIZER.saveTo(file, SELDOM).resumeFrom(file).minimize(ROSENBROCK, new double[40_000]);
        ResumeTest.assertSame(resumed, Victim.MINIMIZER.minimize(ROSENBROCK, Victim.START));
        assertThat(files()).containsExactly(file);
    }
}
