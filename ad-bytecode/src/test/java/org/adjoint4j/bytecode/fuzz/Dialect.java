package org.adjoint4j.bytecode.fuzz;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The two ways to print a program: over doubles, and over {@link Dual} numbers. They differ only in their types and in
 * what {@code @operation(arguments)} stands for, so javac gives both the same control flow, aliases and exceptions.
 */
enum Dialect {
    PLAIN("Program"),
    DUAL("Truth");

    /** Name, plain form, dual form. The dual form defaults to the method of Dual, and the plain to that of Math. */
    private static final Map<String, List<String>> OPERATIONS = table("""
            add          | (#0 + #1)
            sub          | (#0 - #1)
            mul          | (#0 * #1)
            div          | (#0 / #1)
            rem          | (#0 % #1)
            neg          | (- #0)
            lt           | (#0 < #1)  | (#0.primal() < #1.primal())
            le           | (#0 <= #1) | (#0.primal() <= #1.primal())
            gt           | (#0 > #1)  | (#0.primal() > #1.primal())
            ge           | (#0 >= #1) | (#0.primal() >= #1.primal())
            eq           | (#0 == #1) | (#0.primal() == #1.primal())
            ne           | (#0 != #1) | (#0.primal() != #1.primal())
            addTo        | #0 += #1   | #0 = Dual.add(#0, #1)
            subtractFrom | #0 -= #1   | #0 = Dual.sub(#0, #1)
            multiplyBy   | #0 *= #1   | #0 = Dual.mul(#0, #1)
            divideBy     | #0 /= #1   | #0 = Dual.div(#0, #1)
            addToFloat   | #0 += #1   | #0 = Dual.toFloat(Dual.add(#0, #1))
            num          | #0                  | Dual.of(#0)
            widenInt     | ((double) #0)       | Dual.of(#0)
            widen        | ((double) #0)       | (#0)
            box          | ((Double) (#0))     | (#0)
            toInt        | ((int) #0)          | ((int) #0.primal())
            toFloat      | ((float) #0)
            inFloat      | #0                  | Dual.toFloat(#0)
            printable    | #0                  | #0.primal()
            hold         | Ad.constant(#0)
            zeros        | (new double[#0])    | DualArrays.zeros(#0)
            floats       | (new float[#0])     | DualArrays.zeros(#0)
            grid         | (new double[#0][#1]) | DualArrays.grid(#0, #1)
            copyOf       | Arrays.copyOf(#0, #1) | DualArrays.copyOf(#0, #1)
            checkpoint   | Checkpoint.loop(#0, #1, #2, #3) | DualArrays.loop(#0, #2, #3)
            reference    | Math::#0            | Dual::#0
            chain        | #0.#1(#2)           | #0.<Dual>#1(#2)
            range        | IntStream.range(0, #0) | IntStream.range(0, #0).boxed()
            boxed        | #0.boxed()          | #0
            toArray      | #0.toArray()        | #0.toArray(Dual[]::new)
            total        | #0.sum()            | DualArrays.sum(#0.toList())
            average      | #0.average().orElse(0) | DualArrays.average(#0.toList())
            largest      | #0.max().orElse(0)  | #0.reduce(Dual::max).orElse(Dual.of(0))
            """);

    private static final Map<String, String> DUAL_WORDS = Map.of(
            "double", "Dual",
            "float", "Dual",
            "Double", "Dual",
            "ScalarFunction", "Dual.Function",
            "DoubleUnaryOperator", "Function<Dual, Dual>",
            "DoubleBinaryOperator", "BinaryOperator<Dual>",
            "DoubleStream", "Stream",
            "applyAsDouble", "apply",
            "mapToDouble", "map",
            "Program", "Truth");

    private static final Pattern WORD = Pattern.compile("\\w+");
    private static final Pattern ARGUMENT = Pattern.compile("#(\\d)");

    final String className;

    Dialect(String className) {
        this.className = className;
    }

    String print(Program program, String packageName) {
        String members = translate(program.text());
        if (this == DUAL) {
            members = WORD.matcher(members).replaceAll(word -> DUAL_WORDS.getOrDefault(word.group(), word.group()));
        }
        return "package " + packageName + ";\n"
                + "import java.util.*; import java.util.function.*; import java.util.stream.*; import "
                + (this == DUAL ? Dual.class.getPackageName() : "org.adjoint4j") + ".*;\n"
                + Layout.of("public class " + className + " { " + members + " }");
    }

    private String translate(String text) {
        StringBuilder out = new StringBuilder();
        int done = 0;
        for (int at = text.indexOf('@'); at >= 0; at = text.indexOf('@', done)) {
            out.append(text, done, at);
            int open = text.indexOf('(', at);
            List<String> arguments = new ArrayList<>();
            int start = open + 1;
            int depth = 0;
            done = open;
            do {
                char c = text.charAt(done++);
                // The commas of a type's arguments stand only in "<Integer, Double>", inside no bracket of their own.
                boolean separates = c == ',' && depth == 1 && !text.startsWith(" Double>", done);
                depth += "([{".indexOf(c) >= 0 ? 1 : ")]}".indexOf(c) >= 0 ? -1 : 0;
                if (separates || depth == 0) {
                    arguments.add(translate(text.substring(start, done - 1).strip()));
                    start = done;
                }
            } while (depth > 0);
            out.append(operation(text.substring(at + 1, open), arguments));
        }
        return out.append(text, done, text.length()).toString();
    }

    private String operation(String name, List<String> arguments) {
        List<String> forms = OPERATIONS.getOrDefault(name, List.of());
        int column = this == PLAIN ? 0 : 1;
        if (column >= forms.size()) {
            return (this == PLAIN ? "Math." : "Dual.") + name + "(" + String.join(", ", arguments) + ")";
        }
        return ARGUMENT.matcher(forms.get(column))
                .replaceAll(hole -> Matcher.quoteReplacement(arguments.get(Integer.parseInt(hole.group(1)))));
    }

    private static Map<String, List<String>> table(String rows) {
        Map<String, List<String>> table = new HashMap<>();
        rows.lines()
                .map(row -> List.of(row.split(" +\\| ", -1)))
                .forEach(cells -> table.put(cells.get(0), cells.subList(1, cells.size())));
        return table;
    }
}
