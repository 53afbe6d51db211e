package org.adjoint4j.bytecode.fuzz;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Makes a failing program small, by dropping statements and putting parts in place of wholes.
 *
 * <p>A call of javac is slow to start, so edits are tried many at a time, and those that keep the failure are then
 * tried together. An edit need not give valid Java: what does not compile does not fail.
 */
final class Shrinker {
    private record Edit(Node target, Node replacement, int saving) {
        String key() {
            return target + " -> " + replacement;
        }
    }

    private static final int BATCH = 24;
    private static final List<String> SIMPLEST_ENTRY = List.of(
            "public static ScalarFunction function() { return Program::f; } static double f(double[] x) { SETUP; ",
            "}");

    private final Predicate<Subject> fails;
    private final Set<String> tried = new HashSet<>();
    private Subject smallest;

    private Shrinker(Subject subject, Predicate<Subject> fails) {
        this.smallest = subject;
        this.fails = fails;
    }

    static Subject shrink(Subject subject, Predicate<Subject> fails) {
        Shrinker shrinker = new Shrinker(subject, fails);
        for (String before = ""; !before.equals(shrinker.smallest.program().text()); ) {
            before = shrinker.smallest.program().text();
            shrinker.tried.clear(); // an edit that lost the failure may keep it now
            boolean editsLeft = true;
            while (editsLeft) {
                editsLeft = shrinker.tryBatch();
            }
        }
        return shrinker.smallest;
    }

    private boolean tryBatch() {
        Program program = smallest.program();
        List<Edit> edits = program.nodes()
                .flatMap(Shrinker::edits)
                .sorted(Comparator.comparingInt(edit -> -edit.saving()))
                .toList();
        IdentityHashMap<Program, Edit> editOf = new IdentityHashMap<>();
        List<Program> candidates = new ArrayList<>();
        for (int i = 0; i < edits.size() && candidates.size() < BATCH; i++) {
            if (!tried.contains(edits.get(i).key())) {
                Program candidate = apply(program, edits.subList(i, i + 1));
                if (candidate.declaresItsVariables()) {
                    candidates.add(candidate);
                    editOf.put(candidate, edits.get(i));
                }
            }
        }
        editOf.values().forEach(edit -> tried.add(edit.key()));
        List<Subject> failing = compile(candidates).stream().filter(fails).toList();
        if (!failing.isEmpty()) {
            List<Edit> good = failing.stream()
                    .map(subject -> editOf.get(subject.program()))
                    .toList();
            good.forEach(edit -> tried.remove(edit.key()));
            List<Program> combined = new ArrayList<>();
            for (int count = good.size(); count > 1; count = count * 2 / 3) {
                combined.add(apply(program, good.subList(0, count)));
            }
            smallest = compile(combined).stream().filter(fails).findFirst().orElse(failing.get(0));
        }
        return !candidates.isEmpty();
    }

    private static List<Subject> compile(List<Program> programs) {
        return Javac.compile(programs, (program, error) -> {});
    }

    private static Program apply(Program program, List<Edit> edits) {
        IdentityHashMap<Node, Node> replacements = new IdentityHashMap<>();
        edits.forEach(edit -> replacements.putIfAbsent(edit.target(), edit.replacement()));
        return program.map(node -> replace(node, replacements));
    }

    private static Node replace(Node node, IdentityHashMap<Node, Node> replacements) {
        Node replacement = replacements.get(node);
        return replacement == null
                ? node.mapChildren(child -> replace(child, replacements))
                : replace(replacement, replacements);
    }

    private static Stream<Edit> edits(Node node) {
        Stream<Node> simple = switch (node.sort()) {
            case STATEMENT -> Stream.of(Node.of(Sort.STATEMENT, ""));
            case REAL -> Stream.of(Node.of(Sort.REAL, "x[0]"), Node.of(Sort.REAL, "@num(0.5)"));
            case INT, INDEX -> Stream.of(Node.of(node.sort(), "0"), Node.of(node.sort(), "1"));
            case BOOL -> Stream.of(Node.of(Sort.BOOL, "true"), Node.of(Sort.BOOL, "false"));
            case VIEW -> Stream.of(Node.of(Sort.VIEW, "x"));
            case ENDING -> nearest(node, Sort.REAL).map(e -> Node.of(Sort.ENDING, List.of("return ", ";"), e));
            case ENTRY -> nearest(node, Sort.MEMBER).map(body -> Node.of(Sort.ENTRY, SIMPLEST_ENTRY, body));
            default -> Stream.empty();
        };
        Stream<Node> inner = node.sort() == Sort.MEMBER ? Stream.empty() : nearest(node, node.sort());
        int size = size(node);
        return Stream.concat(simple, inner)
                .map(replacement -> new Edit(node, replacement, size - size(replacement)))
                .filter(edit -> edit.saving() > 0);
    }

    /** Counts a read of a variable as more than a literal, as only a variable that is not read can be dropped. */
    private static int size(Node node) {
        String text = node.toString().replace(" ", "");
        return text.replaceAll("\\b([a-z]\\d+|level|scale|BUFFER|DATA|SHARED|data|work)\\b", "?".repeat(12))
                .length();
    }

    private static Stream<Node> nearest(Node node, Sort sort) {
        return node.children().stream()
                .flatMap(child -> child.sort() == sort ? Stream.of(child) : nearest(child, sort));
    }
}
