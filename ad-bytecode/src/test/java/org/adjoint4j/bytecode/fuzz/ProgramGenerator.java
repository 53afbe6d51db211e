package org.adjoint4j.bytecode.fuzz;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.adjoint4j.bytecode.fuzz.Grammar.Production;
import org.adjoint4j.bytecode.fuzz.Program.Part;
import org.adjoint4j.bytecode.fuzz.Scope.Variable;

/** Makes a random program from a seed. Its loops and recursion end by construction. */
final class ProgramGenerator {
    private final SplittableRandom random;
    private final Set<Feature> features = EnumSet.of(Feature.BASICS);
    private final Grammar grammar;
    private final Expander expander;
    private final List<Part> parts = new ArrayList<>();
    private final Scope globals = new Scope();

    private ProgramGenerator(long seed, Set<Feature> allowed) {
        random = new SplittableRandom(seed).split();
        // Each program leaves many features out, so that the rest meet each other often.
        double share = random.nextDouble(0.3, 0.8);
        for (Feature feature : Feature.values()) {
            boolean wanted = random.nextDouble() < (feature == Feature.ARRAYS ? 0.8 : share);
            if (wanted && allowed.contains(feature)) {
                features.add(feature);
            }
        }
        grammar = new Grammar(features);
        expander = new Expander(random, grammar, 1 + random.nextInt(2));
    }

    static Program generate(long seed, Set<Feature> allowed) {
        return new ProgramGenerator(seed, allowed).program(seed);
    }

    private Program program(long seed) {
        for (Program.Role role : Program.Role.values()) {
            for (Grammar.Extra extra : grammar.extras(role.name())) {
                Scope scope = new Scope();
                scope.pure = true;
                parts.add(new Part(role, extra.name(), expander.expand(Sort.MEMBER, extra.template(), scope)));
            }
        }
        for (Grammar.Extra extra : grammar.extras("GLOBALS")) {
            expander.expand(Sort.STATEMENT, extra.template(), globals);
        }
        for (int i = features.contains(Feature.CALLS) ? 1 + random.nextInt(3) : 0; i > 0; i--) {
            addMethod("helper" + (char) ('A' + i), false);
        }
        if (features.contains(Feature.RECURSION)) {
            addMethod("recurse", true);
        }
        Scope scope = globals.copy();
        scope.nesting = 1 + random.nextInt(3);
        boolean written = features.contains(Feature.WRITES_TO_X);
        Variable x = new Variable("x", written ? Sort.ARRAY : Sort.VIEW, false, true);
        scope.variables.addAll(List.of(x, x));
        Node entry = expander.generate(Sort.ENTRY, scope, 1);
        return new Program(seed, random.nextInt(4) > 0, entry, parts);
    }

    /** Adds a static method, and a production that calls it from the code that is generated later. */
    private void addMethod(String name, boolean recursive) {
        List<Sort> sorts = Arrays.stream(Sort.values())
                .filter(sort -> sort.parameterType != null && sort.isAmong(features))
                .toList();
        List<Sort> parameters = new ArrayList<>(List.of(Sort.REAL));
        if (Sort.ARRAY.isAmong(features) && random.nextBoolean()) {
            parameters.addAll(random.nextBoolean() ? List.of(Sort.ARRAY) : List.of(Sort.ARRAY, Sort.ARRAY));
        }
        for (int i = random.nextInt(3); i > 0; i--) {
            parameters.add(expander.pick(sorts));
        }
        Scope scope = globals.copy();
        scope.nesting = random.nextInt(recursive ? 2 : 3);
        scope.result = expander.pick(List.of(Sort.REAL, Sort.REAL, Sort.STATEMENT, expander.pick(sorts)));
        boolean isVoid = scope.result == Sort.STATEMENT;
        String declarations = parameters.stream()
                .map(sort -> sort.parameterType + " $let:" + sort)
                .collect(Collectors.joining(", "));
        String arguments =
                parameters.stream().map(sort -> "$" + sort).collect(Collectors.joining(", ")) + (isVoid ? ");" : ")");
        String header = "static " + (isVoid ? "void" : scope.result.parameterType) + " " + name;
        String template = recursive
                ? header + "(int depth, " + declarations + ") { if (depth <= 0) { return $RESULT; } "
                        + "$const:INT:depth $BLOCK " + descent(name, scope.result, arguments) + " $BODY }"
                : header + "(" + declarations + ") { $BODY }";
        parts.add(new Part(Program.Role.MEMBER, name, expander.expand(Sort.MEMBER, template, scope)));
        // An INDEX has no side effects, so a method that returns one is called as an INT.
        Sort sort = scope.result == Sort.INDEX ? Sort.INT : scope.result;
        String call = "$effect " + name + (recursive ? "(<<1|2|3|$INDEX>>, " : "(") + arguments;
        grammar.productions.add(new Production(sort, false, sort == Sort.REAL ? 12 : 6, call));
        if (!isVoid) {
            grammar.productions.add(new Production(
                    Sort.STATEMENT, false, 5, sort.parameterType + " $let:" + sort + " = " + call + ";"));
        }
    }

    /** Returns one or two calls of a method by itself. */
    private String descent(String name, Sort result, String arguments) {
        String call = name + "(depth - 1, " + arguments;
        String statement =
                result == Sort.STATEMENT ? call : result.parameterType + " $let:" + result + " = " + call + ";";
        return statement.repeat(1 + random.nextInt(2));
    }
}
