package org.adjoint4j.optim.internal.partitioned;

import java.util.Arrays;
import java.util.Objects;
import org.adjoint4j.internal.structure.Couplings;
import org.adjoint4j.internal.structure.IntList;
import org.adjoint4j.internal.structure.Partition;
import org.adjoint4j.internal.structure.Pattern;
import org.adjoint4j.optim.internal.HeapLimit;

/**
 * The sum of the elements' matrices, Σ UᵀBU, in the variables themselves. The narrow elements are added into a sparse
 * matrix. A wide one, such as g(Σ x), would fill it, and so stays apart and is known by its products.
 */
final class Assembly {
    /** The most entries that the forms of a narrow element have between them. It fills up to their square. */
    static final int WIDEST = 128;

    /** So few wide directions cost conjugate gradients a step each, which is better than a spoilt preconditioner. */
    private static final int FEW_DIRECTIONS = 20;

    final Pattern pattern;
    final double[] values;

    private final ElementMatrices matrices;
    private final Partition partition;
    private final int[] wide;
    private final boolean wideInDiagonal;
    private final int[] mirrors;

    /** Each term adds an entry of an element's matrix, times a weight, to an entry of the lower triangle. */
    private final int[] sources;

    private final int[] targets;
    private final double[] weights;
    private int terms;

    private final double[] byForm;
    private final double[] productByForm;
    private double wideWork;

    Assembly(ElementMatrices matrices, HeapLimit heap) {
        this.matrices = matrices;
        partition = matrices.partition;
        int widest = WIDEST;
        long room = Math.max(1 << 22, 64L * partition.size);
        // A term takes 16 bytes, and all of them may take a fifth of the heap.
        while (widest > 1 && (mostTerms(widest) > room || !heap.holds(80.0 * mostTerms(widest)))) {
            widest = widest * 3 / 4;
        }
        Couplings couplings = new Couplings(partition.size);
        couplings.addDiagonal();
        IntList variables = new IntList();
        IntList apart = new IntList();
        long wideRank = 0;
        for (int e = 0; e < partition.elements(); e++) {
            if (!isNarrow(e, widest)) {
                apart.add(e);
                wideRank += partition.rank(e);
                wideWork += 2.0 * partition.width(e) + partition.rank(e) * Math.min(partition.rank(e), 30.0);
            } else if (partition.width(e) > 1) {
                partition.variables(e, variables);
                couplings.addAmong(variables);
            }
        }
        wide = apart.toArray();
        wideInDiagonal = wideRank > FEW_DIRECTIONS;
        byForm = new double[wide.length == 0 ? 0 : partition.formCount()];
        productByForm = new double[byForm.length];
        pattern = Objects.requireNonNull(couplings.toPattern(Long.MAX_VALUE));
        values = new double[pattern.columns.length];
        mirrors = new int[values.length];
        int[] next = pattern.starts.clone();
        for (int k = 0; k < mirrors.length; k++) {
            mirrors[k] = next[pattern.columns[k]]++;
        }
        int capacity = Math.toIntExact(mostTerms(widest));
        sources = new int[capacity];
        targets = new int[capacity];
        weights = new double[capacity];
        for (int e = 0; e < partition.elements(); e++) {
            if (isNarrow(e, widest)) {
                listTerms(e);
            }
        }
    }

    private boolean isNarrow(int element, int widest) {
        return matrices.isDense(element) && partition.width(element) <= widest;
    }

    private long mostTerms(int widest) {
        long count = 0;
        for (int e = 0; e < partition.elements(); e++) {
            long width = isNarrow(e, widest) ? partition.width(e) : 0;
            count += width * (width + 1) / 2;
        }
        return count;
    }

    /** A term for each unordered pair of the forms' entries. Two that name one variable meet on the diagonal twice. */
    private void listTerms(int element) {
        int start = partition.starts[element];
        int rank = partition.rank(element);
        for (int a = 0; a < rank; a++) {
            int rowForm = partition.forms[start + a];
            for (int i = partition.formStarts[rowForm]; i < partition.formStarts[rowForm + 1]; i++) {
                for (int b = 0; b <= a; b++) {
                    int columnForm = partition.forms[start + b];
                    int end = b == a ? i + 1 : partition.formStarts[columnForm + 1];
                    for (int j = partition.formStarts[columnForm]; j < end; j++) {
                        int row = partition.formVariables[i];
                        int column = partition.formVariables[j];
                        sources[terms] = matrices.offsets[element] + a * rank + b;
                        targets[terms] = pattern.find(Math.max(row, column), Math.min(row, column));
                        weights[terms++] =
                                (row == column && a != b ? 2 : 1) * partition.formWeights[i] * partition.formWeights[j];
                    }
                }
            }
        }
    }

    /** Adds up the narrow elements' present matrices. */
    void assemble() {
        Arrays.fill(values, 0);
        double[] entries = matrices.entries;
        for (int term = 0; term < terms; term++) {
            values[targets[term]] += weights[term] * entries[sources[term]];
        }
        for (int k = 0; k < values.length; k++) {
            values[k] = values[Math.max(k, mirrors[k])];
        }
    }

    void times(double[] v, double[] product) {
        pattern.times(values, v, product);
        if (wide.length > 0) {
            partition.toForms(v, byForm);
            Arrays.fill(productByForm, 0);
            for (int element : wide) {
                matrices.addProduct(element, byForm, productByForm);
            }
            partition.addFromForms(productByForm, product);
        }
    }

    /** Returns the multiplications of {@link #assemble}. */
    double assemblyWork() {
        return terms + 2.0 * values.length;
    }

    /** Returns the multiplications of one product. */
    double productWork() {
        return values.length + wideWork;
    }

    /** Returns whether {@link #values} is the whole sum. */
    boolean isComplete() {
        return wide.length == 0;
    }

    /** Adds to a copy of {@link #values} what should stand for the wide elements in a preconditioner. */
    void addWideDiagonal(double[] copy) {
        for (int w = 0; wideInDiagonal && w < wide.length; w++) {
            for (int k = 0; k < partition.rank(wide[w]); k++) {
                int form = partition.forms[partition.starts[wide[w]] + k];
                double curvature = Math.abs(matrices.diagonal(wide[w], k));
                for (int at = partition.formStarts[form]; at < partition.formStarts[form + 1]; at++) {
                    int i = partition.formVariables[at];
                    copy[pattern.find(i, i)] += curvature * partition.formWeights[at] * partition.formWeights[at];
                }
            }
        }
    }
}
