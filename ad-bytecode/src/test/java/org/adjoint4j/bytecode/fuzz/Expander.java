package org.adjoint4j.bytecode.fuzz;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.adjoint4j.bytecode.fuzz.Grammar.Production;
import org.adjoint4j.bytecode.fuzz.Scope.Variable;

/**
 * Fills the holes of templates at random. A hole that picks or makes a variable may end in {@code :a}, and {@code $a}
 * then repeats that name. A new variable can be used from the next statement or body on.
 *
 * <pre>{@code
 * <<a|b>>                one of the texts
 * $SORT  $K  ~           an expression or statement; a literal; nothing, to end a hole's name
 * $BLOCK $LOOP $TRY      statements; those of the loop after the last $label; those that may throw
 * $BODY $DIGEST $RESULT  a method's body; a double that depends on most variables; what return takes
 * $var:SORT $set:SORT    a variable to read; one to assign to
 * $let:SORT              a new variable for the rest of the block, which $hide:a keeps from this production
 * $own:SORT $fin:SORT    a new variable that this production alone assigns to; one that nothing does
 * $tmp                   a new name that no other production sees
 * $const:SORT:name       an existing name to read; $field:SORT:name is one to assign to as well
 * $label $target         labels a loop; names one of the loops around, or none
 * $lambda $procedure     the rest is in a lambda that returns a double; in one that returns nothing
 * $pure $effect $risky   the rest has no side effects; this has some; this may throw
 * }</pre>
 */
final class Expander {
    private static final Pattern CHOICE = Pattern.compile("<<(.*?)>>(?!>)");
    private static final Pattern HOLE = Pattern.compile("\\$(\\w+)(?::(\\w+))?(?::(\\w+))?~?");
    private static final Pattern MARKER = Pattern.compile("(\\$(?:lambda|pure|effect|risky)) "); // prints nothing
    private static final Pattern STARTS_SCOPE = Pattern.compile(";|->|\\) \\{");
    private static final int ATTEMPTS = 100;

    private final SplittableRandom random;
    private final Grammar grammar;
    private final int expressionDepth;
    private int names;

    Expander(SplittableRandom random, Grammar grammar, int expressionDepth) {
        this.random = random;
        this.grammar = grammar;
        this.expressionDepth = expressionDepth;
    }

    /** Expands {@code template}, and adds what it declares for the rest of the block to {@code scope}. */
    Node expand(Sort sort, String template, Scope scope) {
        return new Expansion(sort, scope, expressionDepth).run(template);
    }

    <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    /** Returns a random piece of {@code sort}, or null if the scope has nothing to make one of. */
    Node generate(Sort sort, Scope scope, int depth) {
        List<Production> usable = grammar.productions.stream()
                .filter(production -> production.sort() == sort && fits(production, scope, depth))
                .toList();
        int total = usable.stream().mapToInt(Production::weight).sum();
        for (int attempt = 0; attempt < (sort == Sort.PLACE ? 5 : ATTEMPTS) && total > 0; attempt++) {
            int ticket = random.nextInt(total);
            int chosen = 0;
            while ((ticket -= usable.get(chosen).weight()) >= 0) {
                chosen++;
            }
            Node node =
                    new Expansion(sort, scope, depth - 1).run(usable.get(chosen).template());
            if (node != null) {
                return node;
            }
        }
        return null;
    }

    private static boolean fits(Production production, Scope scope, int depth) {
        return (depth > 0 || production.leaf())
                && (scope.nesting > 0 || !production.opensBlock())
                && !(scope.pure && production.hasEffect());
    }

    private Node statements(Scope scope, int count) {
        List<Node> statements = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            statements.add(generate(Sort.STATEMENT, scope, 1 + random.nextInt(expressionDepth + 1)));
        }
        return Node.sequence(Sort.STATEMENT, statements);
    }

    private Node body(Scope outer) {
        Scope scope = outer.copy();
        Node first = expand(Sort.STATEMENT, "double $let:REAL = $REAL;", scope);
        Node rest = statements(scope, 1 + random.nextInt(3 + 3 * scope.nesting));
        Node ending = scope.result == Sort.REAL
                ? generate(Sort.ENDING, scope, expressionDepth)
                : expand(Sort.MEMBER, "return $RESULT;", scope);
        return Node.sequence(Sort.MEMBER, List.of(first, rest, ending));
    }

    /** Most of a random program would be dead code if the result did not depend on its variables. */
    private Node digest(Scope scope) {
        Node sum = generate(Sort.REAL, scope, 0);
        List<Grammar.Extra> digests = grammar.extras("DIGEST");
        for (Variable variable : scope.variables.stream().distinct().toList()) {
            for (Grammar.Extra digest : digests) {
                if (digest.name().equals(variable.sort().name()) && random.nextInt(5) > 0) {
                    Node term = new Expansion(Sort.REAL, scope, 0)
                            .run(digest.template().replace("$it", variable.name()));
                    sum = Node.of(Sort.REAL, List.of("@add(", ", ", ")"), sum, term);
                }
            }
        }
        return sum;
    }

    /** The work on one template. */
    private final class Expansion {
        private final Sort sort;
        private final Scope outer;
        private final Scope scope;
        private final int depth;
        private final Map<String, String> bound = new HashMap<>();
        private final List<Variable> pending = new ArrayList<>();
        private final List<Variable> lasting = new ArrayList<>();
        private final List<String> declared = new ArrayList<>();
        private final List<String> text = new ArrayList<>();
        private final List<Node> children = new ArrayList<>();
        private final StringBuilder open = new StringBuilder();
        private final StringBuilder brackets = new StringBuilder();
        private final Map<Variable, Long> blockOf = new HashMap<>();
        private String label;

        Expansion(Sort sort, Scope outer, int depth) {
            this.sort = sort;
            this.outer = outer;
            this.scope = outer.copy();
            this.depth = depth;
        }

        /** Returns null if a hole cannot be filled. */
        Node run(String template) {
            String chosen = CHOICE.matcher(template)
                    .replaceAll(choice -> Matcher.quoteReplacement(
                            pick(List.of(choice.group(1).split("\\|", -1)))));
            chosen = MARKER.matcher(chosen).replaceAll("$1~");
            Matcher hole = HOLE.matcher(chosen);
            int end = 0;
            while (hole.find()) {
                write(chosen.substring(end, hole.start()));
                end = hole.end();
                if (!fill(hole.group(1), hole.group(2), hole.group(3))) {
                    return null;
                }
            }
            write(chosen.substring(end));
            text.add(open.toString());
            outer.variables.addAll(lasting);
            return new Node(sort, text, children, declared);
        }

        private void write(String literal) {
            open.append(literal);
            for (int i = 0; i < literal.length(); i++) {
                char c = literal.charAt(i);
                if (c == '(' || c == '{') {
                    brackets.append(c);
                } else if (c == ')' || c == '}') {
                    brackets.setLength(brackets.length() - 1);
                }
                if (c == '}') {
                    scope.variables.removeIf(variable -> blockOf.getOrDefault(variable, 0L) > openBlocks());
                }
            }
            if (STARTS_SCOPE.matcher(literal).find()) {
                scope.variables.addAll(pending);
                pending.clear();
            }
        }

        private long openBlocks() {
            return brackets.chars().filter(c -> c == '{').count();
        }

        private boolean fill(String hole, String first, String second) {
            switch (hole) {
                case "var", "set" -> {
                    return use(Sort.valueOf(first), hole.equals("set"), second);
                }
                case "target" -> {
                    open.append(scope.loops.isEmpty() || random.nextBoolean() ? "" : pick(scope.loops));
                    return !scope.loops.isEmpty();
                }
                case "risky" -> {
                    return scope.insideTry || random.nextInt(40) == 0;
                }
                case "let", "own", "fin" -> declare(hole, Sort.valueOf(first), second);
                case "tmp" -> fresh("t", first);
                case "hide" -> scope.variables.removeIf(v -> v.name().equals(bound.get(first)));
                case "const", "field" -> {
                    Variable variable = new Variable(second, Sort.valueOf(first), hole.equals("field"), true);
                    scope.variables.add(variable);
                    lasting.addAll(sort == Sort.STATEMENT ? List.of(variable) : List.of());
                }
                case "label" -> {
                    label = fresh("L", null);
                    open.append(':');
                }
                case "lambda" -> scope.enterLambda(Sort.REAL);
                case "procedure" -> scope.enterLambda(Sort.STATEMENT);
                case "pure" -> scope.pure = true;
                case "effect" -> {}
                case "K" -> open.append(String.format(Locale.ROOT, "%.2f", literal()));
                default -> {
                    if (!bound.containsKey(hole)) {
                        return add(child(hole));
                    }
                    open.append(bound.get(hole));
                }
            }
            return true;
        }

        private Node child(String hole) {
            return switch (hole) {
                case "BLOCK", "LOOP", "TRY" -> block(hole);
                case "BODY" -> body(scope);
                case "DIGEST" -> digest(scope);
                case "RESULT" ->
                    switch (scope.result) {
                        case STATEMENT -> Node.of(Sort.MEMBER, "");
                        case REAL -> random.nextBoolean() ? digest(scope) : generate(Sort.REAL, scope, depth);
                        default -> generate(scope.result, scope, depth);
                    };
                default -> generate(Sort.valueOf(hole), scope, depth);
            };
        }

        private Node block(String kind) {
            Scope inner = scope.copy();
            inner.nesting--;
            inner.insideTry |= kind.equals("TRY");
            if (kind.equals("LOOP")) {
                inner.loops.add(label);
            }
            return statements(inner, 1 + random.nextInt(3));
        }

        private boolean add(Node child) {
            text.add(open.toString());
            open.setLength(0);
            children.add(child);
            return child != null;
        }

        private boolean use(Sort wanted, boolean assigned, String alias) {
            List<Variable> choices = scope.variables.stream()
                    .filter(v -> assigned ? v.assignable() && v.sort() == wanted : wanted.accepts(v.sort()))
                    .toList();
            if (choices.isEmpty()) {
                return false;
            }
            // Recent variables are preferred, so that those of inner blocks are used before they end.
            String name = choices.get(Math.max(random.nextInt(choices.size()), random.nextInt(choices.size())))
                    .name();
            bound.put(alias, name);
            open.append(name);
            return true;
        }

        private void declare(String kind, Sort type, String alias) {
            // A $let with an alias may be assigned to by its template.
            boolean fixed = kind.equals("fin") || (kind.equals("let") && alias == null && random.nextInt(4) == 0);
            String prefix = type.name().substring(0, 1).toLowerCase(Locale.ROOT);
            Variable variable = new Variable(fresh(prefix, alias), type, kind.equals("let") && !fixed, fixed);
            pending.add(variable);
            boolean inHeader = brackets.toString().endsWith("(");
            blockOf.put(variable, openBlocks() + (inHeader ? 1 : 0));
            if (kind.equals("let")) {
                lasting.add(variable);
            }
        }

        private String fresh(String prefix, String alias) {
            String name = prefix + ++names;
            declared.add(name);
            bound.put(alias, name);
            open.append(name);
            return name;
        }

        private double literal() {
            return (random.nextInt(3) == 0 ? -1 : 1) * random.nextDouble(0.1, 1.6);
        }
    }
}
