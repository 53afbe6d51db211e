package org.adjoint4j.bytecode.internal.rules;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.adjoint4j.bytecode.internal.link.Callee;
import org.adjoint4j.bytecode.internal.link.Members;

/** A row of the {@link CallTable}, which also gives the syntax. */
record TableRow(String says, List<String> owners, List<String> methods) {
    static List<TableRow> parse(String table) {
        List<TableRow> rows = new ArrayList<>();
        for (String line : table.split("\n", -1)) {
            if (!line.isEmpty() && !line.startsWith("#")) {
                String[] columns = line.split("\\|", -1); // one literal character, so no regex is compiled
                rows.add(new TableRow(columns[0].trim(), words(columns[1]), words(columns[2])));
            }
        }
        return List.copyOf(rows);
    }

    private static List<String> words(String column) {
        return List.of(column.trim().split(" ", -1));
    }

    boolean fits(Class<?> owner, Callee callee) {
        return fits(owner, callee.name(), callee.type().parameterList());
    }

    boolean fits(Class<?> owner, String method, List<Class<?>> parameters) {
        return admits(methods, word -> namesMethod(word, method, parameters))
                && admits(owners, word -> namesOwner(word, owner));
    }

    private static boolean admits(List<String> words, Predicate<String> names) {
        boolean named = false;
        for (String word : words) {
            if (word.startsWith("-") && names.test(word.substring(1))) {
                return false;
            }
            named = named || names.test(word);
        }
        return named;
    }

    static boolean namesMethod(String word, String method, List<Class<?>> parameters) {
        int colon = word.indexOf(':');
        return colon < 0
                ? matches(word, method)
                : matches(word.substring(0, colon), method)
                        && parameters.stream().anyMatch(type -> word.endsWith(":" + type.getSimpleName()));
    }

    static boolean namesOwner(String word, Class<?> type) {
        return switch (word) {
            case "JDK" -> Members.isJdk(type);
            case "CONTAINER" -> JdkTypes.isContainer(type);
            default ->
                word.endsWith("+")
                        ? JdkTypes.supertypesOf(type).stream().anyMatch(base -> word.equals(base.getName() + "+"))
                        : matches(word, type.getName());
        };
    }

    private static boolean matches(String word, String name) {
        int star = word.indexOf('*');
        return star < 0
                ? word.equals(name)
                : name.regionMatches(0, word, 0, star) && name.substring(star).endsWith(word.substring(star + 1));
    }
}
