package org.adjoint4j.optim.internal.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SecantUpdateTest {
    /** From B = I, s = (1, 0) and y = (2, 1), the secant equation fixes all but one entry, and the formulas differ there. */
    @ParameterizedTest
    @CsvSource({"BFGS, 1.5", "DFP, 1.75", "PSB, 1", "SR1, 2"})
    void matchesItsFormula(SecantUpdate update, double corner) {
        DenseHessian matrix = new DenseHessian(2);
        matrix.setIdentity(1);
        update.apply(matrix, new double[] {1, 0}, new double[] {2, 1});
        double[] entries = new double[4];
        matrix.forEach((row, column, value) -> entries[2 * row + column] = value);
        assertThat(entries).containsExactly(new double[] {2, 1, 1, corner}, within(1e-15));
    }
}
