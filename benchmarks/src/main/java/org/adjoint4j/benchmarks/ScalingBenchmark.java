package org.adjoint4j.benchmarks;

import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.adjoint4j.benchmarks.workloads.Rosenbrock;
import org.adjoint4j.bytecode.Adjoint;
import org.adjoint4j.optim.Optim;
import org.adjoint4j.optim.Result;
import org.adjoint4j.optim.Solver;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** A fixed number of L-BFGS iterations on the chained Rosenbrock function, in a fixed heap. */
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.SECONDS)
@Warmup(iterations = 1)
@Measurement(iterations = 3)
@Fork(jvmArgsAppend = ScalingBenchmark.HEAP)
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH calls the set-up method
public class ScalingBenchmark {
    static final String HEAP = "-Xmx3g";
    private static final int ITERATIONS = 25;

    @Param("1000000")
    public int n;

    private Adjoint rosenbrock;
    private double[] start;

    static void print(PrintWriter out, Jmh jmh) {
        MarkdownTable table = new MarkdownTable(
                out,
                ITERATIONS + " L-BFGS iterations, chained Rosenbrock, " + HEAP,
                1,
                List.of("n", "seconds", "times as long"));
        double small =
                jmh.median(jmh.asAnnotated(ScalingBenchmark.class, "lbfgs").param("n", "1000000"));
        table.row("10⁶", MarkdownTable.ratio(small));
        double large =
                jmh.median(jmh.asAnnotated(ScalingBenchmark.class, "lbfgs").param("n", "10000000"));
        table.row("10⁷", MarkdownTable.ratio(large), MarkdownTable.ratio(large / small));
    }

    @Setup
    public void prepare() {
        rosenbrock = Adjoint.of(Rosenbrock.problem(2).function());
        start = new double[n];
        for (int i = 0; i < n; i++) {
            start[i] = i % 2 == 0 ? -1.2 : 1;
        }
    }

    @Benchmark
    public double lbfgs() {
        Result result = Optim.minimizer()
                .solver(Solver.lbfgs())
                .maxIterations(ITERATIONS)
                .minimize(rosenbrock, start);
        if (result.iterations() != ITERATIONS) {
            throw new IllegalStateException("the run ended early, so its time says nothing: " + result.message());
        }
        return result.value();
    }
}
