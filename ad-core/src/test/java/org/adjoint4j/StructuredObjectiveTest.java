package org.adjoint4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The structure and the Hessians of taped and of stated objectives. */
class StructuredObjectiveTest {
    private static final StructuredObjective CHAIN = Tape.objective(u -> {
        DoubleVar[] terms = new DoubleVar[u.length - 1];
        Arrays.setAll(terms, i -> u[i + 1].minus(u[i]).div(2).cosh().minus(u[i].times(3)));
        return DoubleVar.sum(terms).times(4).plus(1);
    });

    /** Terms of every kind of operation, on random variables. */
    private static StructuredObjective random(long seed, int terms) {
        return Tape.objective(x -> {
            SplittableRandom random = new SplittableRandom(seed);
            DoubleVar sum = DoubleVar.constant(0);
            for (int k = 0; k < terms; k++) {
                DoubleVar a = x[random.nextInt(4) == 0 ? 0 : random.nextInt(x.length)];
                DoubleVar b = x[random.nextInt(x.length)];
                DoubleVar c = x[random.nextInt(x.length)];
                sum = sum.minus(
                        switch (random.nextInt(7)) {
                            case 0 -> a.times(b.plus(c));
                            case 1 -> a.minus(c).div(b.plus(3));
                            case 2 -> a.plus(b.sin()).minus(c.times(2)).pow(2);
                            case 3 -> a.max(b.times(c)).abs();
                            case 4 -> a.fma(b, c).toRadians();
                            case 5 ->
                                DoubleVar.dot(new DoubleVar[] {a, b, c}, new double[] {1, -2, 3})
                                        .hypot(a.exp());
                            default ->
                                a.minus(b).times(b.minus(c)).times(c.minus(a)).times(a.plus(b));
                        });
            }
            return sum;
        });
    }

    @Property(tries = 200, seed = "6")
    void elementsAndHessiansAgreeWithTheTape(
            @ForAll long seed, @ForAll @IntRange(min = 1, max = 150) int n, @ForAll @IntRange(max = 200) int terms) {
        StructuredObjective f = random(seed, terms);
        ElementGradients elements = f.elementGradients(Long.MAX_VALUE);
        SplittableRandom random = new SplittableRandom(~seed);
        double[] x = random.doubles(n, -1, 1).toArray();
        double[] gradient = new double[n];
        elements.evaluate(new double[n], gradient);
        assertThat(elements.evaluate(x, gradient)).isEqualTo(f.value(x));
        assertThat(gradient).containsExactly(f.gradient(x), within(1e-11));

        SparseHessian hessian = f.hessian(x);
        double[] v = random.doubles(n, -1, 1).toArray();
        double[] product = new double[n];
        f.hessianVectorProduct(x, v, product);
        assertThat(hessian.times(v)).containsExactly(product, within(1e-10));

        boolean[][] shared = new boolean[n][n];
        for (int e = 0; e < elements.structure().elements(); e++) {
            int[] variables = elements.structure().variables(e);
            Arrays.stream(variables).forEach(i -> Arrays.stream(variables).forEach(j -> shared[i][j] = true));
        }
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                if (hessian.get(i, j) != hessian.get(j, i) || (!shared[i][j] && Math.abs(hessian.get(i, j)) > 1e-12)) {
                    throw new AssertionError("entry " + i + ", " + j + " is lopsided or outside the elements");
                }
            }
        }
    }

    @Test
    void summarizesTheTapesElements() {
        assertThat(CHAIN.structure(new double[2001]).toString()).isEqualTo("""
                f of 2,001 variables = linear part + 2,000 elements
                    elements  variables  internal variables
                       2,000          2                   1""");
    }

    @Test
    void aTapeThatIsTooLongRunsToItsEnd() {
        assertThatThrownBy(() -> CHAIN.elementGradients(5).evaluate(new double[100], new double[100]))
                .isInstanceOf(TapeOverflowException.class);
    }

    @Test
    void drawsThePattern(@TempDir Path folder) throws IOException, DataFormatException {
        Path file = folder.resolve("pattern.png");
        CHAIN.structure(new double[8]).savePattern(file);
        ByteBuffer png = ByteBuffer.wrap(Files.readAllBytes(file));
        assertThat(png.getInt(16)).isEqualTo(512);
        Inflater inflater = new Inflater();
        inflater.setInput(png.array(), 41, png.getInt(33));
        byte[] pixels = new byte[512 * 513];
        assertThat(inflater.inflate(pixels)).isEqualTo(pixels.length);
        inflater.end();
        for (int row = 0; row < 8; row++) {
            for (int column = 0; column < 8; column++) {
                assertThat(pixels[513 * 64 * row + 1 + 64 * column] == 0).isEqualTo(Math.abs(row - column) <= 1);
            }
        }
    }

    @Test
    void aStatedSumIsTheSameFunction() {
        Objective spring = Tape.objective(d -> d[0].cosh().times(4));
        ElementSum sum = new ElementSum(9).add(Tape.objective(none -> DoubleVar.constant(1)));
        for (int i = 0; i < 8; i++) {
            sum.add(spring, new int[] {i + 1, i}, new double[][] {{0.5, -0.5}}).addLinear(i, -12);
        }
        StructuredObjective stated = sum.build();
        double[] x = new SplittableRandom(1).doubles(9).toArray();
        assertThat(stated.value(x)).isCloseTo(CHAIN.value(x), within(1e-13));
        assertThat(stated.gradient(x)).containsExactly(CHAIN.gradient(x), within(1e-13));
        assertThat(stated.hessian(x).columns()).isEqualTo(CHAIN.hessian(x).columns());
        assertThat(stated.hessian(x).values()).containsExactly(CHAIN.hessian(x).values(), within(1e-13));
        assertThat(stated.structure(x).variables(3)).containsExactly(2, 3);
        assertThat(stated.structure(x).internalVariables(3)).isDeepEqualTo(new double[][] {{-0.5, 0.5}});
    }

    @Test
    void anElementSeesItsVariablesInTheOrderStated() {
        Objective f =
                new ElementSum(3).add(Tape.objective(a -> a[0].div(a[1])), 2, 0).build();
        assertThat(f.gradient(new double[] {2, 7, 8})).containsExactly(-2, 0, 0.5);
    }

    @Test
    void refusesElementsThatDoNotFit() {
        ElementSum sum = new ElementSum(3);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> sum.add(CHAIN, 0, 3))
                .withMessageContaining("variable 3");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> sum.add(CHAIN, 1, 1))
                .withMessageContaining("twice");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> sum.add(CHAIN, new int[] {0, 1}, new double[][] {{1}}))
                .withMessageContaining("needs 2 finite weights");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> sum.build().value(new double[4]))
                .withMessageContaining("stated for 3");
    }
}
