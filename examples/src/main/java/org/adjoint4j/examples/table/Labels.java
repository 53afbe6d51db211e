package org.adjoint4j.examples.table;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Set;

/** Sorts the cells of the label column into two classes. */
final class Labels {
    private static final Set<String> AFFIRMATIVE = Set.of("yes", "y", "true", "t", "positive", "pos", "+");

    /** The positive class is the greater: the affirmative word, the larger number, or else the later in the alphabet. */
    private static final Comparator<Label> ORDER = Comparator.<Label, Boolean>comparing(
                    label -> AFFIRMATIVE.contains(label.key))
            .thenComparingDouble(label -> DecimalMark.POINT.parse(label.key))
            .thenComparing(Label::key);

    private record Label(String key, String text, long firstLine) {
        String described() {
            return Cells.quoted(text) + " (line " + firstLine + ")";
        }
    }

    private final Column column;
    private final List<Label> classes = new ArrayList<>();
    private final BitSet inSecondClass = new BitSet();
    private int count;

    Labels(Column column) {
        this.column = column;
    }

    /** Returns what all spellings of one label share, be they Yes and YES, or 1, +1 and 1.0. */
    static String key(String cell) {
        double value = DecimalMark.POINT.parse(cell.replace(',', '.'));
        return Double.isNaN(value) ? Cells.key(cell) : Double.toString(value + 0.0); // the sum makes -0 into 0
    }

    void add(Row row) {
        String cell = row.cell(column.index());
        // A dash is a missing number, but as a label it is the opposite of a plus.
        if (Cells.isMissing(cell) && !cell.equals("-")) {
            throw column.fault(row, "the label is missing");
        }
        String key = key(cell);
        int index = 0;
        while (index < classes.size() && !classes.get(index).key.equals(key)) {
            index++;
        }
        if (index == 2) {
            throw column.fault(
                    row,
                    Cells.quoted(cell) + " is a third label, after "
                            + classes.get(0).described() + " and "
                            + classes.get(1).described() + "; if the labels are in another column, use --label");
        }
        if (index == classes.size()) {
            classes.add(new Label(key, Cells.oneLine(cell), row.line()));
        }
        inSecondClass.set(count++, index == 1);
    }

    /** Returns the table of the given rows, which are those whose labels were added. */
    Table attachTo(List<String> names, double[][] rows) {
        if (classes.size() < 2) {
            throw new TableException(column + ": every row has the label " + Cells.quoted(classes.get(0).text)
                    + ", but a fit needs two classes");
        }
        int positive = ORDER.compare(classes.get(1), classes.get(0)) > 0 ? 1 : 0;
        double[] signs = new double[count];
        for (int i = 0; i < count; i++) {
            signs[i] = inSecondClass.get(i) == (positive == 1) ? 1 : -1;
        }
        return new Table(names, rows, signs, column.name(), classes.get(positive).text, classes.get(1 - positive).text);
    }
}
