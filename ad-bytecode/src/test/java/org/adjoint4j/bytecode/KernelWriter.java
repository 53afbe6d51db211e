package org.adjoint4j.bytecode;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Writes a random numerical kernel: stencils, sums, searches and time loops over arrays that may be one and the same.
 * One seed gives the same program on doubles and on the tape.
 */
final class KernelWriter {
    static final String HELPERS = """
            static double[] zeros(double[] x) { return new double[x.length]; }
            static DoubleVar[] zeros(DoubleVar[] x) {
                DoubleVar[] z = new DoubleVar[x.length]; java.util.Arrays.fill(z, DoubleVar.constant(0)); return z; }
            """;

    private static final List<String> ARRAYS = List.of("a", "b", "c", "d");

    private final SplittableRandom random;
    private final boolean taped;
    private final String real;
    private List<String> counters = List.of();
    private int names;

    KernelWriter(long seed, boolean taped) {
        this.random = new SplittableRandom(seed);
        this.taped = taped;
        this.real = taped ? "DoubleVar" : "double";
    }

    /** A block that returns the result, given an array {@code x} of at least 8 elements. */
    String body() {
        String start = "int n = x.length; T[] a = x.clone(), b = zeros(x), c = %s, d = %s; T s = %s, p = x[1];"
                .formatted(
                        pick("zeros(x)", "x.clone()"),
                        pick("zeros(x)", "x.clone()", "n % 2 == 0 ? a : b", "n % 3 == 0 ? x : zeros(x)"),
                        number("0"));
        String end =
                pick("s", "s", call("sin", "s"), apply("+", "s", apply("*", "a[3]", "b[4]")), apply("*", "s", "p"));
        String body = start + block(3) + (random.nextBoolean() ? loop(true) : "") + "return " + end + ";";
        return "{" + body.replaceAll("\\bT\\b", real) + "}";
    }

    private String block(int depth) {
        return IntStream.rangeClosed(0, random.nextInt(3))
                .mapToObj(i -> statement(depth))
                .collect(Collectors.joining("\n"));
    }

    private String statement(int depth) {
        String name = "v" + names++;
        return switch (random.nextInt(depth > 0 ? 19 : 9)) {
            case 0, 1, 2 -> loop(false);
            case 3, 4 -> loop(true);
            case 5 -> "{ T[] t = %1$s; %1$s = %2$s; %2$s = t; }".formatted(pick("a", "c"), pick("b", "d"));
            case 6 ->
                "System.arraycopy(%s, %s, %s, %s, n - 1);"
                        .formatted(source(), pick("0", "1"), target(), pick("0", "1"));
            case 7 -> search(name);
            case 8 -> contraction(name);
            case 11 ->
                "{ T[] %s = zeros(x); %s %s }"
                        .formatted(
                                name,
                                over(() -> name + "[i] = " + call("sin", expression(1)) + ";"),
                                over(() -> target() + "[i] = " + apply("*", name + "[" + index() + "]", "x[i]") + ";"));
            case 12 ->
                "for (int %1$s = 0; %1$s < n %% 5; %1$s++) { %2$s }"
                        .formatted(name, inside(name, () -> contraction("v" + names++)));
            case 13, 14 -> elimination(name);
            case 9 -> "{ " + scratchTerms(name) + " }";
            case 10 -> "if (n % 5 > 1) { " + block(depth - 1) + " }";
            default ->
                "for (int %1$s = 0; %1$s < %2$s; %1$s++) { %3$s }"
                        .formatted(name, pick("3", "n % 4", "(n + 1) % 5"), inside(name, () -> block(depth - 1)));
        };
    }

    private String contraction(String name) {
        return "{ T %1$s = %2$s; %3$s %4$s = %5$s; }"
                .formatted(
                        name,
                        number("0"),
                        over(() -> name + " = " + apply("+", name, apply("*", element(), element())) + ";"),
                        pick("p", target() + "[" + fixedIndex() + "]"),
                        call("tanh", name));
    }

    /** Stores that just miss, or just hit, an element that each round reads. */
    private String elimination(String name) {
        String near = name + pick(" - 1", "", " + 1", " + 2");
        String row = target();
        String place = row + "[i" + pick("", "", " - 1", " + 1") + "]";
        String pivot = call("sin", pick(row, row, target()) + "[" + name + "]");
        return "{ int %s = 2 + n %% 3; for (int i = %s) { %s = %s; } }"
                .formatted(
                        name,
                        pick(
                                near + "; i < n - 1; i++",
                                "1; i < " + near + "; i++",
                                near + "; i > 0; i--",
                                "n - 2; i > " + near + "; i--"),
                        place,
                        apply("-", place, apply("*", pivot, "x[i]")));
    }

    private String scratchTerms(String name) {
        String scratch = pick("b", "c");
        return "for (int %1$s = 0; %1$s < 3; %1$s++) { %2$s }"
                .formatted(
                        name,
                        inside(
                                name,
                                () -> "for (int i = %s; i < n; i++) { %s[i] = %s; }"
                                                .formatted(
                                                        pick("0", "0", name),
                                                        scratch,
                                                        call("sin", apply("*", "x[i]", "x[" + name + "]")))
                                        + over(() -> "s = "
                                                + apply("+", "s", apply("*", scratch + "[" + index() + "]", element()))
                                                + ";")));
    }

    private String search(String name) {
        String term = expression(1);
        String update = random.nextBoolean()
                ? name + " = " + call(pick("max", "min"), name, term) + ";"
                : "T t = %s; if (%s) { %s = t; }"
                        .formatted(term, taped ? "t.greaterThan(" + name + ")" : "t > " + name, name);
        return "{ T %s = %s; %s p = %s; }".formatted(name, pick("p", "x[0]", number("-9")), over(() -> update), name);
    }

    private String loop(boolean sum) {
        return over(() -> {
            if (sum) {
                return "s = " + apply(pick("+", "-"), "s", apply("*", element(), expression(2))) + ";";
            }
            StringBuilder stores = new StringBuilder();
            do {
                String place = target() + "[" + pick("i", "i", index()) + "]";
                String term = apply("*", number("0.3"), apply("*", element(), call("sin", expression(1))));
                stores.append(place)
                        .append(" = ")
                        .append(
                                switch (random.nextInt(3)) {
                                    case 0 -> apply("+", place, term);
                                    case 1 -> call("tanh", expression(2));
                                    default ->
                                        apply("*", number("0.5"), apply("-", element(), apply("*", element(), "x[i]")));
                                })
                        .append(";");
            } while (random.nextInt(4) == 0);
            return stores.toString();
        });
    }

    private String over(Supplier<String> body) {
        String first = pick("2", "2", "2 + " + fixedIndex(), "n - 2");
        return pick(
                        "for (int i = " + first + "; i < n - 2; i++)",
                        "for (int i = 2; i + 2 < n; i++)",
                        "for (int i = 2; i < n - 2; i++)",
                        "for (int i = n - 3; i >= " + first + "; i--)",
                        "for (int i = 2; i < n - 2; i += 2)")
                + " { " + body.get() + " }";
    }

    private String inside(String counter, Supplier<String> body) {
        List<String> around = counters;
        counters = Stream.concat(around.stream(), Stream.of(counter)).toList();
        String text = body.get();
        counters = around;
        return text;
    }

    private String expression(int depth) {
        return switch (random.nextInt(depth > 0 ? 12 : 4)) {
            case 0, 1, 2 -> element();
            case 3 -> pick("p", number("1.5"), number("-2"), number("i"));
            case 4, 5, 6, 7, 8 -> apply(pick("+", "-", "*", "*"), expression(depth - 1), expression(depth - 1));
            case 9 -> apply("/", expression(depth - 1), call("sqrt", apply("+", number("2"), call("cos", element()))));
            default -> call(pick("sin", "abs", "tanh"), expression(depth - 1));
        };
    }

    private String element() {
        return source() + "[" + index() + "]";
    }

    private String index() {
        return pick(
                "i",
                "i",
                "i",
                "i + 1",
                "i - 1",
                "i - 2",
                "i + 2",
                "n - 1 - i",
                "i / 2",
                fixedIndex(),
                "i - 2 + " + fixedIndex());
    }

    private String fixedIndex() {
        return counters.isEmpty() ? pick("0", "3") : counters.get(random.nextInt(counters.size()));
    }

    private String source() {
        return random.nextInt(3) == 0 ? "x" : target();
    }

    private String target() {
        return ARRAYS.get(Math.min(random.nextInt(4), random.nextInt(4)));
    }

    private String number(String value) {
        return taped ? "DoubleVar.constant(" + value + ")" : "((double) " + value + ")";
    }

    private String apply(String operator, String a, String b) {
        return taped
                ? call(
                        Map.of("+", "plus", "-", "minus", "*", "times", "/", "div")
                                .get(operator),
                        a,
                        b)
                : "(" + a + " " + operator + " " + b + ")";
    }

    private String call(String name, String first, String... others) {
        return taped
                ? first + "." + name + "(" + String.join(", ", others) + ")"
                : "Math." + name + "(" + first
                        + Arrays.stream(others).map(other -> ", " + other).collect(Collectors.joining()) + ")";
    }

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
