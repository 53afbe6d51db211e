package org.adjoint4j.benchmarks.solvers;

import java.util.OptionalLong;
import org.adjoint4j.ElementGradients;
import org.adjoint4j.SparseHessian;
import org.adjoint4j.Structure;
import org.adjoint4j.StructuredObjective;

/** Counts calls until one finds ‖projected gradient‖∞ ≤ 1e-6 max(1, that norm at the first call). */
final class Referee implements StructuredObjective {
    private final StructuredObjective f;
    private final TestProblem problem;
    private long calls;
    private double tolerance;
    private OptionalLong solvedAt = OptionalLong.empty();

    Referee(StructuredObjective f, TestProblem problem) {
        this.f = f;
        this.problem = problem;
    }

    OptionalLong solvedAt() {
        return solvedAt;
    }

    @Override
    public double value(double[] x) {
        return valueAndGradient(x, new double[x.length]);
    }

    @Override
    public double valueAndGradient(double[] x, double[] gradient) {
        calls++;
        return judged(x, f.valueAndGradient(x, gradient), gradient);
    }

    private double judged(double[] x, double value, double[] gradient) {
        double norm = 0;
        for (int i = 0; i < x.length; i++) {
            double room = gradient[i] > 0 ? x[i] - problem.lower()[i] : problem.upper()[i] - x[i];
            norm = Math.max(norm, Math.min(Math.abs(gradient[i]), room));
        }
        if (calls == 1) {
            tolerance = 1e-6 * Math.max(1, norm);
        }
        if (solvedAt.isEmpty() && norm <= tolerance && Double.isFinite(value)) {
            solvedAt = OptionalLong.of(calls);
        }
        return value;
    }

    @Override
    public void hessianVectorProduct(double[] x, double[] v, double[] product) {
        calls++;
        f.hessianVectorProduct(x, v, product);
    }

    @Override
    public Structure structure(double[] x) {
        calls++;
        return f.structure(x);
    }

    @Override
    public SparseHessian hessian(double[] x) {
        SparseHessian hessian = f.hessian(x);
        calls += 1L + hessian.products();
        return hessian;
    }

    @Override
    public ElementGradients elementGradients(long effort) {
        ElementGradients elements = f.elementGradients(effort);
        return new ElementGradients() {
            @Override
            public double evaluate(double[] x, double[] gradient) {
                calls++;
                return judged(x, elements.evaluate(x, gradient), gradient);
            }

            @Override
            public Structure structure() {
                return elements.structure();
            }

            @Override
            public double[] toArray(double[] reusable) {
                return elements.toArray(reusable);
            }
        };
    }
}
