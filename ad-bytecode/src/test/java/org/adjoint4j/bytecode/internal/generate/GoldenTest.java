package org.adjoint4j.bytecode.internal.generate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adjoint4j.Objective;
import org.adjoint4j.ScalarFunction;
import org.adjoint4j.bytecode.internal.pass.Pass;
import org.adjoint4j.internal.structure.TracedElements;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Java source in, IR text out. For each pass a file in src/test/golden holds a function, then the pass's remarks and the
 * IR after its first run. With {@code -Dgolden.update=true} the files take the new text, to be read as a diff.
 */
class GoldenTest {
    private static final double[] X = {0.3, 0.9, -0.4, 0.7, 0.2, 0.6};
    private static final double[] V = {0.5, -1, 0.25, 2, -0.75, 1.5};
    private static final Map<Pass, ScalarFunction> FUNCTIONS = new EnumMap<>(Pass.class);

    @TempDir
    static Path classes;

    @BeforeAll
    static void compile() throws Exception {
        List<String> sources = new ArrayList<>();
        for (Pass pass : Pass.values()) {
            sources.add(sourceOf(pass));
        }
        Iterator<ScalarFunction> functions = Sources.compile(sources, classes).iterator();
        Arrays.stream(Pass.values()).forEach(pass -> FUNCTIONS.put(pass, functions.next()));
    }

    private static Path fileOf(Pass pass) {
        return Path.of("src", "test", "golden", pass + ".txt");
    }

    private static String sourceOf(Pass pass) throws IOException {
        String text = Files.readString(fileOf(pass));
        return text.substring(0, text.indexOf("== " + pass));
    }

    private static String dumpOf(Pass pass, Set<Pass> off) {
        Switched f = new Switched(FUNCTIONS.get(pass), off, Set.of(pass));
        switch (pass) {
            case TANGENT -> f.hessianVectorProduct(X, V, new double[X.length]);
            case TRACING -> TracedElements.structure(f, new GeneratedTracer(f.generator), X);
            case THREADS, VECTORS -> f.parallelGradient(X);
            default -> f.gradient(X);
        }
        // The mask that rounds a count down to whole vectors depends on the processor.
        return f.dumps.get(0).replaceAll("(= and \\S+ -)\\d+", "$1LANES");
    }

    @ParameterizedTest
    @EnumSource
    void thePassWritesItsGoldenText(Pass pass) throws IOException {
        String text = sourceOf(pass) + dumpOf(pass, Set.of());
        if (Boolean.getBoolean("golden.update")) {
            Files.writeString(fileOf(pass), text);
        }
        assertThat(text).isEqualToNormalizingNewlines(Files.readString(fileOf(pass)));
    }

    static Stream<Pass> optimisations() {
        return Arrays.stream(Pass.values()).filter(Pass::isOptional);
    }

    @ParameterizedTest
    @MethodSource("optimisations")
    void switchedOffThePassWritesOtherCode(Pass pass) {
        assertThat(codeIn(dumpOf(pass, Set.of(pass)))).isNotEqualTo(codeIn(dumpOf(pass, Set.of())));
    }

    /** Without the remarks, which a pass could make and yet do nothing. */
    private static String codeIn(String dump) {
        return dump.replaceAll("(?m)^Example\\.java:.*\n", "");
    }

    @ParameterizedTest
    @EnumSource
    void derivativesAgreeWithDifferencesWhicheverPassIsOff(Pass example) {
        ScalarFunction f = FUNCTIONS.get(example);
        Switched usual = new Switched(f, Set.of(), Set.of());
        double[] gradient = usual.gradient(X);
        double[] product = productOf(usual);
        double step = 1e-6;
        double[] ahead = IntStream.range(0, X.length)
                .mapToDouble(i -> X[i] + step * V[i])
                .toArray();
        double[] behind = IntStream.range(0, X.length)
                .mapToDouble(i -> X[i] - step * V[i])
                .toArray();
        assertThat(IntStream.range(0, X.length)
                        .mapToDouble(i -> gradient[i] * V[i])
                        .sum())
                .isCloseTo((usual.value(ahead) - usual.value(behind)) / (2 * step), within(1e-6));
        double[] further = usual.gradient(ahead);
        double[] nearer = usual.gradient(behind);
        assertThat(product)
                .containsExactly(
                        IntStream.range(0, X.length)
                                .mapToDouble(i -> (further[i] - nearer[i]) / (2 * step))
                                .toArray(),
                        within(1e-5));

        Stream.concat(optimisations().map(Set::of), Stream.of(optimisations().collect(Collectors.toSet())))
                .forEach(off -> {
                    Switched plainer = new Switched(f, off, Set.of());
                    double[] other = new double[X.length];
                    assertThat(plainer.valueAndGradient(X, other))
                            .as("without %s", off)
                            .isEqualTo(usual.value(X));
                    assertThat(other).as("without %s", off).containsExactly(gradient, within(1e-12));
                    assertThat(productOf(plainer)).as("without %s", off).containsExactly(product, within(1e-11));
                    if (off.contains(Pass.THREADS) || off.contains(Pass.VECTORS)) {
                        assertThat(plainer.parallelGradient(X))
                                .as("without %s", off)
                                .containsExactly(gradient, within(1e-12));
                    }
                });
    }

    private static double[] productOf(Objective f) {
        double[] product = new double[X.length];
        f.hessianVectorProduct(X, V, product);
        return product;
    }

    /** The page quotes a function and then dumps of it, each in a block that begins as the dump does, with "..." for what it omits. */
    @Test
    void theArchitecturePageShowsWhatThePassesWrite(@TempDir Path folder) throws Exception {
        List<String> blocks = Pattern.compile("(?s)```\\w*\n(.*?)```")
                .matcher(Files.readString(Path.of("..", "docs", "architecture.md"))
                        .replace("\r", ""))
                .results()
                .map(block -> block.group(1))
                .toList();
        String source = blocks.stream()
                .filter(block -> block.startsWith("static double f("))
                .findFirst()
                .orElseThrow();
        Switched f = new Switched(Sources.compile(List.of(source), folder).get(0), Set.of(), Set.of(Pass.values()));
        f.gradient(X);
        productOf(f);
        assertThat(blocks.stream().filter(block -> block.startsWith("== ")))
                .hasSizeGreaterThan(4)
                .allSatisfy(block -> {
                    String pattern = Arrays.stream(block.split(" *\\.\\.\\.\n", -1))
                            .map(Pattern::quote)
                            .collect(Collectors.joining("(?s:.*)"));
                    assertThat(f.dumps).anyMatch(dump -> dump.matches(pattern));
                });
    }
}
