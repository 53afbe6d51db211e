package org.adjoint4j.spark;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;

/** One Spark job: broadcast the query, answer it in each partition, and add up the answers. */
final class Evaluation {
    private Evaluation() {}

    static Sum run(JavaRDD<Object[]> chunks, Loss loss, Query query) {
        Broadcast<Query> broadcast =
                JavaSparkContext.fromSparkContext(chunks.context()).broadcast(query);
        Sum sum;
        try {
            JavaRDD<Sum> sums = chunks.mapPartitionsWithIndex(
                    (partition, own) -> List.of(sumOfPartition(partition, own, loss, broadcast.value()))
                            .iterator(),
                    false);
            sum = SumTree.total(sums, query.length());
        } finally {
            if (!chunks.context().isStopped()) {
                broadcast.destroy();
            }
        }
        Failure failure = sum.failure();
        if (failure != null) {
            throw failure.exception(loss.classLoader());
        }
        return sum;
    }

    private static Sum sumOfPartition(int partition, Iterator<Object[]> chunks, Loss loss, Query query) {
        Sum sum = new Sum();
        if (!chunks.hasNext()) {
            return sum;
        }
        int blockRows = loss.blockRows(query.x().length);
        double[] vector = new double[query.length()];
        List<Object> block = new ArrayList<>();
        try (BlockObjective objective = BlockObjective.borrow(loss)) {
            while (chunks.hasNext()) {
                // A failure to read rows is left to Spark, which may mend it by trying again.
                block.clear();
                while (block.size() < blockRows && chunks.hasNext()) {
                    block.addAll(Arrays.asList(chunks.next()));
                }
                objective.load(loss, block, query.x());
                try {
                    sum.add(query.answer(objective, vector), vector);
                } catch (RuntimeException thrown) {
                    return Sum.failed(new Failure(partition, thrown));
                }
            }
        }
        return sum;
    }
}
