package org.adjoint4j.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.adjoint4j.optim.Minimizer;
import org.adjoint4j.optim.Optim;
import org.adjoint4j.optim.Result;
import org.adjoint4j.optim.Solver;
import org.apache.spark.ExecutorLostFailure;
import org.apache.spark.SparkConf;
import org.apache.spark.TaskEndReason;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Two executors in JVMs of their own, on the loopback address, with Kryo between them. */
class ClusterTest {
    private static final int N = 10;
    private static final int PARTITIONS = 4;
    private static final Minimizer NEWTON =
            Optim.minimizer().solver(Solver.newtonCg()).gradientTolerance(1e-5);

    private static JavaRDD<Sample> data(JavaSparkContext spark) {
        return spark.parallelize(List.of(1L, 2L, 3L, 4L), PARTITIONS)
                .flatMap(seed -> Sample.draw(seed, 2000, N).iterator());
    }

    /** The one executor that manages to delete the file dies on the spot, in the middle of its task. */
    private static void dieIfAsked(String request) {
        if (new File(request).delete()) {
            Runtime.getRuntime().halt(1);
        }
    }

    private static SparkObjective objective(JavaSparkContext spark, String request) {
        return SparkObjective.ofRows(data(spark), (x, row) -> {
            if (row.indices[0] == 0 && row.indices[1] == 0) {
                dieIfAsked(request);
            }
            return Sample.loss(x, row);
        });
    }

    @Test
    @Timeout(300)
    void losingAnExecutorInMidRunChangesNoBit(@TempDir Path folder) throws Exception {
        Path request = folder.resolve("die");
        Result undisturbed;
        try (SparkObjective f = objective(Sparks.context(), request.toString())) {
            undisturbed = NEWTON.minimize(f, new double[N]);
        }
        Sparks.stopShared();

        List<TaskEndReason> endings = new CopyOnWriteArrayList<>();
        List<ProcessHandle> executors = List.of();
        try (JavaSparkContext spark = new JavaSparkContext(cluster());
                SparkObjective f = objective(spark, request.toString())) {
            spark.sc().addSparkListener(new SparkListener() {
                @Override
                public void onTaskEnd(SparkListenerTaskEnd task) {
                    endings.add(task.reason());
                }
            });
            assertThat(Sparks.soon(() -> spark.sc().getExecutorIds().size() == 2))
                    .isTrue();
            executors = executors();
            assertThat(executors).hasSize(2);

            Result disturbed = NEWTON.listener(iteration -> {
                        if (iteration.iteration() == 2) {
                            create(request);
                        }
                    })
                    .minimize(f, new double[N]);

            assertThat(Sparks.soon(() -> endings.stream().anyMatch(ExecutorLostFailure.class::isInstance)))
                    .isTrue();
            assertThat(executors).filteredOn(ProcessHandle::isAlive).hasSize(1);
            assertThat(disturbed.converged()).isTrue();
            assertThat(disturbed.point()).isEqualTo(undisturbed.point());
            assertThat(disturbed.value()).isEqualTo(undisturbed.value());
            assertThat(disturbed.hessianProducts()).isPositive().isEqualTo(undisturbed.hessianProducts());

            assertTheTreeRunsAcrossExecutors(spark, f);
            assertAnExceptionCrossesJvms(spark);
        } finally {
            executors.forEach(ProcessHandle::destroyForcibly);
            executors().forEach(ProcessHandle::destroyForcibly);
        }
    }

    private static void assertTheTreeRunsAcrossExecutors(JavaSparkContext spark, SparkObjective f) {
        DerivativesTest.assertMatchesFormulas(f, data(spark).collect(), 300_000);
    }

    private static void assertAnExceptionCrossesJvms(JavaSparkContext spark) {
        int line = FailuresTest.nextLine();
        RowLoss<Sample> loss = (x, row) -> x[row.indices[0]];
        try (SparkObjective f = SparkObjective.ofRows(data(spark), loss)) {
            Throwable thrown = catchThrowable(() -> f.gradient(new double[1]));

            assertThat(thrown).isInstanceOf(ArrayIndexOutOfBoundsException.class);
            FailuresTest.assertPassesThrough(thrown, "ClusterTest.java", line);
        }
    }

    private static List<ProcessHandle> executors() {
        return ProcessHandle.current().children().toList();
    }

    private static void create(Path file) {
        try {
            Files.createFile(file);
        } catch (IOException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Spark's workers want an installation. An empty one will do, since the class path is given. */
    private static SparkConf cluster() throws IOException {
        Path home = Path.of(System.getenv("SPARK_HOME"));
        Files.createDirectories(home.resolve("jars"));
        String classPath = System.getProperty("java.class.path");
        return Sparks.on("local-cluster[2,1,512]")
                .set("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
                .set("spark.executor.memory", "512m")
                .set("spark.executor.extraClassPath", classPath)
                .set("spark.executor.extraJavaOptions", "-XX:TieredStopAtLevel=1")
                .set("spark.locality.wait", "0");
    }
}
