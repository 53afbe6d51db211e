package org.adjoint4j.internal.structure;

import java.util.Arrays;
import java.util.List;
import org.adjoint4j.ElementGradients;
import org.adjoint4j.Objective;
import org.adjoint4j.SparseHessian;
import org.adjoint4j.Structure;
import org.adjoint4j.StructuredObjective;
import org.adjoint4j.internal.Arguments;
import org.adjoint4j.internal.OwnProducts;
import org.jspecify.annotations.Nullable;

/** A sum of elements that the user has stated. */
public class StatedElements implements StructuredObjective {
    /** As the user gave it. {@code rows} has the weights of each internal variable, or is null if they are the variables. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    public record StatedElement(Objective function, int[] variables, double @Nullable [][] rows) {}

    private final double[] linearPart;
    private final Objective[] functions;
    private final Partition partition;

    /** What to ask of one element. It may overwrite its argument, and leaves a number for each internal variable. */
    private interface Query {
        double ask(int element, double[] argument, double[] answer);
    }

    private StatedElements(double[] linearPart, List<StatedElement> elements) {
        this.linearPart = linearPart;
        functions = elements.stream().map(StatedElement::function).toArray(Objective[]::new);
        Forms table = new Forms(linearPart.length);
        IntList starts = new IntList();
        IntList forms = new IntList();
        starts.add(0);
        for (StatedElement element : elements) {
            double[][] rows = element.rows();
            for (int k = 0; k < (rows == null ? element.variables().length : rows.length); k++) {
                forms.add(rows == null ? element.variables()[k] : formOf(element.variables(), rows[k], table));
            }
            starts.add(forms.size());
        }
        partition = new Partition(table, starts, forms, 0, "it was stated so");
    }

    /** A solver differences the gradient itself, counted and within its bounds, unless it finds products here. */
    public static StructuredObjective of(double[] linearPart, List<StatedElement> elements) {
        return elements.stream().allMatch(element -> OwnProducts.mayExistIn(element.function()))
                ? new WithProducts(linearPart, elements)
                : new StatedElements(linearPart, elements);
    }

    private static int formOf(int[] variables, double[] row, Forms table) {
        IntList indices = new IntList(variables.length);
        DoubleList weights = new DoubleList(variables.length);
        for (int variable : variables) {
            indices.add(variable);
            weights.add(0);
        }
        indices.sortDistinct();
        for (int k = 0; k < variables.length; k++) {
            weights.set(indices.find(variables[k]), row[k]);
        }
        return table.find(indices, weights);
    }

    @Override
    public double value(double[] x) {
        return linear(x) + ask(x, (element, argument, answer) -> functions[element].value(argument), answers());
    }

    @Override
    public double valueAndGradient(double[] x, double[] gradient) {
        return evaluate(x, gradient, answers());
    }

    private double evaluate(double[] x, double[] gradient, double[] answers) {
        Arguments.requireSameLength("x", x, "gradient", gradient);
        double value = linear(x)
                + ask(x, (element, argument, answer) -> functions[element].valueAndGradient(argument, answer), answers);
        System.arraycopy(linearPart, 0, gradient, 0, gradient.length);
        addAnswers(answers, gradient);
        return value;
    }

    private double linear(double[] x) {
        requireSize(x);
        double sum = 0;
        for (int i = 0; i < x.length; i++) {
            sum += linearPart[i] == 0 ? 0 : linearPart[i] * x[i];
        }
        return sum;
    }

    private void requireSize(double[] x) {
        if (x.length != partition.size) {
            throw new IllegalArgumentException(
                    "x has " + x.length + " entries, but the elements were stated for " + partition.size);
        }
    }

    private double[] answers() {
        return new double[partition.forms.length];
    }

    private double[] formsAt(double[] x) {
        requireSize(x);
        double[] values = new double[partition.formCount()];
        partition.toForms(x, values);
        return values;
    }

    private double[] internal(int element, double[] formValues) {
        double[] values = new double[partition.rank(element)];
        for (int k = 0; k < values.length; k++) {
            values[k] = formValues[partition.forms[partition.starts[element] + k]];
        }
        return values;
    }

    private double ask(double[] x, Query query, double[] answers) {
        double[] formValues = formsAt(x);
        double sum = 0;
        for (int element = 0; element < functions.length; element++) {
            double[] answer = new double[partition.rank(element)];
            sum += query.ask(element, internal(element, formValues), answer);
            System.arraycopy(answer, 0, answers, partition.starts[element], answer.length);
        }
        return sum;
    }

    private void addAnswers(double[] answers, double[] target) {
        double[] byForm = new double[partition.formCount()];
        partition.gather(answers, byForm);
        partition.addFromForms(byForm, target);
    }

    final void timesByElements(double[] x, double[] v, double[] product) {
        Arguments.requireSameLength("x", x, "v", v);
        Arguments.requireSameLength("x", x, "product", product);
        double[] along = formsAt(v);
        double[] answers = answers();
        Query times = (element, argument, answer) -> {
            functions[element].hessianVectorProduct(argument, internal(element, along), answer);
            return 0;
        };
        ask(x, times, answers);
        Arrays.fill(product, 0);
        addAnswers(answers, product);
    }

    @Override
    public Structure structure(double[] x) {
        requireSize(x);
        return partition;
    }

    @Override
    public SparseHessian hessian(double[] x) {
        requireSize(x);
        return new CompressedHessian(this, x, partition.couplings());
    }

    @Override
    public ElementGradients elementGradients(long effort) {
        double[] answers = answers();
        return new ElementGradients() {
            @Override
            public double evaluate(double[] x, double[] gradient) {
                return StatedElements.this.evaluate(x, gradient, answers);
            }

            @Override
            public Structure structure() {
                return partition;
            }

            @Override
            public double[] toArray(double[] reusable) {
                return partition.copyByPosition(answers, reusable);
            }
        };
    }

    private static final class WithProducts extends StatedElements {
        WithProducts(double[] linearPart, List<StatedElement> elements) {
            super(linearPart, elements);
        }

        @Override
        public void hessianVectorProduct(double[] x, double[] v, double[] product) {
            timesByElements(x, v, product);
        }
    }
}
