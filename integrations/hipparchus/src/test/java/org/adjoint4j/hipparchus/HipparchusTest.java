package org.adjoint4j.hipparchus;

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
import org.adjoint4j.optim.Solver;
import org.adjoint4j.testing.ManualPage;
import org.adjoint4j.testing.NistFiles;
import org.hipparchus.analysis.MultivariateFunction;
import org.hipparchus.analysis.differentiation.DerivativeStructure;
import org.hipparchus.analysis.differentiation.GradientFunction;
import org.hipparchus.analysis.differentiation.MultivariateDifferentiableFunction;
import org.hipparchus.exception.MathIllegalArgumentException;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.ConjugateGradient;
import org.hipparchus.linear.DiagonalMatrix;
import org.hipparchus.linear.QRDecomposition;
import org.hipparchus.linear.RealLinearOperator;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.SimpleValueChecker;
import org.hipparchus.optim.SimpleVectorValueChecker;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.scalar.gradient.NonLinearConjugateGradientOptimizer;
import org.hipparchus.optim.nonlinear.vector.constrained.SQPOptimizerS;
import org.hipparchus.optim.nonlinear.vector.constrained.TwiceDifferentiableFunction;
import org.hipparchus.optim.nonlinear.vector.leastsquares.GaussNewtonOptimizer;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresBuilder;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresOptimizer;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LevenbergMarquardtOptimizer;
import org.hipparchus.optim.nonlinear.vector.leastsquares.ValueAndJacobianFunction;
import org.hipparchus.util.FastMath;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HipparchusTest {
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
                        .optimize(Hipparchus.withGradient(
                                HipparchusTest::rosenbrock,
                                GoalType.MINIMIZE,
                                new InitialGuess(START),
                                new MaxEval(9999)))
                        .getPoint())
                .containsExactly(ONES, within(1e-6));
        Objective hill = Tape.objective(
                x -> x[0].minus(1).pow(2).plus(x[1].minus(x[0]).pow(2)).unaryMinus());
        assertThat(conjugateGradients()
                        .optimize(Hipparchus.withGradient(
                                hill, GoalType.MAXIMIZE, new InitialGuess(START), new MaxEval(9999)))
                        .getPoint())
                .containsExactly(ONES, within(1e-6));
    }

    @Test
    void aValueAloneTakesNoGradient() {
        int[] gradients = {0};
        Adjoint adjoint = Adjoint.of(HipparchusTest::rosenbrock);
        Objective counted = Hipparchus.objective(adjoint::value, x -> {
            gradients[0]++;
            return adjoint.gradient(x);
        });
        NonLinearConjugateGradientOptimizer optimizer = conjugateGradients();
        optimizer.optimize(
                Hipparchus.withGradient(counted, GoalType.MINIMIZE, new InitialGuess(START), new MaxEval(9999)));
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
                            .model(Hipparchus.model(fit.predictions()))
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
                        .model(Hipparchus.model(fit.predictions()))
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
        ValueAndJacobianFunction model = Hipparchus.model(b -> {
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
                .model(Hipparchus.model(b -> new double[] {Math.exp(b[0]), Math.exp(b[0])}))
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

        Objective f = Hipparchus.sumOfSquares(weightedMean().build());
        assertThat(f.value(new double[1])).isCloseTo(48, within(1e-12));
        assertThat(f.gradient(new double[1])[0]).isCloseTo(-24, within(1e-12));
        assertThat(Optim.minimize(f, new double[1]).point()[0]).isCloseTo(Math.log(4), within(1e-9));

        Objective clipped = Hipparchus.sumOfSquares(weightedMean()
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
        assertThat(Hipparchus.objective(new Likelihood()).gradient(new double[] {a, b}))
                .containsExactly(
                        new double[] {
                            2 * (a - 1) + Math.exp(a) * Math.log(b) + b * b * b * Math.cos(a),
                            2 * (b - 2) + Math.exp(a) / b + 3 * b * b * Math.sin(a)
                        },
                        within(1e-13));

        MultivariateFunction lambda = x -> rosenbrock(x);
        Result result = Optim.minimize(Hipparchus.objective(lambda), START);
        assertThat(result.point()).containsExactly(ONES, within(1e-8));
    }

    @Test
    void whatCannotBeDifferentiatedIsRefusedAtTheUsersLine() {
        MultivariateFunction text = x -> Double.parseDouble(Double.toString(x[0]));
        assertThatThrownBy(() -> Hipparchus.objective(text).gradient(ONES))
                .isInstanceOf(NotDifferentiableException.class)
                .hasMessageContaining("HipparchusTest.java:");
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
        assertThat(Optim.minimize(Hipparchus.objective(f, new GradientFunction(f)), START)
                        .point())
                .containsExactly(ONES, within(1e-8));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Hipparchus.objective(f, x -> new double[3]).gradient(START))
                .withMessage("x has length 2, but the gradient has length 3");
    }

    @Test
    void itsLinearSolversTakeTheHessian() {
        RealLinearOperator hessian = Hipparchus.hessianAt(Adjoint.of(HipparchusTest::rosenbrock), ONES);
        // At the minimum the Hessian is {{802, -400}, {-400, 200}}.
        RealVector solution =
                new ConjugateGradient(10, 1e-14, true).solve(hessian, new ArrayRealVector(new double[] {2, 0}));
        assertThat(solution.toArray()).containsExactly(new double[] {1, 2}, within(1e-10));
        assertThatThrownBy(() -> hessian.operate(new ArrayRealVector(3)))
                .isInstanceOf(MathIllegalArgumentException.class);
    }

    @Test
    void theManualsSnippetsPrintWhatTheySay(@TempDir Path folder) throws Exception {
        List<String> blocks = ManualPage.blocksImporting("org.adjoint4j.hipparchus");
        assertThat(blocks).isNotEmpty();
        for (String block : blocks) {
            ManualPage.run(block, folder);
        }
    }

    @Test
    void aTwiceDifferentiableFunctionIsExactAndServesAsAnObjective() {
        TwiceDifferentiableFunction f = Hipparchus.twiceDifferentiable(HipparchusTest::rosenbrock, 2);
        assertThat(f.value(new double[] {2, 3})).isEqualTo(101);
        assertThat(f.gradient(new double[] {2, 3}).toArray()).containsExactly(802, -200);
        assertThat(f.hessian(new double[] {2, 3}).getData()).isEqualTo(new double[][] {{3602, -800}, {-800, 200}});
        assertThatThrownBy(() -> f.value(new double[3])).isInstanceOf(MathIllegalArgumentException.class);

        Result result = Optim.minimizer().solver(Solver.newtonCg()).minimize(Hipparchus.objective(f), START);
        assertThat(result.point()).containsExactly(ONES, within(1e-8));
        assertThat(result.hessianProducts()).isPositive();
    }

    /** The nearest point of the unit sphere to (2, 2, 1) with z ≥ 0.6 is (√0.32, √0.32, 0.6). */
    @Test
    void itsSqpTakesOurConstraints() {
        RealVector x = new SQPOptimizerS()
                .optimize(
                        new ObjectiveFunction(Hipparchus.twiceDifferentiable(
                                p -> Math.pow(p[0] - 2, 2) + Math.pow(p[1] - 2, 2) + Math.pow(p[2] - 1, 2), 3)),
                        Hipparchus.equalTo(p -> new double[] {p[0] * p[0] + p[1] * p[1] + p[2] * p[2]}, 3, 1),
                        Hipparchus.atLeast(p -> new double[] {Math.exp(p[2]), p[0]}, 3, Math.exp(0.6), 0),
                        new InitialGuess(new double[] {1, 0.5, 1}))
                .getX();
        assertThat(x.toArray()).containsExactly(new double[] {Math.sqrt(0.32), Math.sqrt(0.32), 0.6}, within(1e-4));
    }

    @Test
    void constraintsNeedALimitForEachOutput() {
        assertThatIllegalArgumentException().isThrownBy(() -> Hipparchus.equalTo(p -> p, 2));
        assertThatIllegalArgumentException().isThrownBy(() -> Hipparchus.equalTo(p -> p, 0, 1));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Hipparchus.atLeast(p -> p, 2, 0).value(ONES))
                .withMessage("the constraints have 2 outputs, but 1 limits");
    }
}
