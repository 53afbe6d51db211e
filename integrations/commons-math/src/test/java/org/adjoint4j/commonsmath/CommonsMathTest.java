package org.adjoint4j.commonsmath;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.adjoint4j.NotDifferentiableException;
import org.adjoint4j.Objective;
import org.adjoint4j.Tape;
import org.adjoint4j.benchmarks.nist.NistFit;
import org.adjoint4j.bytecode.Adjoint;
import org.adjoint4j.optim.Optim;
import org.adjoint4j.optim.Result;
import org.adjoint4j.testing.ManualPage;
import org.adjoint4j.testing.NistFiles;
import org.apache.commons.math3.analysis.MultivariateFunction;
import org.apache.commons.math3.analysis.differentiation.DerivativeStructure;
import org.apache.commons.math3.analysis.differentiation.GradientFunction;
import org.apache.commons.math3.analysis.differentiation.MultivariateDifferentiableFunction;
import org.apache.commons.math3.exception.DimensionMismatchException;
import org.apache.commons.math3.fitting.leastsquares.GaussNewtonOptimizer;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresBuilder;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresOptimizer;
import org.apache.commons.math3.fitting.leastsquares.LevenbergMarquardtOptimizer;
import org.apache.commons.math3.fitting.leastsquares.ValueAndJacobianFunction;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.ConjugateGradient;
import org.apache.commons.math3.linear.DiagonalMatrix;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealLinearOperator;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.SimpleValueChecker;
import org.apache.commons.math3.optim.SimpleVectorValueChecker;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.gradient.NonLinearConjugateGradientOptimizer;
import org.apache.commons.math3.util.FastMath;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CommonsMathTest {
    private static final double[] START = {-1.2, 1};
    private static final double[] ONES = {1, 1};

    private static double rosenbrock(double[] x) {
        return 100 * Math.pow(x[1] - x[0] * x[0], 2) + Math.pow(1 - x[0], 2);
    }

    private static NonLinearConjugateGradientOptimizer conjugateGradients() {
        return new NonLinearConjugateGradientOptimizer(
                NonLinearConjugateGradientOptimizer.Formula.POLAK_RIBIERE, new SimpleValueChecker(1e-15, 1e-22));
    }

    @Test
    void itsConjugateGradientsMinimizeAndMaximize() {
        assertThat(conjugateGradients()
                        .optimize(CommonsMath.withGradient(
                                CommonsMathTest::rosenbrock,
                                GoalType.MINIMIZE,
                                new InitialGuess(START),
                                new MaxEval(9999)))
                        .getPoint())
                .containsExactly(ONES, within(1e-6));
        Objective hill = Tape.objective(
                x -> x[0].minus(1).pow(2).plus(x[1].minus(x[0]).pow(2)).unaryMinus());
        assertThat(conjugateGradients()
                        .optimize(CommonsMath.withGradient(
                                hill, GoalType.MAXIMIZE, new InitialGuess(START), new MaxEval(9999)))
                        .getPoint())
                .containsExactly(ONES, within(1e-6));
    }

    @Test
    void aValueAloneTakesNoGradient() {
        int[] gradients = {0};
        Adjoint adjoint = Adjoint.of(CommonsMathTest::rosenbrock);
        Objective counted = CommonsMath.objective(adjoint::value, x -> {
            gradients[0]++;
            return adjoint.gradient(x);
        });
        NonLinearConjugateGradientOptimizer optimizer = conjugateGradients();
        optimizer.optimize(
                CommonsMath.withGradient(counted, GoalType.MINIMIZE, new InitialGuess(START), new MaxEval(9999)));
        assertThat(gradients[0]).isBetween(2, optimizer.getIterations() + 1);
    }

    @Test
    void levenbergMarquardtReachesNistsCertifiedValues() throws IOException {
        List<NistFit> fits = NistFiles.all();
        List<String> missed = new ArrayList<>();
        for (NistFit fit : fits) {
            LeastSquaresOptimizer.Optimum optimum = new LevenbergMarquardtOptimizer()
                    .withCostRelativeTolerance(1e-15)
                    .withParameterRelativeTolerance(1e-15)
                    .withOrthoTolerance(1e-15)
                    .optimize(new LeastSquaresBuilder()
                            .model(CommonsMath.model(fit.predictions()))
                            .target(fit.observed())
                            .start(fit.start())
                            .lazyEvaluation(true)
                            .maxEvaluations(20_000)
                            .maxIterations(20_000)
                            .build());
            double digits = NistFit.digits(optimum.getPoint().toArray(), fit.certified());
            if (!(digits >= 6)) {
                missed.add(fit.name() + ": " + digits);
            }
        }
        assertThat(fits).hasSize(54);
        assertThat(missed).isEmpty();
    }

    /** These depend on the Jacobian at the solution alone, so no optimizer can hide an error in it. */
    @Test
    void theJacobianGivesNistsStandardDeviations() throws IOException {
        for (NistFit fit : NistFiles.all()) {
            if (fit.name().endsWith("/1") && !fit.name().startsWith("Lanczos1")) { // whose residuals are all rounding
                var there = new LeastSquaresBuilder()
                        .model(CommonsMath.model(fit.predictions()))
                        .target(fit.observed())
                        .build()
                        .evaluate(new ArrayRealVector(fit.certified()));
                double spread = there.getCost() / Math.sqrt(fit.observed().length - fit.certified().length);
                // getSigma would invert JᵀJ, which squares the condition number.
                RealMatrix inverse =
                        new QRDecomposition(there.getJacobian()).getSolver().getInverse();
                double[] deviations = new double[fit.certified().length];
                Arrays.setAll(deviations, i -> spread * inverse.getRowVector(i).getNorm());
                assertThat(NistFit.digits(deviations, fit.deviations()))
                        .as(fit.name())
                        .isGreaterThan(5);
            }
        }
    }

    @Test
    void aModelMayWriteToItsArgumentReuseItsResultAndReadDataThatChanges() {
        double[] result = new double[3];
        double[] gain = {2};
        ValueAndJacobianFunction model = CommonsMath.model(b -> {
            b[0] *= gain[0];
            result[0] = b[0];
            result[1] = b[0] * b[1];
            result[2] = Math.sin(b[1]);
            return result;
        });
        double[] x = {3, 5};
        RealVector first = model.computeValue(x);
        gain[0] = 10;
        var second = model.value(new ArrayRealVector(x, false));
        assertThat(x).containsExactly(3, 5);
        assertThat(first.toArray()).containsExactly(6, 30, Math.sin(5));
        assertThat(second.getFirst().toArray()).containsExactly(30, 150, Math.sin(5));
        assertThat(second.getSecond().getData()).isEqualTo(new double[][] {{10, 0}, {50, 30}, {0, Math.cos(5)}});
    }

    private static LeastSquaresBuilder weightedMean() {
        return new LeastSquaresBuilder()
                .model(CommonsMath.model(b -> new double[] {Math.exp(b[0]), Math.exp(b[0])}))
                .target(new double[] {1, 5})
                .weight(new DiagonalMatrix(new double[] {1, 3}))
                .start(new double[] {1})
                .checkerPair(new SimpleVectorValueChecker(1e-14, 0))
                .maxEvaluations(100)
                .maxIterations(100);
    }

    @Test
    void aWeightedProblemServesGaussNewtonAndOurSolvers() {
        assertThat(new GaussNewtonOptimizer()
                        .optimize(weightedMean().build())
                        .getPoint()
                        .getEntry(0))
                .isCloseTo(Math.log(4), within(1e-12));

        Objective f = CommonsMath.sumOfSquares(weightedMean().build());
        assertThat(f.value(new double[1])).isCloseTo(48, within(1e-12));
        assertThat(f.gradient(new double[1])[0]).isCloseTo(-24, within(1e-12));
        assertThat(Optim.minimize(f, new double[1]).point()[0]).isCloseTo(Math.log(4), within(1e-9));

        Objective clipped = CommonsMath.sumOfSquares(weightedMean()
                .parameterValidator(b -> b.map(entry -> Math.min(entry, 1)))
                .build());
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Optim.minimize(clipped, new double[1]))
                .withMessageContainingAll("validator", "bounds");
    }

    /** As a user of the library writes it: with its vectors and its FastMath. */
    private static final class Likelihood implements MultivariateFunction {
        private final RealVector centre = new ArrayRealVector(new double[] {1, 2});

        @Override
        public double value(double[] x) {
            RealVector miss = new ArrayRealVector(x).subtract(centre);
            return miss.dotProduct(miss)
                    + FastMath.exp(x[0]) * FastMath.log(x[1])
                    + FastMath.pow(x[1], 3) * FastMath.sin(x[0]);
        }
    }

    @Test
    void itsFunctionsAreDifferentiated() {
        double a = 0.3;
        double b = 1.7;
        assertThat(CommonsMath.objective(new Likelihood()).gradient(new double[] {a, b}))
                .containsExactly(
                        new double[] {
                            2 * (a - 1) + Math.exp(a) * Math.log(b) + b * b * b * Math.cos(a),
                            2 * (b - 2) + Math.exp(a) / b + 3 * b * b * Math.sin(a)
                        },
                        within(1e-13));

        MultivariateFunction lambda = x -> rosenbrock(x);
        Result result = Optim.minimize(CommonsMath.objective(lambda), START);
        assertThat(result.point()).containsExactly(ONES, within(1e-8));
    }

    @Test
    void whatCannotBeDifferentiatedIsRefusedAtTheUsersLine() {
        MultivariateFunction text = x -> Double.parseDouble(Double.toString(x[0]));
        assertThatThrownBy(() -> CommonsMath.objective(text).gradient(ONES))
                .isInstanceOf(NotDifferentiableException.class)
                .hasMessageContaining("CommonsMathTest.java:");
    }

    @Test
    void aGivenGradientIsUsedAndChecked() {
        MultivariateDifferentiableFunction f = new MultivariateDifferentiableFunction() {
            @Override
            public double value(double[] x) {
                return rosenbrock(x);
            }

            @Override
            public DerivativeStructure value(DerivativeStructure[] x) {
                return x[1].subtract(x[0].pow(2))
                        .pow(2)
                        .multiply(100)
                        .add(x[0].subtract(1).pow(2));
            }
        };
        assertThat(Optim.minimize(CommonsMath.objective(f, new GradientFunction(f)), START)
                        .point())
                .containsExactly(ONES, within(1e-8));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> CommonsMath.objective(f, x -> new double[3]).gradient(START))
                .withMessage("x has length 2, but the gradient has length 3");
    }

    @Test
    void itsLinearSolversTakeTheHessian() {
        RealLinearOperator hessian = CommonsMath.hessianAt(Adjoint.of(CommonsMathTest::rosenbrock), ONES);
        // At the minimum the Hessian is {{802, -400}, {-400, 200}}.
        RealVector solution =
                new ConjugateGradient(10, 1e-14, true).solve(hessian, new ArrayRealVector(new double[] {2, 0}));
        assertThat(solution.toArray()).containsExactly(new double[] {1, 2}, within(1e-10));
        assertThatThrownBy(() -> hessian.operate(new ArrayRealVector(3)))
                .isInstanceOf(DimensionMismatchException.class);
    }

    @Test
    void theManualsSnippetsPrintWhatTheySay(@TempDir Path folder) throws Exception {
        List<String> blocks = ManualPage.blocksImporting("org.adjoint4j.commonsmath");
        assertThat(blocks).isNotEmpty();
        for (String block : blocks) {
            ManualPage.run(block, folder);
        }
    }
}
