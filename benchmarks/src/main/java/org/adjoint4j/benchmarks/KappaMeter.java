package org.adjoint4j.benchmarks;

import java.io.PrintWriter;
import java.util.List;
import org.adjoint4j.GradientCost;
import org.adjoint4j.NotDifferentiableException;
import org.adjoint4j.Objective;
import org.adjoint4j.TapeReport;
import org.adjoint4j.TapedObjective;
import org.adjoint4j.benchmarks.workloads.Problem;
import org.adjoint4j.bytecode.Adjoint;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Fills a {@link KappaTable}. */
final class KappaMeter {
    @Option(names = "--quick", description = "Measure with GradientCost alone, without JMH.")
    boolean quick;

    @Mixin
    Jmh jmh = new Jmh();

    /** Prints the table of the generator or of the tape, and returns the exit status. */
    int print(PrintWriter out, String title, List<Subject> subjects, Engine engine) {
        KappaTable table = new KappaTable(out, title);
        for (Subject subject : subjects) {
            try {
                table.add(measure(subject, engine));
            } catch (NotDifferentiableException e) {
                table.addRefusal(subject.name(), subject.size(), String.valueOf(e.getMessage()));
            }
        }
        return table.finish() ? 0 : 1;
    }

    private KappaTable.Row measure(Subject subject, Engine engine) {
        Problem problem = subject.problem().get();
        Objective objective = engine.objective(subject, problem);
        GradientCost cost = GradientCost.measure(problem.function(), objective, problem.point());
        double value = quick ? cost.valueNanos() : jmh.valueNanos(subject);
        double gradient = quick ? cost.gradientNanos() : jmh.gradientNanos(subject, engine);
        double byJmh = quick ? Double.NaN : gradient / value;
        TapeReport report = objective instanceof TapedObjective taped
                ? taped.tapeReport(problem.point())
                : ((Adjoint) objective).tapeReport(problem.point());
        return new KappaTable.Row(
                subject.name(),
                subject.size(),
                value,
                gradient,
                byJmh,
                cost.kappa(),
                cost.spread(),
                report.peakBytes());
    }
}
