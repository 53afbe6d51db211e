package org.adjoint4j.optim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.adjoint4j.Objective;
import org.adjoint4j.optim.internal.matrix.DenseHessian;
import org.adjoint4j.optim.internal.matrix.Hessian;
import org.adjoint4j.optim.internal.run.Box;
import org.adjoint4j.optim.internal.run.Goals;
import org.adjoint4j.optim.internal.run.Line;
import org.adjoint4j.optim.internal.run.Method;
import org.adjoint4j.optim.internal.run.ModelSource;
import org.adjoint4j.optim.internal.run.Oracle;
import org.adjoint4j.optim.internal.run.Point;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.run.RunBudget;
import org.adjoint4j.optim.internal.trust.BoxSubproblem;
import org.adjoint4j.optim.internal.trust.MoreSorensen;
import org.adjoint4j.optim.internal.trust.TrustRegionMethod;
import org.adjoint4j.optim.internal.vector.Vectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A method can hold residuals or constraints with each point, and the real driver runs it without knowing which. */
class ModelSourceTest {
    private static final double[] START = {-1.2, 1};

    private final Objective squares =
            Functions.of((x, g) -> residuals(x, g, null).value());
    private int calls;

    @SuppressWarnings("ArrayRecordComponent")
    private record Residuals(double[] r, double[][] jacobian) implements ModelSource.Reading {
        @Override
        public double value() {
            return 0.5 * Vectors.dot(r, r);
        }
    }

    /** Rosenbrock's function as two residuals. */
    private Residuals residuals(double[] x, double[] gradient, ModelSource.Reading spare) {
        calls++;
        Residuals reading = spare instanceof Residuals old ? old : new Residuals(new double[2], new double[2][]);
        reading.r[0] = 10 * (x[1] - x[0] * x[0]);
        reading.r[1] = 1 - x[0];
        reading.jacobian[0] = new double[] {-20 * x[0], 10};
        reading.jacobian[1] = new double[] {-1, 0};
        Arrays.setAll(gradient, j -> reading.r[0] * reading.jacobian[0][j] + reading.r[1] * reading.jacobian[1][j]);
        return reading;
    }

    /** Gauss-Newton is the trust-region method on the model JᵀJ. */
    private Minimizer gaussNewton() {
        Recipe recipe = Recipe.whole(
                "gauss-newton",
                run -> new TrustRegionMethod(
                        run,
                        () -> normalMatrix(run.current()),
                        new BoxSubproblem(new MoreSorensen(MoreSorensen.ROUGH))));
        return Optim.minimizer()
                .solver(recipe.withBounds(true).withSetup((oracle, size) -> oracle.readWith(this::residuals)));
    }

    private static Hessian normalMatrix(Point point) {
        Residuals reading = point.reading(Residuals.class);
        assertThat(reading.value()).as("the reading is that of the point").isEqualTo(point.userF());
        double[][] j = reading.jacobian;
        DenseHessian matrix = new DenseHessian(2);
        matrix.read((v, product) ->
                Arrays.setAll(product, k -> j[0][k] * Vectors.dot(j[0], v) + j[1][k] * Vectors.dot(j[1], v)));
        return matrix;
    }

    @Test
    void gaussNewtonConvergesWithOneEvaluationForEachPointAndItsJacobian() {
        Result result = gaussNewton().minimize(squares, START);
        SolverContractTest.assertConvergedAt(result, 1e-10, 1, 1);
        assertThat(result.evaluations()).isEqualTo(calls).isLessThan(30);
        assertThat(result.hessianProducts()).isZero();
    }

    @Test
    void itGetsBoundsLimitsAndResumingFromTheDriver(@TempDir Path folder) {
        Path file = folder.resolve("fit.state");
        Minimizer boxed = gaussNewton()
                .bounds(new double[] {-2, -2}, new double[] {0.5, 2})
                .saveTo(file, ResumeTest.SELDOM)
                .resumeFrom(file);
        Result first = boxed.maxEvaluations(5).minimize(squares, START);
        assertThat(first.status()).isEqualTo(Status.EVALUATION_LIMIT);
        assertThat(calls).isEqualTo(5);

        Result second = boxed.minimize(squares, START);
        SolverContractTest.assertConvergedAt(second, 1e-9, 0.5, 0.25);
        assertThat(second.history().get(1)).hasToString(first.history().get(1).toString());
    }

    /** A nonmonotone method goes back to its lowest point, whose arrays later evaluations must not have reused. */
    @Test
    void theLowestPointKeepsItsReading() {
        Oracle oracle = new Oracle(squares, true, null, new RunBudget(100, -1, null));
        oracle.readWith(this::residuals);
        Run run = Run.from(START, oracle, Box.NONE, Goals.NONE);
        double lowest = run.current().userF();
        for (int k = 0; k < 3; k++) {
            Line uphill = new Line(run, new double[] {-1, 0});
            assertThat(uphill.accept(uphill.at(1))).isTrue();
        }
        run.iterate().returnToLowest();
        assertThat(run.current().reading(Residuals.class).value()).isEqualTo(lowest);
    }

    private record Constrained(double value, double violation) implements ModelSource.Reading {}

    /** Fletcher's exact penalty for Σ (i + 1) xᵢ² / 2 subject to Σ x = 1. */
    private static Constrained penalty(double[] x, double[] gradient, ModelSource.Reading spare) {
        double c = Arrays.stream(x).sum() - 1;
        double f = 0;
        double multiplier = 0;
        for (int i = 0; i < x.length; i++) {
            f += 0.5 * (i + 1) * x[i] * x[i];
            multiplier -= (i + 1) * x[i] / x.length;
        }
        for (int i = 0; i < x.length; i++) {
            gradient[i] = (i + 1) * (x[i] - c / x.length) + multiplier + 10 * c;
        }
        return new Constrained(f + multiplier * c + 5 * c * c, c);
    }

    @Test
    void aMethodCanHoldConstraints() {
        List<Double> violations = new ArrayList<>();
        Recipe recipe = Recipe.whole("exact-penalty", run -> {
            Method descent = Solver.lbfgs().recipe().start(run);
            return () -> {
                violations.add(run.current().reading(Constrained.class).violation());
                return descent.advance();
            };
        });
        Result result = Optim.minimizer()
                .solver(recipe.withSetup((oracle, size) -> oracle.readWith(ModelSourceTest::penalty)))
                .minimize(Functions.of((x, g) -> penalty(x, g, null).value()), new double[3]);
        SolverContractTest.assertConvergedAt(result, 1e-9, 6 / 11.0, 3 / 11.0, 2 / 11.0);
        assertThat(violations.get(0)).isEqualTo(-1);
        assertThat(violations.get(violations.size() - 1)).isCloseTo(0, within(1e-7));
    }
}
