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
 * reads of such a history. The objective is the chained Rosenbrock function, from zero. JMH is not used, as it cannot stop its clock for the objective.
 */
final class IterationProbe implements Objective {
    private final Objective rosenbrock = ManualAdjoints.of(Workload.ROSENBROCK, Rosenbrock.problem(2));
    private long mark;

    @SuppressWarnings("UnusedVariable") // keeps the reads
    private static volatile int sink;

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
        Result result = Optim.minimizer()
                .solver(Solver.lbfgs().memory(memory))
                .maxIterations(iterations)
                .listener(step -> {
                    if (step.iteration() > memory + 1) {
                        times.accept((double) (System.nanoTime() - mark));
                    }
                    mark = System.nanoTime();
                })
                .minimize(this, new double[n]);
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

    /** Comparing equal vectors is vectorized on every JVM, so memory sets the pace, as it would not for a sum. */
    private static void read(int n, int memory, int iterations, DoubleConsumer times) {
        double[][] history = new double[2 * memory][n];
        for (double[] vector : history) {
            Arrays.fill(vector, 1);
        }
        for (int iteration = 0; iteration < iterations; iteration++) {
            long start = System.nanoTime();
            for (int i = 0; i < 2 * memory; i++) {
                sink = Arrays.mismatch(history[i % memory], history[memory + i % memory]);
            }
            times.accept((double) (System.nanoTime() - start));
        }
    }
}
