package org.adjoint4j.bytecode.fuzz;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A class with two static methods: {@code function()} returns the function to differentiate, and {@code
 * prepare(trial)}, if there is one, sets its data before a call. Parts that the entry does not reach are dropped.
 */
record Program(long seed, boolean debugInformation, Node entry, List<Part> parts) {
    enum Role {
        MEMBER,
        SETUP,
        PREPARE
    }

    record Part(Role role, String name, Node node) {}

    private static final Pattern WORD = Pattern.compile("\\w+");
    private static final Pattern VARIABLE = Pattern.compile("[a-zA-Z]\\d+");

    Program {
        parts = reached(entry, parts);
    }

    Stream<Node> nodes() {
        return Stream.concat(Stream.of(entry), parts.stream().map(Part::node)).flatMap(Node::all);
    }

    Program map(UnaryOperator<Node> change) {
        return new Program(
                seed,
                debugInformation,
                change.apply(entry),
                parts.stream()
                        .map(part -> new Part(part.role(), part.name(), change.apply(part.node())))
                        .toList());
    }

    /** Returns the members of the class, in the notation that {@link Dialect} translates. */
    String text() {
        String preparation = text(Role.PREPARE);
        return entry.toString().replace("SETUP;", text(Role.SETUP))
                + text(Role.MEMBER)
                + (preparation.isEmpty() ? "" : "public static void prepare(int trial) { " + preparation + " }");
    }

    /** A quick test that spares javac most of the programs that shrinking has broken. */
    boolean declaresItsVariables() {
        Set<String> used = words(text());
        nodes().forEach(node -> node.names().forEach(used::remove));
        return used.stream().noneMatch(VARIABLE.asMatchPredicate());
    }

    private String text(Role role) {
        return parts.stream()
                .filter(part -> part.role() == role)
                .map(part -> " " + part.node())
                .collect(Collectors.joining());
    }

    private static List<Part> reached(Node entry, List<Part> parts) {
        Set<String> mentioned = words(entry.toString());
        List<Part> reached = new ArrayList<>();
        for (int before = -1; before != reached.size(); ) {
            before = reached.size();
            reached = parts.stream()
                    .filter(part -> mentioned.contains(part.name()))
                    .toList();
            reached.forEach(part -> mentioned.addAll(words(part.node().toString())));
        }
        return reached;
    }

    private static Set<String> words(String text) {
        return WORD.matcher(text).results().map(MatchResult::group).collect(Collectors.toCollection(HashSet::new));
    }
}
