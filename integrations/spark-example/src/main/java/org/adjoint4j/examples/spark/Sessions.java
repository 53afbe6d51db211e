package org.adjoint4j.examples.spark;

import java.io.File;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Pattern;
import org.apache.spark.SparkConf;
import org.jspecify.annotations.Nullable;

/** Settings for embedded Spark, or for a cluster. */
final class Sessions {
    private static final int CONNECT_MILLISECONDS = 5000;
    /** The jars that executors need beside Spark's own. */
    private static final Pattern OWN_JAR = Pattern.compile(
            "(ad-core|ad-bytecode|optim|examples|spark|spark-example|asm|asm-tree|javaparser-core|picocli)-\\d.*\\.jar");

    private Sessions() {}

    /** With a null master, takes that of {@code spark-submit}, or else all the cores of this machine. */
    static SparkConf configure(String name, @Nullable String master) {
        SparkConf conf = new SparkConf().setIfMissing("spark.app.name", name);
        String url = master != null ? master : conf.get("spark.master", "local[*]");
        conf.setMaster(url);
        if (url.startsWith("local")) {
            conf.setIfMissing("spark.driver.host", "127.0.0.1")
                    .setIfMissing("spark.driver.bindAddress", "127.0.0.1")
                    .setIfMissing("spark.ui.enabled", "false");
        }
        if (!url.equals("local") && !url.startsWith("local[")) {
            conf.setIfMissing("spark.jars", ownJars());
        }
        if (url.startsWith("spark://")) {
            requireAnswer(url);
        }
        return conf;
    }

    private static String ownJars() {
        return String.join(
                ",",
                Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
                        .map(Path::of)
                        .filter(jar -> OWN_JAR.matcher(String.valueOf(jar.getFileName()))
                                .matches())
                        .map(jar -> jar.toUri().toString())
                        .toList());
    }

    /** Spark itself would try for a minute, and then fail with a message about something else. */
    private static void requireAnswer(String url) {
        String cause = "";
        for (String address : url.substring("spark://".length()).split(",", -1)) {
            try (Socket socket = new Socket()) {
                URI uri = URI.create("spark://" + address);
                if (uri.getHost() == null || uri.getPort() < 0) {
                    throw new IllegalArgumentException("it should be spark://HOST:PORT");
                }
                socket.connect(new InetSocketAddress(uri.getHost(), uri.getPort()), CONNECT_MILLISECONDS);
                return;
            } catch (IOException | IllegalArgumentException e) {
                cause = String.valueOf(e.getMessage());
            }
        }
        throw new IllegalArgumentException("cannot reach the master " + url + ": " + cause);
    }
}
