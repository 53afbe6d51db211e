package org.adjoint4j;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.adjoint4j.internal.Arguments;
import org.adjoint4j.internal.structure.StatedElements;
import org.adjoint4j.internal.structure.StatedElements.StatedElement;

/**
 * Builds an objective from elements that you state, each an objective of a few variables with a gradient of any origin.
 *
 * <pre>{@code
 * ElementSum sum = new ElementSum(n);
 * for (int i = 1; i < n; i++) {
 *     sum.add(spring, new int[] {i - 1, i}, new double[][] {{-1, 1}}); // spring sees x[i] - x[i - 1]
 * }
 * StructuredObjective energy = sum.build();
 * }</pre>
 *
 * <p>Hessians and their products are exact if every element's products are, and are otherwise differences of gradients.
 */
public final class ElementSum {
    private final double[] linearPart;
    private final List<StatedElement> elements = new ArrayList<>();

    /** Starts a function of {@code size} variables that is 0. */
    public ElementSum(int size) {
        Arguments.requireNotNegative("the number of variables", size);
        linearPart = new double[size];
    }

    /** Adds an element whose argument holds these variables, in this order. */
    public ElementSum add(Objective element, int... variables) {
        elements.add(new StatedElement(Objects.requireNonNull(element, "element"), checked(variables), null));
        return this;
    }

    /** Adds an element whose argument holds its internal variables: each is a row of weights on {@code variables}. */
    public ElementSum add(Objective element, int[] variables, double[][] internalVariables) {
        double[][] rows = new double[internalVariables.length][];
        for (int k = 0; k < rows.length; k++) {
            rows[k] = internalVariables[k].clone();
            if (variables.length == 0
                    || rows[k].length != variables.length
                    || !Arrays.stream(rows[k]).allMatch(Double::isFinite)) {
                throw new IllegalArgumentException(
                        "internal variable " + k + " of element " + elements.size() + " needs " + variables.length
                                + " finite weights, and at least one, but has " + Arrays.toString(rows[k]));
            }
        }
        elements.add(new StatedElement(Objects.requireNonNull(element, "element"), checked(variables), rows));
        return this;
    }

    /** Adds {@code weight} times one variable. */
    public ElementSum addLinear(int variable, double weight) {
        if (variable < 0 || variable >= linearPart.length || !Double.isFinite(weight)) {
            throw new IllegalArgumentException("a linear term needs a variable from 0 to " + (linearPart.length - 1)
                    + " and a finite weight, but has " + variable + " and " + weight);
        }
        linearPart[variable] += weight;
        return this;
    }

    /** Returns the sum of what has been added so far. It serves several threads at once if the elements do. */
    public StructuredObjective build() {
        return StatedElements.of(linearPart.clone(), List.copyOf(elements));
    }

    private int[] checked(int[] variables) {
        int[] sorted = variables.clone();
        Arrays.sort(sorted);
        for (int k = 0; k < sorted.length; k++) {
            boolean outside = sorted[k] < 0 || sorted[k] >= linearPart.length;
            if (outside || (k > 0 && sorted[k] == sorted[k - 1])) {
                throw new IllegalArgumentException("element " + elements.size() + " names variable " + sorted[k]
                        + (outside ? ", but there are " + linearPart.length + ", counted from 0" : " twice"));
            }
        }
        return variables.clone();
    }
}
