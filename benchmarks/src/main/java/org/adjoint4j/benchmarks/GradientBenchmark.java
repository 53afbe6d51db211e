package org.adjoint4j.benchmarks;

import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.adjoint4j.Objective;
import org.adjoint4j.ScalarFunction;
import org.adjoint4j.benchmarks.workloads.Problem;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;

/** The times of a value and of its derivatives. The plain value is timed in a JVM in which no engine has run. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@SuppressWarnings("NullAway.Init") // JMH calls the set-up methods
public class GradientBenchmark {
    @State(Scope.Thread)
    public static class Plain {
        @Param("loops")
        public String workload;

        Problem problem;
        ScalarFunction function;
        double[] x;

        @Setup
        public void choose() {
            problem = Subject.named(workload).problem().get();
            function = problem.function();
            x = problem.point();
        }
    }

    @State(Scope.Thread)
    public static class Derivatives {
        @Param("GENERATED")
        public Engine engine;

        Objective objective;
        double[] result;

        @Setup
        public void prepare(Plain plain) {
            objective = engine.objective(Subject.named(plain.workload), plain.problem);
            result = objective.gradient(plain.x);
        }
    }

    @State(Scope.Thread)
    public static class Direction {
        double[] v;

        @Setup
        public void prepare(Plain plain, Derivatives derivatives) {
            v = new Random(0).doubles(plain.x.length, -1, 1).toArray();
            derivatives.objective.hessianVectorProduct(plain.x, v, derivatives.result);
        }
    }

    @Benchmark
    public double value(Plain plain) {
        return plain.function.value(plain.x);
    }

    @Benchmark
    public double valueAndGradient(Plain plain, Derivatives derivatives, Blackhole blackhole) {
        double value = derivatives.objective.valueAndGradient(plain.x, derivatives.result);
        blackhole.consume(derivatives.result);
        return value;
    }

    @Benchmark
    public double[] product(Plain plain, Derivatives derivatives, Direction direction) {
        derivatives.objective.hessianVectorProduct(plain.x, direction.v, derivatives.result);
        return derivatives.result;
    }
}
