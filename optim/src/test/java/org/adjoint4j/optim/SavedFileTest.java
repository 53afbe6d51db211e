package org.adjoint4j.optim;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.adjoint4j.optim.Functions.ROSENBROCK;
import static org.adjoint4j.optim.Functions.filled;
import static org.adjoint4j.optim.ResumeTest.SELDOM;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32C;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.lifecycle.AfterProperty;
import net.jqwik.api.lifecycle.BeforeProperty;
import org.adjoint4j.Objective;

/**
 * The format, and the reader on files that are not what they should be. The fixtures are of format 1, and must never be
 * written again: each is 20 steps on Rosenbrock's function of 6 variables, from -1.2.
 */
class SavedFileTest {
    private static final Minimizer LBFGS = Optim.minimizer().solver(Solver.lbfgs());
    private static final long MOST_BYTES = 2 << 20;

    private Path file;
    private byte[] good;

    @BeforeProperty
    void load() throws IOException {
        file = Files.createTempFile("run", ".state");
        good = fixture("lbfgs");
        Files.write(file, good);
        // Loads the classes, which would count as allocation.
        LBFGS.resumeFrom(file).minimize(ROSENBROCK, new double[6]);
        assertThat(catchThrowable(() -> Optim.savedPoint(file.getParent()))).isNotNull();
    }

    @AfterProperty
    void delete() throws IOException {
        Files.delete(file);
    }

    private static byte[] fixture(String solver) throws IOException {
        try (InputStream in = SavedFileTest.class.getResourceAsStream("format-1-" + solver + ".state")) {
            return in.readAllBytes();
        }
    }

    private static ByteBuffer view(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** Sets the three checksums as the manual describes them. */
    private static byte[] sealed(byte[] bytes) {
        for (int[] range : new int[][] {{0, 12}, {16, 60}, {0, bytes.length - 4}}) {
            CRC32C sum = new CRC32C();
            sum.update(bytes, range[0], range[1] - range[0]);
            view(bytes).putInt(range[1], (int) sum.getValue());
        }
        return bytes;
    }

    /** A second reader, written from the manual. Returns where the elements of each field begin. */
    private static Map<String, Integer> offsets(byte[] bytes) {
        Map<String, Integer> offsets = new LinkedHashMap<>();
        for (ByteBuffer in = view(bytes).position(64); in.remaining() > 4; ) {
            int width = Map.of('D', 8, 'L', 8, 'F', 4, 'T', 1).get((char) in.get());
            byte[] name = new byte[in.get()];
            long count = in.get(name).getLong();
            assertThat(offsets.put(new String(name, US_ASCII), in.position())).isNull();
            in.position(in.position() + (int) count * width);
        }
        return offsets;
    }

    private Throwable resume(byte[] bytes, Minimizer minimizer, Objective f, int n) throws IOException {
        Files.write(file, bytes);
        Throwable[] thrown = new Throwable[1];
        assertThat(Allocation.of(() -> thrown[0] =
                        catchThrowable(() -> minimizer.resumeFrom(file).minimize(f, new double[n]))))
                .isLessThan(MOST_BYTES);
        return thrown[0];
    }

    private String refusal(byte[] bytes, Minimizer minimizer, Objective f, int n) throws IOException {
        Throwable thrown = resume(bytes, minimizer.saveTo(file, SELDOM), f, n);
        assertThat(thrown).isInstanceOf(IllegalArgumentException.class).hasMessageStartingWith(file + " is ");
        assertThat(file).hasBinaryContent(bytes);
        return thrown.getMessage();
    }

    private String refusal(byte[] bytes) throws IOException {
        Functions.Recorded f = new Functions.Recorded(ROSENBROCK);
        String message = refusal(bytes, LBFGS, f, 6);
        assertThat(f.points).isEmpty();
        return message;
    }

    @Example
    void filesOfFormat1Resume() throws IOException {
        for (String solver : List.of("lbfgs", "m1qn3.b2", "auto", "trust-cg")) {
            Files.write(file, fixture(solver));
            double saved = ROSENBROCK.value(Optim.savedPoint(file));
            Result result = Optim.minimizer()
                    .solver(Solver.named(solver))
                    .resumeFrom(file)
                    .minimize(ROSENBROCK, new double[6]);
            assertThat(result.history().get(0).value()).isEqualTo(ROSENBROCK.value(filled(6, -1.2)));
            assertThat(result.history().get(20).value()).isEqualTo(saved);
            assertThat(result.converged()).isTrue();
            assertThat(result.gradient()).containsExactly(new double[6], within(1e-6));
        }
        Files.write(file, good);
        assertThat(LBFGS.warmStart(file).minimize(ROSENBROCK, new double[6]).converged())
                .isTrue();
    }

    @Example
    void aNewFileIsLaidOutAsTheManualSays() throws IOException {
        Files.delete(file);
        Result result = LBFGS.maxIterations(20).saveTo(file, SELDOM).minimize(ROSENBROCK, filled(6, -1.2));
        byte[] bytes = Files.readAllBytes(file);
        ByteBuffer in = view(bytes);
        assertThat(new String(bytes, 0, 8, US_ASCII)).isEqualTo("ADJ4JRUN");
        assertThat(in.getInt(8)).isEqualTo(1);
        assertThat(in.getLong(16)).isEqualTo(bytes.length);
        assertThat(in.getInt(24)).isEqualTo(6);
        assertThat(new String(bytes, 28, 32, US_ASCII)).isEqualTo("lbfgs" + "\0".repeat(27));
        assertThat(sealed(bytes.clone())).isEqualTo(bytes);

        Map<String, Integer> at = offsets(bytes);
        assertThat(at.keySet()).containsAll(offsets(good).keySet());
        assertThat(in.getLong(at.get("iterations"))).isEqualTo(20);
        assertThat(in.getLong(at.get("evaluations"))).isEqualTo(result.evaluations());
        assertThat(in.getLong(at.get("memory.pairs"))).isEqualTo(10);
        assertThat(in.getDouble(at.get("current.f"))).isEqualTo(result.value());
        assertThat(in.getDouble(at.get("current.x") + 40)).isEqualTo(result.point()[5]);
        assertThat(in.getDouble(at.get("current.g") + 40)).isEqualTo(result.gradient()[5]);
        assertThat(in.getDouble(at.get("history") + 8 * (5 * 20 + 1))).isEqualTo(result.value());
    }

    @Example
    void aFileForAnotherProblemSaysWhatDiffers() throws IOException {
        assertThat(refusal(good, LBFGS, ROSENBROCK, 7)).contains("another n", "6 variables", "has 7");
        assertThat(refusal(good, Optim.minimizer(), ROSENBROCK, 6)).contains("another solver: lbfgs, not auto");
        assertThat(refusal(good, LBFGS, Functions.affine(1.001, 0, ROSENBROCK), 6))
                .contains("another function", "Optim.savedPoint");
        Minimizer boxed = LBFGS.bounds(filled(6, -9), filled(6, 9));
        Minimizer weighted = LBFGS.innerProduct(InnerProduct.diagonal(filled(6, 2)));
        assertThat(refusal(good, boxed, ROSENBROCK, 6)).contains("other bounds");
        assertThat(refusal(good, weighted, ROSENBROCK, 6)).contains("without an inner product");

        assertThat(refusal(savedBy(boxed), LBFGS.bounds(filled(6, -9), filled(6, 8)), ROSENBROCK, 6))
                .contains("other bounds");
        assertThat(refusal(savedBy(weighted), LBFGS.innerProduct(InnerProduct.diagonal(filled(6, 3))), ROSENBROCK, 6))
                .contains("another inner product");
    }

    private byte[] savedBy(Minimizer minimizer) throws IOException {
        Files.delete(file);
        minimizer.maxIterations(5).saveTo(file, SELDOM).minimize(ROSENBROCK, filled(6, -1.2));
        return Files.readAllBytes(file);
    }

    @Example
    void everyPrefixIsCutShort() throws IOException {
        for (int length = 0; length < good.length; length += length < 100 ? 1 : 7) {
            assertThat(refusal(Arrays.copyOf(good, length))).contains("cut short");
        }
        assertThat(refusal(Arrays.copyOf(good, good.length + 1))).contains("damaged");
    }

    @Property(seed = "1", tries = 600)
    void anyChangedByteIsDamage(
            @ForAll boolean inHeader,
            @ForAll @IntRange(max = 1 << 20) int place,
            @ForAll @IntRange(min = 1, max = 255) int bits)
            throws IOException {
        byte[] bytes = good.clone();
        bytes[place % (inHeader ? 64 : bytes.length)] ^= (byte) bits;
        assertThat(refusal(bytes)).contains("damaged");
    }

    @Property(seed = "2", tries = 200)
    void anyOtherFileIsRefused(@ForAll @Size(max = 300) byte[] noise, @ForAll @IntRange(max = 80) int kept)
            throws IOException {
        byte[] bytes = Arrays.copyOf(good, kept + noise.length);
        System.arraycopy(noise, 0, bytes, kept, noise.length);
        assertThat(refusal(bytes)).containsAnyOf("damaged", "cut short");
    }

    @Property(seed = "3", tries = 50)
    void aNewerVersionIsToldWhateverFollows(
            @ForAll @IntRange(min = 2) int version, @ForAll @IntRange(min = 16, max = 200) int length)
            throws IOException {
        byte[] bytes = good.clone();
        view(bytes).putInt(8, version).putLong(16, -1);
        assertThat(refusal(Arrays.copyOf(sealed(bytes), length))).contains("newer version", "format " + version);
    }

    /** A faulty writer could put any number anywhere, under a right checksum. */
    @Property(seed = "4", tries = 700)
    void nonsenseWithARightChecksumIsRefusedOrHarmless(
            @ForAll boolean auto,
            @ForAll @IntRange(max = 1000) int field,
            @ForAll @IntRange(max = 2) int part,
            @ForAll long value)
            throws IOException {
        byte[] bytes = auto ? fixture("auto") : good.clone();
        List<Integer> offsets = List.copyOf(offsets(bytes).values());
        int place = offsets.get(field % offsets.size()) - 8 * part; // a value, a count, or a name
        view(bytes).putLong(Math.min(place, bytes.length - 12), value);
        Minimizer minimizer =
                (auto ? Optim.minimizer() : LBFGS).maxIterations(25).maxEvaluations(200);
        Throwable thrown = resume(sealed(bytes), minimizer, ROSENBROCK, 6);
        if (thrown != null) {
            assertThat(thrown).isInstanceOf(IllegalArgumentException.class).hasMessageStartingWith(file + " is ");
        }
    }

    @Example
    void aHugeClaimAllocatesNothing() throws IOException {
        byte[] pairs = good.clone();
        view(pairs).putLong(offsets(good).get("memory.pairs"), Integer.MAX_VALUE);
        Minimizer roomy = LBFGS.solver(Solver.lbfgs().memory(Integer.MAX_VALUE));
        assertThat(refusal(sealed(pairs), roomy, ROSENBROCK, 6)).contains("damaged");

        byte[] variables = good.clone();
        view(variables).putInt(24, Integer.MAX_VALUE - 8);
        Files.write(file, sealed(variables));
        assertThat(catchThrowable(() -> Optim.savedPoint(file))).hasMessageContaining("damaged");
    }
}
