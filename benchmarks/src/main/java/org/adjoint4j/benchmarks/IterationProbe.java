package org.adjoint4j.benchmarks;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.stream.DoubleStream;
import org.adjoint4j.Objective;
import org.adjoint4j.benchmarks.manual.ManualAdjoints;
import org.adjoint4j.benchmarks.workloads.Rosenbrock;
import org.adjoint4j.benchmarks.workloads.Workload;
import org.adjoint4j.optim.Optim;
import org.adjoint4j.optim.Result;
import org.adjoint4j.optim.Solver;

/**
 * A program that takes {@code lbfgs} or {@code reads}, n, the memory, the iterations of a run and a number of seconds.
 * It prints the median nanoseconds of an iteration on a full history, less those of the objective, or of two plain
 * reads of such a history. JMH is not used, as it cannot stop its clock for the objective.
 */
final class IterationProbe implements Objective {
    private final Objective rosenbrock = ManualAdjoints.of(Workload.ROSENBROCK, Rosenbrock.problem(2));
    private long mark;

    @SuppressWarnings("UnusedVariable") // keeps the reads
    private static volatile double sink;

    private IterationProbe() {}

    public static void main(String[] arguments) {
        int n = Integer.parseInt(arguments[1]);
        int memory = Integer.parseInt(arguments[2]);
        int iterations = Integer.parseInt(arguments[3]);
        double seconds = Double.parseDouble(arguments[4]);
        Consumer<DoubleConsumer> run = arguments[0].equals("reads")
                ? times -> read(n, memory, iterations, times)
                : times -> new IterationProbe().minimize(n, memory, iterations, times);
        repeat(run, seconds); // warms up
        System.out.println(Figures.median(repeat(run, seconds)));
    }

    private static double[] repeat(Consumer<DoubleConsumer> run, double seconds) {
        DoubleStream.Builder times = DoubleStream.builder();
        long start = System.nanoTime();
        do {
            run.accept(times);
        } while (System.nanoTime() - start < 1e9 * seconds);
        return times.build().toArray();
    }

    private void minimize(int n, int memory, int iterations, DoubleConsumer times) {
        double[] start = new double[n];
        Arrays.setAll(start, i -> i % 2 == 0 ? -1.2 : 1);
        Result result = Optim.minimizer()
                .solver(Solver.lbfgs().memory(memory))
                .maxIterations(iterations)
                .listener(step -> {
                    if (step.iteration() > memory + 1) {
                        times.accept((double) (System.nanoTime() - mark));
                    }
                    mark = System.nanoTime();
                })
                .minimize(this, start);
        if (result.iterations() != iterations) {
            throw new IllegalStateException("the run ended early: " + result.message());
        }
    }

    @Override
    public double value(double[] x) {
        long start = System.nanoTime();
        double value = rosenbrock.value(x);
        mark += System.nanoTime() - start;
        return value;
    }

    @Override
    public double valueAndGradient(double[] x, double[] gradient) {
        long start = System.nanoTime();
        double value = rosenbrock.valueAndGradient(x, gradient);
        mark += System.nanoTime() - start;
        return value;
    }

    private static void read(int n, int memory, int iterations, DoubleConsumer times) {
        double[][] history = new double[2 * memory][n];
        for (double[] vector : history) {
            Arrays.fill(vector, 1);
        }
        for (int iteration = 0; iteration < iterations; iteration++) {
            long start = System.nanoTime();
            for (int i = 0; i < 2 * history.length; i++) {
                sink = sum(history[i % history.length]);
            }
            times.accept((double) (System.nanoTime() - start));
        }
    }

    /** Eight sums, so that memory sets the pace and not the latency of an addition. */
    private static double sum(double[] v) {
        double a = 0, b = 0, c = 0, d = 0, e = 0, f = 0, g = 0, h = 0;
        int i = 0;
        for (; i < v.length - 7; i += 8) {
            a += v[i];
            b += v[i + 1];
            c += v[i + 2];
            d += v[i + 3];
            e += v[i + 4];
            f += v[i + 5];
            g += v[i + 6];
            h += v[i + 7];
        }
        for (; i < v.length; i++) {
            a += v[i];
        }
        return a + b + c + d + e + f + g + h;
    }
}
