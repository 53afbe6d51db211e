package org.adjoint4j.internal.structure;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** A structure in words: how many elements it has of each size. */
final class Summary {
    private static final int MOST_ROWS = 8; // a table that is read at a glance

    private record Shape(int variables, int internal) {}

    private Summary() {}

    static String of(Partition partition) {
        String head = "f of " + counted(partition.size, "variable");
        if (partition.elements() == 0) {
            return head + " is linear here: it has no elements";
        }
        if (partition.isWhole()) {
            return head + " has no useful structure and is one element: " + partition.whyWhole;
        }
        Map<Shape, Integer> counts =
                new TreeMap<>(Comparator.comparingInt(Shape::variables).thenComparingInt(Shape::internal));
        IntList variables = new IntList();
        int widest = 0;
        for (int element = 0; element < partition.elements(); element++) {
            partition.variables(element, variables);
            counts.merge(new Shape(variables.size(), partition.rank(element)), 1, Integer::sum);
            widest = Math.max(widest, variables.size());
        }
        StringBuilder text = new StringBuilder(head + " = linear part + " + counted(partition.elements(), "element"));
        text.append("\n    elements  variables  internal variables");
        List<Map.Entry<Shape, Integer>> commonest = counts.entrySet().stream()
                .sorted(Map.Entry.<Shape, Integer>comparingByValue().reversed())
                .limit(MOST_ROWS)
                .toList();
        int others = partition.elements();
        for (Map.Entry<Shape, Integer> row : commonest) {
            Shape shape = row.getKey();
            text.append(
                    String.format(Locale.ROOT, "\n%,12d %,10d %,19d", row.getValue(), shape.variables, shape.internal));
            others -= row.getValue();
        }
        if (others > 0) {
            text.append(String.format(Locale.ROOT, "\n%,12d  of other sizes, up to %,d variables", others, widest));
        }
        return text.toString();
    }

    private static String counted(int count, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
    }
}
