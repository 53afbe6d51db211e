package org.adjoint4j.bytecode.language;

import static org.adjoint4j.bytecode.Differences.check;
import static org.adjoint4j.bytecode.Differences.point;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.adjoint4j.ScalarFunction;
import org.adjoint4j.bytecode.Adjoint;
import org.apache.commons.math3.analysis.integration.SimpsonIntegrator;
import org.apache.commons.math3.analysis.interpolation.SplineInterpolator;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.distribution.*;
import org.apache.commons.math3.geometry.euclidean.threed.Rotation;
import org.apache.commons.math3.geometry.euclidean.threed.RotationConvention;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.apache.commons.math3.linear.*;
import org.apache.commons.math3.ode.FirstOrderDifferentialEquations;
import org.apache.commons.math3.ode.nonstiff.ClassicalRungeKuttaIntegrator;
import org.apache.commons.math3.special.*;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.apache.commons.math3.util.FastMath;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;
import org.junit.jupiter.api.Test;

/** Other people's jars. */
class LibrariesTest {
    /** The covariance of a Gaussian process at n points on a line. */
    private static double[][] covariance(double[] x, int n) {
        double[][] matrix = new double[n][n];
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                matrix[i][j] = Math.exp(x[0] - x[3] * (i - j) * (i - j)) + (i == j ? x[2] : 0);
            }
        }
        return matrix;
    }

    private static double[] targets(double[] x, int n) {
        return IntStream.range(0, n).mapToDouble(i -> Math.sin(i + x[1])).toArray();
    }

    private static double solve(LinearSolverDense<DMatrixRMaj> solver, double[] x, int n) {
        DMatrixRMaj a = new DMatrixRMaj(covariance(x, n));
        DMatrixRMaj square = new DMatrixRMaj(n, n);
        CommonOps_DDRM.mult(a, a, square);
        if (!solver.setA(square)) {
            throw new IllegalStateException("not positive definite");
        }
        DMatrixRMaj b = new DMatrixRMaj(targets(x, n));
        DMatrixRMaj solution = new DMatrixRMaj(n, 1);
        solver.solve(b, solution);
        return CommonOps_DDRM.dot(b, solution);
    }

    @Test
    void ejmlMultipliesAndSolvesByCholesky() {
        int[] size = {5};
        ScalarFunction f = x -> solve(LinearSolverFactory_DDRM.chol(size[0]), x, size[0]);
        Adjoint adjoint = Adjoint.of(f);
        check(f, adjoint, point());
        size[0] = 30;
        check(f, adjoint, point());
    }

    @Test
    void ejmlReusesASolver() {
        LinearSolverDense<DMatrixRMaj> solver = LinearSolverFactory_DDRM.symmPosDef(6);
        check(x -> solve(solver, x, 6));
    }

    @Test
    void ejmlInvertsAndSolvesByLu() {
        check(x -> {
            DMatrixRMaj a = new DMatrixRMaj(covariance(x, 7));
            DMatrixRMaj solution = new DMatrixRMaj(7, 1);
            LinearSolverDense<DMatrixRMaj> lu = LinearSolverFactory_DDRM.lu(7);
            lu.setA(a);
            lu.solve(new DMatrixRMaj(targets(x, 7)), solution);
            lu.invert(a);
            return CommonOps_DDRM.trace(a) * NormOps_DDRM.normF(solution);
        });
    }

    @Test
    void fastMath() {
        check(x -> FastMath.exp(x[0]) * FastMath.log(x[2])
                + FastMath.pow(x[2], x[1])
                + FastMath.pow(x[1], 3) * FastMath.sin(x[3]) / FastMath.cos(x[5])
                + FastMath.tan(x[3])
                + FastMath.sqrt(x[4])
                + FastMath.cbrt(x[1])
                + FastMath.atan2(x[0], x[1]) * FastMath.hypot(x[2], x[3])
                + FastMath.asin(x[0]) * FastMath.acos(x[3]) * FastMath.atan(x[4])
                + FastMath.sinh(x[0]) * FastMath.cosh(x[1]) * FastMath.tanh(x[5])
                + FastMath.asinh(x[1]) * FastMath.acosh(x[2]) * FastMath.atanh(x[3])
                + FastMath.log1p(x[0]) * FastMath.expm1(x[1]) * FastMath.log10(x[2]) * FastMath.log(x[4], x[2])
                + FastMath.abs(x[1])
                        * FastMath.max(x[0], x[3])
                        * FastMath.min(x[1], x[5])
                        * FastMath.floor(x[2])
                        * FastMath.signum(x[1])
                + FastMath.toRadians(x[0])
                        * FastMath.copySign(x[0], x[1])
                        * FastMath.scalb(x[3], 2)
                        * FastMath.round(x[4]));
    }

    @Test
    void specialFunctions() {
        check(x -> Gamma.logGamma(x[0]) * Gamma.logGamma(30 * x[2])
                + Erf.erf(x[1]) * Erf.erfc(x[3])
                + Erf.erf(x[3], x[4])
                + Gamma.gamma(x[2]) * Gamma.gamma(x[5])
                + Beta.logBeta(x[0], x[4])
                + Erf.erfInv(x[3]) * Erf.erfcInv(x[0]));
    }

    @Test
    void incompleteFunctions() {
        check(x -> Gamma.regularizedGammaP(x[2], x[0]) * Gamma.regularizedGammaQ(x[0], x[2])
                + Beta.regularizedBeta(x[3], x[2], x[4])
                + Gamma.trigamma(x[0]));
    }

    @Test
    void specialFunctionsHaveTheirExactSlopes() {
        assertThat(Adjoint.of(x -> Gamma.logGamma(x[0]) + Gamma.logGamma(x[1]) + Erf.erf(x[2]))
                        .gradient(new double[] {1, 2, 0}))
                .containsExactly(
                        new double[] {-0.5772156649015329, 1 - 0.5772156649015329, 2 / Math.sqrt(Math.PI)},
                        within(1e-14));
    }

    @Test
    void distributions() {
        check(x -> {
            NormalDistribution normal = new NormalDistribution(x[0], x[2]);
            return normal.logDensity(x[1]) * normal.cumulativeProbability(1)
                    + new GammaDistribution(null, x[2], x[4]).density(1.5)
                    + new PoissonDistribution(x[4]).logProbability(3)
                    + new TDistribution(x[2]).density(x[0])
                    + new BetaDistribution(x[2], x[4]).logDensity(x[3]);
        });
    }

    @Test
    void commonsMathMatrices() {
        check(x -> {
            RealMatrix a = MatrixUtils.createRealMatrix(covariance(x, 4));
            RealVector b = new ArrayRealVector(targets(x, 4));
            return new CholeskyDecomposition(a).getSolver().solve(b).dotProduct(b)
                    + Math.log(new LUDecomposition(a.multiply(a.transpose())).getDeterminant())
                    + a.operate(b).getNorm();
        });
    }

    @Test
    void commonsMathValues() {
        check(x -> {
            Vector3D turned = new Rotation(new Vector3D(x[0], x[1], x[2]), x[3], RotationConvention.VECTOR_OPERATOR)
                    .applyTo(Vector3D.PLUS_I);
            return new Complex(x[0], x[1]).exp().divide(new Complex(x[2], 1)).abs()
                    + turned.crossProduct(new Vector3D(x[4], 1, x[5])).getNorm()
                    + turned.dotProduct(new Vector3D(x[0], x[2], x[4]));
        });
    }

    @Test
    void commonsMathStatistics() {
        check(x -> StatUtils.variance(x) * new DescriptiveStatistics(x).getPercentile(40)
                + new SplineInterpolator()
                        .interpolate(new double[] {0, 1, 2, 3, 4, 5}, x)
                        .value(x[2]));
    }

    @Test
    void commonsMathIntegratesAnOde() {
        check(x -> {
            double[] state = {x[0], x[1]};
            new ClassicalRungeKuttaIntegrator(0.1)
                    .integrate(
                            new FirstOrderDifferentialEquations() {
                                @Override
                                public int getDimension() {
                                    return 2;
                                }

                                @Override
                                public void computeDerivatives(double t, double[] y, double[] slope) {
                                    slope[0] = y[1];
                                    slope[1] = -x[2] * Math.sin(y[0]);
                                }
                            },
                            0,
                            state,
                            1,
                            state);
            return state[0] * new SimpsonIntegrator().integrate(1000, t -> t * t * x[3], 0, x[4]);
        });
    }

    @Test
    void hipparchus() {
        check(x -> {
            var sinCos = org.hipparchus.util.FastMath.sinCos(x[0]);
            return org.hipparchus.util.FastMath.exp(x[1]) * sinCos.sin()
                    + sinCos.cos() * org.hipparchus.special.Gamma.logGamma(x[2]) * org.hipparchus.special.Erf.erf(x[3])
                    + org.hipparchus.util.MathArrays.linearCombination(x[0], x[1], x[2], x[3]);
        });
    }
}
