package org.adjoint4j.bytecode.internal.print;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.adjoint4j.bytecode.internal.ir.Value;

/** The local variables of one method, with names that Java allows in their scopes. */
final class LocalNames {
    private static final Set<String> KEYWORDS = Set.of(("abstract assert boolean break byte case catch char class const"
                    + " continue default do double else enum extends false final finally float for goto if implements"
                    + " import instanceof int interface long native new null package private protected public return"
                    + " short static strictfp super switch synchronized this throw throws transient true try void"
                    + " volatile while yield _")
            .split(" ", -1));

    private final Sharing sharing;
    private final Predicate<String> isReserved;
    private final Map<Value, String> names = new HashMap<>();
    private final Deque<List<String>> scopes = new ArrayDeque<>(List.of(new ArrayList<>()));
    private final Set<String> visible = new HashSet<>();
    private final Map<String, Integer> nextNumbers = new HashMap<>();

    LocalNames(Sharing sharing, Predicate<String> isReserved) {
        this.sharing = sharing;
        this.isReserved = isReserved;
    }

    /** Turns a name from a class file, which other languages fill freely, into one that Java takes. */
    static String identifier(String name) {
        String plain = name.replaceFirst("^val\\$", "").replaceAll("[^\\p{L}\\p{Nd}_]+", "_");
        return plain.matches("\\p{Nd}.*|") || KEYWORDS.contains(plain) ? "v" + plain : plain;
    }

    static boolean isIdentifier(String name) {
        return name.matches("[\\p{L}_$][\\p{L}\\p{Nd}_$]*") && !KEYWORDS.contains(name);
    }

    boolean isDeclared(Value value) {
        return names.containsKey(value);
    }

    String nameOf(Value value) {
        return Objects.requireNonNull(names.get(value), "used before it is declared");
    }

    /** Names a value's variable after the first of its values that has a name, or else by the stem. */
    String declare(Value value, String stem) {
        Set<Value> group = sharing.groupOf(value);
        String name = fresh(Stream.concat(Stream.of(value), group.stream())
                .filter(member -> member.definer() == null || !sharing.borrowsName(member))
                .map(Value::name)
                .filter(Objects::nonNull)
                .findFirst()
                .map(known -> known.equals("this") ? stem : known)
                .orElse(stem));
        alias(value, name);
        return name;
    }

    void alias(Value value, String name) {
        sharing.groupOf(value).forEach(member -> names.put(member, name));
    }

    /** Takes a name in the current scope. Temporaries are numbered through the method, so each is found at once. */
    String fresh(String wanted) {
        String stem = identifier(wanted);
        boolean temporary = stem.equals("t");
        int number = temporary ? nextNumbers.getOrDefault(stem, 1) : 2;
        String name = temporary ? stem + number++ : stem;
        while (visible.contains(name) || isReserved.test(name)) {
            name = stem + (stem.matches(".*\\d") ? "_" : "") + number++;
        }
        nextNumbers.put(stem, number);
        visible.add(name);
        scopes.element().add(name);
        return name;
    }

    <T> T inScope(Supplier<T> work) {
        scopes.push(new ArrayList<>());
        T result = work.get();
        scopes.pop().forEach(visible::remove);
        return result;
    }
}
