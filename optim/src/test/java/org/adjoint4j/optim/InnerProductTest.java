package org.adjoint4j.optim;

import static org.adjoint4j.optim.Functions.BOWL;
import static org.adjoint4j.optim.Functions.ROSENBROCK;
import static org.adjoint4j.optim.Functions.diagonal;
import static org.adjoint4j.optim.Functions.filled;
import static org.adjoint4j.optim.SolverContractTest.assertConvergedAt;
import static org.adjoint4j.optim.SolverContractTest.checked;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.adjoint4j.Objective;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InnerProductTest {
    /** L has 2 on its diagonal and −1 below it. */
    private static class Bidiagonal implements InnerProduct {
        @Override
        public void toOrthonormal(double[] v, double[] z) {
            Arrays.setAll(z, i -> 2 * v[i] - (i > 0 ? v[i - 1] : 0));
        }

        @Override
        public void fromOrthonormal(double[] z, double[] v) {
            for (int i = 0; i < v.length; i++) {
                v[i] = (z[i] + (i > 0 ? v[i - 1] : 0)) / 2;
            }
        }

        @Override
        public void gradientToOrthonormal(double[] g, double[] z) {
            for (int i = z.length - 1; i >= 0; i--) {
                z[i] = (g[i] + (i + 1 < z.length ? z[i + 1] : 0)) / 2;
            }
        }
    }

    private static final InnerProduct PRODUCT = new Bidiagonal();

    @EverySolver
    void givesTheIteratesOfTheMatchingChangeOfVariables(Solver solver) {
        Objective changed = Functions.of((z, gradient) -> {
            double[] x = new double[z.length];
            double[] g = new double[z.length];
            PRODUCT.fromOrthonormal(z, x);
            double value = ROSENBROCK.valueAndGradient(x, g);
            PRODUCT.gradientToOrthonormal(g, gradient);
            return value;
        });
        Minimizer minimizer = Optim.minimizer().solver(solver).maxIterations(8);
        if (solver.name().equals("pqn")) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> minimizer.innerProduct(PRODUCT).minimize(ROSENBROCK, new double[4]))
                    .withMessageContaining("pqn cannot take an inner product");
            return;
        }
        List<Iteration> inX = new ArrayList<>();
        List<Iteration> inZ = new ArrayList<>();
        checked(minimizer.innerProduct(PRODUCT).listener(inX::add), ROSENBROCK, -1.5, 1, 0.5, 2);
        checked(minimizer.listener(inZ::add), changed, -3, 3.5, 0, 3.5);

        assertThat(inX).hasSize(8);
        for (int k = 0; k < 8; k++) {
            double[] z = new double[4];
            PRODUCT.toOrthonormal(inX.get(k).point(), z);
            assertThat(z).containsExactly(inZ.get(k).point(), within(1e-9));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"m1qn3.b2", "newton-cg", "steepest-descent"})
    void theHessianAsProductRemovesAllIllConditioning(String name) {
        double[] weights = new double[30];
        Arrays.setAll(weights, i -> Math.pow(2, i + 1));
        Result result = Optim.minimizer()
                .solver(Solver.named(name))
                .innerProduct(InnerProduct.diagonal(weights))
                .gradientTolerance(1e-4)
                .minimize(diagonal(i -> Math.pow(2, i)), new double[30]);
        assertConvergedAt(result, 1e-4, filled(30, 1));
        assertThat(result.evaluations() + result.hessianProducts()).isLessThan(30);
    }

    @Test
    void refusesAProductThatCannotBeUsed() {
        InnerProduct untransposed = new Bidiagonal() {
            @Override
            public void gradientToOrthonormal(double[] g, double[] z) {
                fromOrthonormal(g, z);
            }
        };
        Minimizer minimizer = Optim.minimizer();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> minimizer.innerProduct(untransposed).minimize(BOWL, new double[3]))
                .withMessageContaining("transpose");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> minimizer
                        .innerProduct(PRODUCT)
                        .bounds(new double[1], new double[1])
                        .minimize(BOWL, new double[1]))
                .withMessageContaining("bounds");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> InnerProduct.diagonal(new double[] {1, 0}))
                .withMessageContaining("weights[1]");
    }
}
