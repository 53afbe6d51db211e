package org.adjoint4j.benchmarks;

import static org.adjoint4j.benchmarks.MarkdownTable.microseconds;
import static org.adjoint4j.benchmarks.MarkdownTable.ratio;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;

/** The time of a generated Hessian-vector product, in generated gradients. */
final class ProductTable {
    private ProductTable() {}

    static void print(PrintWriter out, List<Subject> subjects, Jmh jmh) {
        MarkdownTable table = new MarkdownTable(
                out,
                "A Hessian-vector product against a gradient",
                2,
                List.of("workload", "size", "gradient µs", "product µs", "gradients"));
        List<Double> ratios = new ArrayList<>();
        for (Subject subject : subjects) {
            double gradient = jmh.gradientNanos(subject, Engine.GENERATED);
            double product = jmh.productNanos(subject, Engine.GENERATED);
            ratios.add(product / gradient);
            table.row(
                    subject.name(),
                    subject.size(),
                    microseconds(gradient),
                    microseconds(product),
                    ratio(product / gradient));
        }
        table.row("geometric mean", "", "", "", ratio(Figures.geometricMean(ratios, Double::doubleValue)));
        table.row("worst", "", "", "", ratio(Figures.worst(ratios, Double::doubleValue)));
    }
}
