package org.adjoint4j.benchmarks;

import org.adjoint4j.GradientCost;
import org.adjoint4j.NotDifferentiableException;
import org.adjoint4j.benchmarks.workloads.Problem;
import org.adjoint4j.bytecode.Adjoint;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Measures one row of a {@link KappaTable}. */
final class KappaMeter {
    @Option(names = "--quick", description = "Measure with GradientCost alone, without JMH.")
    boolean quick;

    @Mixin
    Jmh jmh = new Jmh();

    /** Measures the problem that {@link GradientBenchmark#problemNamed} finds for {@code key}. */
    void measure(String key, String name, String size, KappaTable table) {
        Problem problem = GradientBenchmark.problemNamed(key);
        try {
            Adjoint adjoint = Adjoint.of(problem.function());
            GradientCost cost = GradientCost.measure(problem.function(), adjoint, problem.point());
            double value = quick ? cost.valueNanos() : jmh.time(GradientBenchmark.class, "value", "problem", key);
            double gradient = quick
                    ? cost.gradientNanos()
                    : jmh.time(GradientBenchmark.class, "valueAndGradient", "problem", key);
            double byJmh = quick ? Double.NaN : gradient / value;
            long tapeBytes = adjoint.tapeReport(problem.point()).peakBytes();
            table.add(new KappaTable.Row(name, size, value, gradient, byJmh, cost.kappa(), cost.spread(), tapeBytes));
        } catch (NotDifferentiableException e) {
            table.addRefusal(name, size, String.valueOf(e.getMessage()));
        }
    }
}
