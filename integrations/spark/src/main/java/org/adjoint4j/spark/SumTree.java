package org.adjoint4j.spark;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/**
 * Adds one sum from each partition in a fixed tree: each node adds eight neighbours, from left to right. Spark's own
 * {@code treeAggregate} adds in order of arrival, so its last bits change from run to run.
 *
 * <p>Lower levels run on the executors, until what is left is small enough for the driver. Where a level runs does not
 * change its bits, so a value is the same with and without its gradient.
 */
final class SumTree {
    private static final int FAN_IN = 8;
    /** A level on the executors is one more stage, which takes about as long as it takes to collect this much. */
    private static final long DRIVER_BYTES = 8 << 20;

    private SumTree() {}

    /** Takes an RDD with one sum in each partition, and the length of their vectors. */
    static Sum total(JavaRDD<Sum> leaves, int length) {
        JavaRDD<Sum> level = leaves;
        while (level.getNumPartitions() > 1 && (long) level.getNumPartitions() * length > DRIVER_BYTES / Double.BYTES) {
            level = parentsOnExecutors(level);
        }
        List<Sum> sums;
        try {
            sums = level.collect();
        } finally {
            // Left alone, these files would wait for a garbage collection on the driver, and could fill the disks.
            // Spark's search for them stops at the cached rows, so the user's own shuffles stay.
            if (level.id() != leaves.id() && !level.context().isStopped()) {
                level.rdd().cleanShuffleDependencies(false);
            }
        }
        while (sums.size() > 1) {
            sums = parents(sums);
        }
        return sums.isEmpty() ? new Sum() : sums.get(0);
    }

    private static List<Sum> parents(List<Sum> children) {
        List<Sum> parents = new ArrayList<>();
        for (int first = 0; first < children.size(); first += FAN_IN) {
            parents.add(inOrder(children.subList(first, Math.min(first + FAN_IN, children.size()))
                    .iterator()));
        }
        return parents;
    }

    private static JavaRDD<Sum> parentsOnExecutors(JavaRDD<Sum> children) {
        JavaRDD<Tuple2<Integer, Sum>> numbered = children.mapPartitionsWithIndex(
                (index, one) -> List.of(new Tuple2<>(index, one.next())).iterator(), false);
        return JavaPairRDD.fromJavaRDD(numbered)
                .repartitionAndSortWithinPartitions(new ByParent(children.getNumPartitions()))
                .values()
                .mapPartitions(siblings -> List.of(inOrder(siblings)).iterator());
    }

    private static Sum inOrder(Iterator<Sum> siblings) {
        Sum sum = siblings.next();
        siblings.forEachRemaining(sum::add);
        return sum;
    }

    private static final class ByParent extends Partitioner {
        private static final long serialVersionUID = 1L;

        private final int children;

        ByParent(int children) {
            this.children = children;
        }

        @Override
        public int numPartitions() {
            return (children + FAN_IN - 1) / FAN_IN;
        }

        @Override
        public int getPartition(Object child) {
            return (Integer) child / FAN_IN;
        }
    }
}
