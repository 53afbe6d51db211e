package org.adjoint4j.benchmarks;

import java.util.concurrent.TimeUnit;
import org.adjoint4j.ScalarFunction;
import org.adjoint4j.benchmarks.workloads.Loops;
import org.adjoint4j.benchmarks.workloads.Problem;
import org.adjoint4j.benchmarks.workloads.Workload;
import org.adjoint4j.bytecode.Adjoint;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.Blackhole;

/** The two times whose ratio is κ. The plain value is timed in a JVM in which the generator has never run. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 3, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 5, time = 300, timeUnit = TimeUnit.MILLISECONDS)
@SuppressWarnings("NullAway.Init") // JMH calls the set-up methods
public class GradientBenchmark {
    /** With a number after it, names LOOPS at that ntimes. */
    static final String LOOPS_AT = "loops:";

    @State(Scope.Thread)
    public static class Plain {
        @Param("loops")
        public String problem;

        ScalarFunction function;
        double[] x;

        @Setup
        public void choose() {
            Problem chosen = problemNamed(problem);
            function = chosen.function();
            x = chosen.point();
        }
    }

    @State(Scope.Thread)
    public static class Generated {
        Adjoint adjoint;
        double[] gradient;

        @Setup
        public void generate(Plain plain) {
            adjoint = Adjoint.of(plain.function);
            gradient = adjoint.gradient(plain.x);
        }
    }

    static Problem problemNamed(String name) {
        return name.startsWith(LOOPS_AT)
                ? Loops.problem(Integer.parseInt(name.substring(LOOPS_AT.length())))
                : Workload.named(name).problem();
    }

    @Benchmark
    public double value(Plain plain) {
        return plain.function.value(plain.x);
    }

    @Benchmark
    public double valueAndGradient(Plain plain, Generated generated, Blackhole blackhole) {
        double value = generated.adjoint.valueAndGradient(plain.x, generated.gradient);
        blackhole.consume(generated.gradient);
        return value;
    }
}
