package org.adjoint4j.bytecode.language;

import static org.adjoint4j.bytecode.Differences.check;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.OutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.ByteBuffer;
import java.text.DecimalFormat;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Properties;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.adjoint4j.bytecode.Adjoint;
import org.junit.jupiter.api.Test;

/** Effects that happen once per evaluation and leave the derivatives alone. */
class EffectsTest {
    private static int calls;

    static final class Progress {
        double best = Double.POSITIVE_INFINITY;
        double[] bestPoint;
        final List<Double> history = new ArrayList<>();
        final DoubleSummaryStatistics statistics = new DoubleSummaryStatistics();
        final DoubleAdder total = new DoubleAdder();

        double note(double[] x, double value) {
            history.add(value);
            statistics.accept(value);
            total.add(value);
            if (value < best) {
                best = value;
                bestPoint = x.clone();
            }
            return value;
        }
    }

    @Test
    void happenOncePerEvaluation() {
        StringBuilder log = new StringBuilder();
        AtomicInteger counter = new AtomicInteger();
        Progress progress = new Progress();
        Adjoint adjoint = Adjoint.of(x -> {
            calls++;
            log.append(String.format(
                    Locale.ROOT, "%d: %.1f at %s;", counter.incrementAndGet(), x[0] * x[1], Arrays.toString(x)));
            return progress.note(x, 0 * Math.sqrt(x[0] - 2) + x[0] * x[1]);
        });
        calls = 0;
        assertThat(adjoint.gradient(new double[] {2, 3})).containsExactly(3, 2);
        adjoint.hessianVectorProduct(new double[] {2, 1}, new double[] {1, 0}, new double[2]);
        adjoint.tapeReport(new double[] {2, 5});
        assertThat(calls).isEqualTo(3);
        assertThat(log).hasToString("1: 6.0 at [2.0, 3.0];2: 2.0 at [2.0, 1.0];3: 10.0 at [2.0, 5.0];");
        assertThat(progress.history).containsExactly(6.0, 2.0, 10.0);
        assertThat(progress.bestPoint).containsExactly(2, 1);
        assertThat(progress.total.sum()).isEqualTo(18);
    }

    @Test
    void loggingInManyWays() {
        PrintWriter file = new PrintWriter(new StringWriter());
        Logger logger = Logger.getLogger("model");
        double[] scratch = new double[1];
        check(x -> {
            long start = System.nanoTime();
            Vec point = new Vec(x[0], x[1]);
            scratch[0] = point.length();
            logger.finest(() -> "at " + point);
            logger.log(Level.FINEST, "length {0}", scratch[0]);
            System.getLogger("model").log(System.Logger.Level.TRACE, List.of(x[2], point));
            file.printf(
                    "%s %s in %s%n",
                    new DecimalFormat("0.00").format(scratch[0]),
                    BigDecimal.valueOf(x[3]).round(MathContext.DECIMAL32),
                    Duration.ofNanos(System.nanoTime() - start));
            if (Boolean.getBoolean("model.verbose")) {
                System.out.println(new StringJoiner(",").add(Double.toString(x[4])));
            }
            return scratch[0] * x[2] * ThreadLocalRandom.current().nextInt(2, 3);
        });
    }

    @Test
    void aSeededRandom() {
        check(x -> {
            Random random = new Random(7);
            SplittableRandom other = new SplittableRandom(8);
            double sum = 0;
            for (int path = 0; path < 20; path++) {
                sum += Math.exp(x[0] * random.nextGaussian() + x[random.nextInt(6)] * other.nextDouble());
            }
            return sum;
        });
    }

    @Test
    void aNormalDrawWithActiveParameters() {
        Random random = new Random(5);
        Random twin = new Random(5);
        Adjoint adjoint = Adjoint.of(x -> random.nextGaussian(x[0], x[1]));
        double[] gradient = new double[2];
        assertThat(adjoint.valueAndGradient(new double[] {0.3, 1.7}, gradient)).isEqualTo(twin.nextGaussian(0.3, 1.7));
        assertThat(adjoint.gradient(new double[] {0.3, 1.7})).containsExactly(1, twin.nextGaussian(0, 1));
        assertThatIllegalArgumentException().isThrownBy(() -> adjoint.gradient(new double[] {0, -1}));
        check(x -> Math.sin(new SplittableRandom(8).nextGaussian(x[0], x[1] * x[1])));
    }

    @Test
    void aRandomThatOutlastsTheCallMovesOnce() {
        Random random = new Random(5);
        Random twin = new Random(5);
        Adjoint adjoint = Adjoint.of(x -> x[0] * random.nextDouble());
        for (int call = 0; call < 3; call++) {
            assertThat(adjoint.gradient(new double[1])).containsExactly(twin.nextDouble());
        }
    }

    @Test
    void passiveCodeOfEveryKind() {
        Properties settings = new Properties();
        settings.setProperty("rate", "0.25");
        check(x -> {
            double constant =
                    new BigDecimal(settings.getProperty("rate")).pow(2).doubleValue()
                            + ByteBuffer.allocate(8).putDouble(0, 1.5).getDouble(0)
                            + Double.longBitsToDouble(0x3ff8000000000000L)
                            + CompletableFuture.supplyAsync(() -> Math.sqrt(2)).join()
                            + LocalDate.of(2020, 2, 1).lengthOfMonth();
            try {
                constant += (Double) Math.class.getMethod("cbrt", double.class).invoke(null, 27.0);
            } catch (ReflectiveOperationException e) {
                throw new LinkageError(e.getMessage(), e);
            }
            return constant * x[0] * x[1];
        });
    }

    @Test
    void printingToAConsoleThatHasBeenReplaced() {
        BlockingQueue<String> lines = new LinkedBlockingQueue<>();
        double[] scratch = new double[1];
        PrintStream console = System.out;
        System.setOut(new PrintStream(OutputStream.nullOutputStream()) {
            @Override
            public void println(String line) {
                try {
                    lines.put(line);
                } catch (InterruptedException e) {
                    throw new IllegalStateException(e);
                }
            }
        });
        try {
            Adjoint adjoint = Adjoint.of(x -> {
                scratch[0] = x[0] * x[1];
                System.out.println("f = " + scratch[0]);
                return scratch[0];
            });
            assertThat(adjoint.gradient(new double[] {2, 3})).containsExactly(3, 2);
        } finally {
            System.setOut(console);
        }
        assertThat(lines).containsExactly("f = 6.0");
    }
}
