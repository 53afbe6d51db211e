package org.adjoint4j.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatRuntimeException;

import com.sun.management.ThreadMXBean;
import java.lang.StackWalker.Option;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.BlockId;
import org.apache.spark.storage.BlockManager;
import org.apache.spark.storage.StorageLevel;
import org.apache.spark.util.LongAccumulator;
import org.junit.jupiter.api.Test;
import scala.jdk.javaapi.CollectionConverters;

class ResourcesTest {
    private static final Set<ClassLoader> GENERATED = ConcurrentHashMap.newKeySet();

    private static Set<BlockId> blocks() {
        return Set.copyOf(
                CollectionConverters.asJava(SparkEnv.get().blockManager().getMatchingBlockIds(id -> true)));
    }

    @Test
    void noBroadcastOfXAndNoShuffleFileOutlivesItsEvaluation() throws InterruptedException {
        double[] x = Sample.point(1, 400_000);
        JavaRDD<Integer> indices = Sparks.context().parallelize(List.of(0, 1, 2, x.length), 4);
        BlockManager store = SparkEnv.get().blockManager();
        Set<BlockId> before = blocks();
        try (SparkObjective good = SparkObjective.ofRows(indices, (w, i) -> w[i % w.length]);
                SparkObjective bad = SparkObjective.ofRows(indices, (w, i) -> w[i])) {
            good.gradient(x);
            assertThatRuntimeException().isThrownBy(() -> bad.gradient(x));

            // Spark's own broadcasts of its tasks are small.
            assertThat(Sparks.soon(() -> blocks().stream()
                            .filter(id -> !before.contains(id))
                            .noneMatch(id -> id.isShuffle()
                                    || store.getStatus(id).exists(status -> status.memSize() > x.length))))
                    .isTrue();
        }
    }

    @Test
    void rowsAreComputedOnceAndFreedOnClosing() {
        LongAccumulator computed = Sparks.context().sc().longAccumulator();
        JavaRDD<Double> source = Sparks.context()
                .parallelize(List.of(1.0, 2.0), 2)
                .map(row -> {
                    computed.add(1);
                    return row;
                });
        int before = Sparks.context().getPersistentRDDs().size();
        SparkObjective f = SparkObjective.ofRows(source, (x, row) -> row * x[0]);
        f.value(new double[1]);
        f.gradient(new double[1]);
        assertThat(computed.sum()).isEqualTo(2);

        f.plus(x -> x[0]).close();
        f.close();

        assertThat(Sparks.context().getPersistentRDDs()).hasSize(before);
        assertThatIllegalStateException()
                .isThrownBy(() -> f.value(new double[1]))
                .withMessageContaining("closed");
    }

    @Test
    void theSourceLendsItsStorageLevelAndKeepsItsCache() {
        JavaRDD<Double> source = Sparks.context().parallelize(List.of(1.0, 2.0)).persist(StorageLevel.DISK_ONLY());
        try (SparkObjective f = SparkObjective.ofRows(source, (x, row) -> row * x[0])) {
            assertThat(f.gradient(new double[1])).containsExactly(3);
            assertThat(Sparks.context().getPersistentRDDs().values())
                    .filteredOn(rdd -> rdd.getStorageLevel().equals(StorageLevel.DISK_ONLY()))
                    .hasSize(2);
        }
        assertThat(source.getStorageLevel()).isEqualTo(StorageLevel.DISK_ONLY());
        source.unpersist();
    }

    @Test
    void allTasksOfAllEvaluationsRunOneGeneratedProgram() {
        JavaRDD<Double> ones = Sparks.context().parallelize(Collections.nCopies(9, 1.0), 9);
        try (SparkObjective f = SparkObjective.ofRows(ones, (x, row) -> {
            noteGeneratedCaller();
            return row * x[0];
        })) {
            for (int i = 0; i < 3; i++) {
                assertThat(f.gradient(new double[1])).containsExactly(9);
            }
        }
        assertThat(GENERATED).hasSize(1);
    }

    /** Each generated program has a class loader of its own. */
    private static void noteGeneratedCaller() {
        StackWalker.getInstance(Option.RETAIN_CLASS_REFERENCE).forEach(frame -> {
            ClassLoader loader = frame.getDeclaringClass().getClassLoader();
            if (loader != null && loader != ClassLoader.getSystemClassLoader()) {
                GENERATED.add(loader);
            }
        });
    }

    @Test
    void aSparseRowAllocatesNothingOfTheLengthOfX() {
        int n = 200_000;
        int rows = 200_000;
        JavaRDD<Sample> data = Sparks.context()
                .parallelize(List.of(1L), 1)
                .flatMap(seed -> Sample.draw(seed, rows, n).iterator());
        double[] x = Sample.point(1, n);
        try (SparkObjective f = SparkObjective.ofRows(data, Sample::loss)) {
            Runnable all = () -> {
                f.value(x);
                f.hessianVectorProduct(x, f.gradient(x), new double[n]);
            };
            all.run();
            long before = allocated();
            all.run();

            // One vector for each row would be 200,000 vectors.
            assertThat((allocated() - before) / ((long) Double.BYTES * n)).isBetween(3L, 150L);
        }
    }

    private static long allocated() {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        return Arrays.stream(threads.getThreadAllocatedBytes(threads.getAllThreadIds()))
                .sum();
    }
}
