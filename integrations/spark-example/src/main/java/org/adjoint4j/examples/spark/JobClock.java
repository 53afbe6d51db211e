package org.adjoint4j.examples.spark;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import org.apache.spark.SparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobEnd;

/** Counts the jobs that end while it is open, and times them from end to end, so that the driver's work counts too. */
final class JobClock extends SparkListener implements AutoCloseable {
    private final SparkContext spark;
    private final List<Long> ends = new CopyOnWriteArrayList<>();

    JobClock(SparkContext spark) {
        this.spark = spark;
        awaitEvents();
        spark.addSparkListener(this);
    }

    @Override
    public void onJobEnd(SparkListenerJobEnd job) {
        ends.add(job.time());
    }

    int jobs() {
        awaitEvents();
        return ends.size();
    }

    double medianMilliseconds() {
        long[] gaps = IntStream.range(1, jobs())
                .mapToLong(i -> ends.get(i) - ends.get(i - 1))
                .sorted()
                .toArray();
        return gaps.length == 0 ? Double.NaN : (double) gaps[gaps.length / 2];
    }

    private void awaitEvents() {
        try {
            spark.listenerBus().waitUntilEmpty();
        } catch (TimeoutException e) {
            throw new IllegalStateException("Spark's events are late", e);
        }
    }

    @Override
    public void close() {
        spark.removeSparkListener(this);
    }
}
