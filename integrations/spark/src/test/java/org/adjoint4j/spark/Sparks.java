package org.adjoint4j.spark;

import java.nio.file.Path;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;

/** A JVM may have one Spark context at a time. Tests share a local one, unless they need their own. */
final class Sparks {
    private static SparkSession shared;

    private Sparks() {}

    static SparkConf on(String master) {
        return new SparkConf()
                .setMaster(master)
                .setAppName("test")
                .set("spark.driver.host", "127.0.0.1")
                .set("spark.driver.bindAddress", "127.0.0.1")
                .set("spark.ui.enabled", "false")
                .set(
                        "spark.sql.warehouse.dir",
                        Path.of("target/warehouse").toUri().toString());
    }

    static SparkSession session() {
        if (shared == null || shared.sparkContext().isStopped()) {
            shared = SparkSession.builder().config(on("local[3]")).getOrCreate();
        }
        return shared;
    }

    static JavaSparkContext context() {
        return JavaSparkContext.fromSparkContext(session().sparkContext());
    }

    static void stopShared() {
        if (shared != null) {
            shared.stop();
        }
    }

    /** For what Spark does in the background. */
    static boolean soon(BooleanSupplier condition) throws InterruptedException {
        long deadline = System.nanoTime() + Duration.ofSeconds(60).toNanos();
        while (!condition.getAsBoolean() && System.nanoTime() < deadline) {
            Thread.sleep(20);
        }
        return condition.getAsBoolean();
    }
}
