package org.adjoint4j.bytecode.language;

import static org.adjoint4j.bytecode.Differences.check;
import static org.adjoint4j.bytecode.Differences.point;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.FutureTask;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adjoint4j.ScalarFunction;
import org.adjoint4j.bytecode.Adjoint;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Deep recursion, long loops and large methods. */
class LimitsTest {
    record Chain(double weight, Chain next) {
        double value() {
            return next == null ? weight : weight + 0.999 * Math.sin(next.value());
        }
    }

    @TempDir
    Path folder;

    private static double descend(double[] x, int depth) {
        return depth == 0 ? x[0] : Math.sin(descend(x, depth - 1)) * 0.999 + x[depth % x.length] / depth;
    }

    /** Compiles a class whose function has the given body, beside the given members. */
    private ScalarFunction compile(String body, String members) throws Exception {
        Path source = Files.writeString(
                folder.resolve("Large.java"),
                "public class Large implements java.util.function.ToDoubleFunction<double[]> {\npublic double applyAsDouble(double[] x) {\n"
                        + body + "}\n" + members + "}");
        ClassFilesTest.javac("-d", folder.toString(), source.toString());
        @SuppressWarnings("unchecked") // as declared above
        ToDoubleFunction<double[]> f = (ToDoubleFunction<double[]>)
                new URLClassLoader(new URL[] {folder.toUri().toURL()})
                        .loadClass("Large")
                        .getConstructor()
                        .newInstance();
        return f::applyAsDouble;
    }

    private static String lines(int count, IntFunction<String> line) {
        return IntStream.range(0, count).mapToObj(line).collect(Collectors.joining("\n", "", "\n"));
    }

    private static void onTheDefaultStack(Runnable test) throws Exception {
        FutureTask<Void> task = new FutureTask<>(test, null);
        new Thread(task).start();
        task.get();
    }

    @Test
    void recursionThousandsOfCallsDeep() throws Exception {
        onTheDefaultStack(() -> check(x -> descend(x, 4000)));
    }

    @Test
    void aLinkedStructureThousandsOfObjectsDeep() throws Exception {
        onTheDefaultStack(() -> check(x -> {
            Chain chain = null;
            for (int i = 0; i < 4000; i++) {
                chain = new Chain(x[i % 6] / 9, chain);
            }
            return chain.value();
        }));
    }

    @Test
    void endlessRecursionOverflowsAsInAPlainCall() {
        assertThatThrownBy(() -> Adjoint.of(x -> descend(x, Integer.MAX_VALUE)).gradient(point()))
                .isInstanceOf(StackOverflowError.class);
    }

    @Test
    void millionsOfStepsOnObjects() {
        int steps = 2_000_000;
        Adjoint adjoint = Adjoint.of(x -> Stream.iterate(new Vec(x[0], 0), p -> p.times(1 + x[1] / steps))
                .skip(steps)
                .findFirst()
                .orElseThrow()
                .x());
        double growth = Math.pow(1 + 0.5 / steps, steps);
        assertThat(adjoint.gradient(new double[] {3, 0.5}))
                .containsExactly(new double[] {growth, 3 * growth / (1 + 0.5 / steps)}, within(1e-8));
    }

    @Test
    void aMethodNearTheJvmsLimit() throws Exception {
        ScalarFunction f = compile(
                "double s = 0, t = 1;\n"
                        + lines(
                                1500,
                                i -> "s = Math.sin(s) * 0.5 + t * x[%d]; if (x[%d] > 0) t = Math.cos(t + s);"
                                        .formatted(i % 6, i % 5))
                        + "return s;",
                "");
        assertThat(Files.size(folder.resolve("Large.class"))).isGreaterThan(55_000);
        check(f);
    }

    @Test
    void aLongSwitchAndManyExits() throws Exception {
        check(compile(
                "double s = x[0];\nfor (int i = 0; i < 600; i += 7) { switch (i) {\n"
                        + lines(600, i -> "case %d: s = Math.sin(s + x[%d]); break;".formatted(i, i % 6)) + "} }\n"
                        + lines(600, i -> "if (x[2] * 270.3 < %d) return s * x[%d];".formatted(i, i % 6)) + "return 0;",
                ""));
    }

    @Test
    void aLongChainOfMethods() throws Exception {
        check(compile(
                "return m0(x, x[0]);",
                lines(
                                600,
                                i ->
                                        "static double m%d(double[] x, double s) { return 0.999 * m%d(x, Math.sin(s + x[%d])) + s; }"
                                                .formatted(i, i + 1, i % 6))
                        + "static double m600(double[] x, double s) { return s; }"));
    }

    @Test
    void callsThatDoubleAtEachLevel() throws Exception {
        check(compile(
                "return m0(x[0]) * x[1];",
                lines(
                                24,
                                i ->
                                        "static double m%d(double s) { return s > 0 ? m%d(s - 0.37) : Math.sin(m%d(0.9 - s)); }"
                                                .formatted(i, i + 1, i + 1))
                        + "static double m24(double s) { return s; }"));
    }

    /** A method in which each of 4000 reads may find any of 4000 objects, which is too much to follow. */
    private static String aFramework() {
        return "static Object kept; static int setting(int n) {"
                + "kept = new Object();".repeat(4000)
                + "return look(n); } static int look(int n) {"
                + "kept = kept;".repeat(4000)
                + "return n; }";
    }

    @Test
    void aPassiveCallThatLeadsIntoAFramework() throws Exception {
        check(compile("return x[0] * x[1] * setting(x.length);", aFramework()));
    }

    @Test
    void anErrorThatIsWordedByAFramework() throws Exception {
        check(
                compile(
                        "if (x[0] > 99) throw complain(x); return x[0] * x[1];",
                        aFramework()
                                + "static Error complain(double[] x) { return new Error(x[0] + \": \" + setting((int) x[0])); }"));
    }
}
