package org.adjoint4j.internal.structure;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import org.adjoint4j.Structure;

/**
 * A structure in flat arrays, which callers must not change. A <i>form</i> is a linear combination of variables; form i
 * is variable i itself, and the longer ones follow. Each element lists the forms that are its internal variables, and a
 * place in those lists, taken end to end, is a <i>position</i>.
 */
public final class Partition implements Structure {
    public final int size;

    /** Form f has the entries from formStarts[f] up to formStarts[f + 1] of the next two arrays, by ascending index. */
    public final int[] formStarts;

    public final int[] formVariables;
    public final double[] formWeights;

    /** Element e has the positions from starts[e] up to starts[e + 1]. */
    public final int[] starts;

    /** The form at each position. */
    public final int[] forms;

    private final long operations;
    final String whyWhole;

    Partition(Forms table, IntList starts, IntList forms, long operations, String whyWhole) {
        size = table.size;
        formStarts = table.starts.toArray();
        formVariables = table.variables.toArray();
        formWeights = table.weights.toArray();
        this.starts = starts.toArray();
        this.forms = forms.toArray();
        this.operations = operations;
        this.whyWhole = whyWhole;
    }

    /** Returns the structure of one element whose internal variables are all the variables. */
    static Partition whole(int size, String why) {
        IntList starts = new IntList();
        IntList forms = new IntList(size);
        for (int i = 0; i < size; i++) {
            forms.add(i);
        }
        starts.add(0);
        starts.add(size);
        return new Partition(new Forms(size), starts, forms, 0, why);
    }

    public static Partition of(Structure structure) {
        if (structure instanceof Partition partition) {
            return partition;
        }
        throw new IllegalArgumentException("a structure must come from the library; state your own with ElementSum");
    }

    /** Whether this is one element with as many internal variables as there are variables. */
    public boolean isWhole() {
        return elements() == 1 && forms.length >= size;
    }

    /** Returns the arithmetic operations of one evaluation, or 0 if they are not known. */
    public long operations() {
        return operations;
    }

    @Override
    public int elements() {
        return starts.length - 1;
    }

    public int formCount() {
        return formStarts.length - 1;
    }

    /** Returns the number of an element's internal variables. */
    public int rank(int element) {
        return starts[element + 1] - starts[element];
    }

    /** Returns the entries that an element's forms have between them. */
    public long width(int element) {
        long width = 0;
        for (int at = starts[element]; at < starts[element + 1]; at++) {
            width += formStarts[forms[at] + 1] - formStarts[forms[at]];
        }
        return width;
    }

    @Override
    public int[] variables(int element) {
        IntList variables = new IntList();
        variables(Objects.checkIndex(element, elements()), variables);
        return variables.toArray();
    }

    /** Replaces the content of a list by an element's variables. */
    public void variables(int element, IntList into) {
        into.clear();
        for (int at = starts[element]; at < starts[element + 1]; at++) {
            for (int k = formStarts[forms[at]]; k < formStarts[forms[at] + 1]; k++) {
                into.add(formVariables[k]);
            }
        }
        into.sortDistinct();
    }

    @Override
    public double[][] internalVariables(int element) {
        int[] variables = variables(element);
        double[][] rows = new double[rank(element)][variables.length];
        for (int row = 0; row < rows.length; row++) {
            int form = forms[starts[element] + row];
            for (int k = formStarts[form]; k < formStarts[form + 1]; k++) {
                rows[row][Arrays.binarySearch(variables, formVariables[k])] = formWeights[k];
            }
        }
        return rows;
    }

    /** Sets {@code values}, which has an entry for each form, to the forms' values at x. */
    public void toForms(double[] x, double[] values) {
        System.arraycopy(x, 0, values, 0, size);
        for (int form = size, k = size; form < values.length; form++) {
            double sum = 0;
            for (int end = formStarts[form + 1]; k < end; k++) {
                sum += formWeights[k] * x[formVariables[k]];
            }
            values[form] = sum;
        }
    }

    /** The transpose: adds to {@code gradient} what these derivatives by the forms amount to. */
    public void addFromForms(double[] byForm, double[] gradient) {
        for (int i = 0; i < size; i++) {
            gradient[i] += byForm[i];
        }
        for (int form = size, k = size; form < byForm.length; form++) {
            double derivative = byForm[form];
            for (int end = formStarts[form + 1]; k < end; k++) {
                gradient[formVariables[k]] += formWeights[k] * derivative;
            }
        }
    }

    /** Overwrites {@code byForm} with the sums of the derivatives at each form's positions, and returns their total. */
    double gather(double[] byPosition, double[] byForm) {
        Arrays.fill(byForm, 0);
        double total = 0;
        for (int at = 0; at < forms.length; at++) {
            byForm[forms[at]] += byPosition[at];
            total += byPosition[at];
        }
        return total;
    }

    /** Returns the first numbers of {@code source}, one for each position, in {@code reusable} if it has that length. */
    double[] copyByPosition(double[] source, double[] reusable) {
        double[] target = reusable.length == forms.length ? reusable : new double[forms.length];
        System.arraycopy(source, 0, target, 0, forms.length);
        return target;
    }

    /** Returns the pairs of variables that share an element. */
    public Couplings couplings() {
        Couplings couplings = new Couplings(size);
        IntList variables = new IntList();
        for (int element = 0; element < elements(); element++) {
            variables(element, variables);
            couplings.addAmong(variables);
        }
        return couplings;
    }

    @Override
    public void savePattern(Path file) throws IOException {
        PatternPicture.save(this, file);
    }

    @Override
    public String toString() {
        return Summary.of(this);
    }
}
