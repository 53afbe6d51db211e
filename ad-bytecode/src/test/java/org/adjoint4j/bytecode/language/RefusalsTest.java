package org.adjoint4j.bytecode.language;

import static org.adjoint4j.bytecode.Differences.check;
import static org.adjoint4j.bytecode.Differences.point;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.PrintWriter;
import java.io.Serializable;
import java.io.StringWriter;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Proxy;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.Random;
import java.util.Scanner;
import java.util.StringTokenizer;
import java.util.TreeSet;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RecursiveTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.DoubleAccumulator;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import org.adjoint4j.Ad;
import org.adjoint4j.DoubleVar;
import org.adjoint4j.NotDifferentiableException;
import org.adjoint4j.ScalarFunction;
import org.adjoint4j.Tape;
import org.adjoint4j.bytecode.Adjoint;
import org.assertj.core.api.AbstractThrowableAssert;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Where an active value goes out of sight, the answer is a refusal and never a silent zero. */
@SuppressWarnings({"UnnecessaryStringBuilder", "ModifiedButNotUsed", "ThreadLocalUsage", "FutureReturnValueIgnored"
}) // people write these too
class RefusalsTest {
    private static double[] published;
    private static double lastInput = Double.NaN;
    private static double lastResult;

    /** Code that may throw anything. */
    interface Risky extends Serializable {
        double of(double[] x) throws Throwable;
    }

    record Parcel(double value) implements Serializable {}

    static final class Box {
        double value;
    }

    private static native double fromC(double value);

    private static native double fromFortran(double[] x);

    static double square(double value) {
        return value * value;
    }

    static double squareOfPublished() {
        return square(published[0]);
    }

    private static AbstractThrowableAssert<?, ?> refused(Risky f) {
        return Refusals.refused(RefusalsTest.class, x -> {
            try {
                return x[1] + f.of(x);
            } catch (Throwable e) {
                return -1;
            }
        });
    }

    @Test
    void bits() {
        refused(x -> Double.longBitsToDouble(Double.doubleToLongBits(x[0]) ^ Long.MIN_VALUE))
                .hasMessageContaining("Double.doubleToLongBits");
        refused(x -> Float.intBitsToFloat(
                List.of(Float.floatToRawIntBits((float) x[0])).get(0)));
        refused(x -> Arrays.stream(x)
                .mapToLong(Double::doubleToLongBits)
                .boxed()
                .mapToDouble(Double::longBitsToDouble)
                .sum());
    }

    @Test
    void buffers() {
        refused(x -> ByteBuffer.allocate(8).putDouble(x[0]).getDouble(0));
        refused(x -> DoubleBuffer.wrap(x).get(0));
        refused(x -> {
            double[] out = new double[1];
            DoubleBuffer.wrap(out).put(x[0]);
            return out[0];
        });
        refused(x -> {
            double[] in = new double[1];
            DoubleBuffer view = DoubleBuffer.wrap(in);
            in[0] = x[0];
            return view.get();
        });
        refused(x -> {
            byte[] bytes = new byte[8];
            ByteBuffer.wrap(bytes).asDoubleBuffer().put(x[0]);
            return ByteBuffer.wrap(bytes).getDouble();
        });
    }

    @Test
    void buffersMadeBeforeTheCall() {
        double[] array = new double[1];
        DoubleBuffer view = DoubleBuffer.wrap(array);
        refused(x -> {
            array[0] = x[0];
            return view.get(0);
        });
        refused(x -> {
            view.put(0, x[0]);
            return array[0];
        });
    }

    @Test
    void text() {
        refused(x -> Double.parseDouble("" + x[0]));
        refused(x -> Double.valueOf(String.format(Locale.ROOT, "%s", x[0])));
        refused(x -> Double.parseDouble(
                new String(new StringBuilder().append(x[0]).toString().toCharArray())));
        refused(x -> new Scanner(Double.toString(x[0])).useLocale(Locale.ROOT).nextDouble());
        refused(x -> Double.parseDouble(new StringTokenizer(Arrays.toString(x), "[, ]").nextToken()));
        refused(x -> Double.parseDouble(new Parcel(x[0]).toString().replaceAll("[^0-9.]", "")));
        refused(x -> Double.parseDouble(Map.of("a", x[0]).toString().substring(3, 6)));
        refused(x -> Double.parseDouble(new IllegalStateException("" + x[0]).getMessage()));
        refused(x -> {
            Properties p = new Properties();
            p.setProperty("a", "" + x[0]);
            return Double.parseDouble(p.getProperty("a"));
        });
        refused(x -> {
            char[] digits = new char[3];
            String text = "" + x[0];
            for (int i = 0; i < 3; i++) {
                digits[i] = text.charAt(i);
            }
            return Double.parseDouble(String.valueOf(digits));
        });
        refused(x -> {
            StringWriter out = new StringWriter();
            new PrintWriter(out, true).println(x[0]);
            return Double.parseDouble(out.toString());
        });
        refused(x -> {
            StringBuilder out = new StringBuilder();
            new java.util.Formatter(out, Locale.ROOT).format("%f", x[0]);
            return Double.parseDouble(out.toString());
        });
    }

    @Test
    void files(@TempDir Path folder) {
        Path file = folder.resolve("value");
        refused(x -> {
            Files.writeString(file, "" + x[0]);
            return Double.parseDouble(Files.readString(file));
        });
        refused(x -> {
            System.setProperty("refusals.value", "" + x[0]);
            return Double.parseDouble(System.clearProperty("refusals.value"));
        });
    }

    @Test
    void decimals() {
        refused(x -> BigDecimal.valueOf(x[0]).pow(2).doubleValue()).hasMessageContaining("BigDecimal");
        refused(x -> {
            Number number = new BigDecimal(x[0]);
            return number.doubleValue();
        });
        refused(x -> new Random(1).nextDouble(x[0], 99));
    }

    @Test
    void reflection() {
        refused(x -> (Double) RefusalsTest.class
                        .getDeclaredMethod("square", double.class)
                        .invoke(null, x[0]))
                .hasMessageContaining("Method.invoke");
        refused(x -> {
            published = x;
            return (Double)
                    RefusalsTest.class.getDeclaredMethod("squareOfPublished").invoke(null);
        });
        refused(x -> {
            Box box = new Box();
            box.value = x[0];
            return Box.class.getDeclaredField("value").getDouble(box);
        });
        refused(x -> {
            Box box = new Box();
            Box.class.getDeclaredField("value").set(box, x[0]);
            return box.value;
        });
        refused(x -> Parcel.class
                .getDeclaredConstructor(double.class)
                .newInstance(x[0])
                .value());
        refused(x -> java.lang.reflect.Array.getDouble(x, 0));
        refused(x -> (double) MethodHandles.lookup()
                .findStatic(RefusalsTest.class, "square", MethodType.methodType(double.class, double.class))
                .invokeExact(x[0]));
        refused(x ->
                (double) MethodHandles.arrayElementVarHandle(double[].class).get(x, 0));
    }

    @Test
    void aProxy() {
        DoubleUnaryOperator proxy = (DoubleUnaryOperator) Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {DoubleUnaryOperator.class},
                (self, method, arguments) -> arguments[0]);
        refused(x -> proxy.applyAsDouble(x[0]));
    }

    @Test
    void serialization() {
        refused(x -> {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
                out.writeObject(new Parcel(x[0]));
            }
            return ((Parcel) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject()).value();
        });
        refused(x -> {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            new DataOutputStream(bytes).writeDouble(x[0]);
            return new DataInputStream(new ByteArrayInputStream(bytes.toByteArray())).readDouble();
        });
    }

    @Test
    void atomicsAndAdders() {
        refused(x -> {
                    DoubleAdder adder = new DoubleAdder();
                    adder.add(x[0]);
                    return adder.sum();
                })
                .hasMessageContaining("DoubleAdder");
        refused(x -> {
            DoubleAccumulator product = new DoubleAccumulator((a, b) -> a * b, 1);
            product.accumulate(x[0]);
            return product.get();
        });
        refused(x -> Double.longBitsToDouble(new AtomicLong(Double.doubleToLongBits(x[0])).get()));
    }

    @Test
    void bitsThatAnAtomicExchangeReturns() {
        refused(x -> Double.longBitsToDouble(new AtomicLong(Double.doubleToLongBits(x[0])).compareAndExchange(0, 0)));
        ScalarFunction passive = x -> x[1] * new AtomicLong(7).compareAndExchange(0, 0);
        assertThat(Adjoint.of(passive).gradient(new double[] {2, 3})).containsExactly(0, 7);
    }

    @Test
    void otherThreads() {
        refused(x -> CompletableFuture.supplyAsync(() -> square(x[0])).get());
        refused(x -> ForkJoinPool.commonPool()
                .invokeAll(List.<Callable<Double>>of(() -> square(x[0])))
                .get(0)
                .get());
        refused(x -> {
            Box box = new Box();
            Thread thread = new Thread(() -> box.value = square(x[0]));
            thread.start();
            thread.join();
            return box.value;
        });
        refused(x -> {
            Box box = new Box();
            Thread thread = new Thread() {
                @Override
                public void run() {
                    box.value = square(x[0]);
                }
            };
            thread.start();
            thread.join();
            return box.value;
        });
        refused(x -> new RecursiveTask<Double>() {
            @Override
            protected Double compute() {
                return square(x[0]);
            }
        }.invoke());
    }

    @Test
    void threadsThatAreAlreadyRunning() {
        BlockingQueue<Double> questions = new LinkedBlockingQueue<>(List.of(1.0));
        BlockingQueue<Double> answers = new LinkedBlockingQueue<>(List.of(1.0));
        refused(x -> {
                    questions.add(x[0]);
                    return answers.take();
                })
                .hasMessageContaining("another thread");
        Box answer = new Box();
        CountDownLatch done = new CountDownLatch(0);
        refused(x -> {
            published = x;
            done.await();
            return answer.value;
        });
        AtomicBoolean ready = new AtomicBoolean(true);
        refused(x -> {
            published = x;
            while (!ready.get()) {
                /* spins */
            }
            return answer.value;
        });
    }

    @Test
    void nativeMethods() {
        refused(x -> fromC(x[0])).hasMessageContainingAll("RefusalsTest.fromC", "native", "@Derivative", "Ad.constant");
        assertThatThrownBy(() -> Adjoint.of(RefusalsTest::fromFortran).gradient(point()))
                .isInstanceOf(NotDifferentiableException.class)
                .hasMessageStartingWith("RefusalsTest.java:");
    }

    private static double cachedSquare(double value) {
        if (value != lastInput) {
            lastInput = value;
            lastResult = value * value;
        }
        return lastResult;
    }

    private static void secondCallIsRefused(ScalarFunction f) {
        f.value(point());
        Refusals.refused(RefusalsTest.class, f).hasMessageContaining("earlier call");
    }

    @Test
    void caches() {
        secondCallIsRefused(x -> cachedSquare(x[0]));
        Map<Double, Double> memo = new HashMap<>();
        secondCallIsRefused(x -> memo.computeIfAbsent(x[0], v -> v * v));
        Map<String, double[]> named = new ConcurrentHashMap<>();
        secondCallIsRefused(x -> named.computeIfAbsent(Arrays.toString(x), key -> new double[] {x[0] * x[1]})[0]);
        double[][] last = new double[2][];
        secondCallIsRefused(x -> {
            if (!Arrays.equals(x, last[0])) {
                last[0] = x.clone();
                last[1] = new double[] {Math.exp(x[0])};
            }
            return last[1][0];
        });
        ThreadLocal<Parcel> local = new ThreadLocal<>();
        secondCallIsRefused(x -> {
            if (local.get() == null) {
                local.set(new Parcel(x[0]));
            }
            return local.get().value();
        });
        Box box = new Box();
        secondCallIsRefused(x -> {
            if (box.value == 0) {
                box.value = Double.parseDouble("" + x[0]);
            }
            return box.value;
        });
    }

    @Test
    void aCacheThatMissesIsRight() {
        Map<Double, Double> memo = new HashMap<>();
        Adjoint adjoint = Adjoint.of(x -> memo.computeIfAbsent(x[0], v -> v * v));
        assertThat(adjoint.gradient(new double[] {3})).containsExactly(6);
        assertThat(adjoint.gradient(new double[] {4})).containsExactly(8);
    }

    static final class Candidate implements Comparable<Candidate> {
        final double gene;
        double fitness = Double.NaN;

        Candidate(double gene) {
            this.gene = gene;
        }

        double fitness() {
            if (Double.isNaN(fitness)) {
                fitness = gene * gene;
            }
            return fitness;
        }

        @Override
        public int compareTo(Candidate other) {
            return Double.compare(fitness(), other.fitness());
        }
    }

    @Test
    void aComparisonThatRemembers() {
        refused(x -> Collections.min(List.of(new Candidate(x[0]), new Candidate(x[2])))
                .fitness());
        refused(x -> new TreeSet<>(List.of(new Candidate(x[0]), new Candidate(x[2])))
                .first()
                .fitness());
    }

    @Test
    void aRefusalNamesTheChainOfCalls() {
        refused(x -> descend(x[0], 2))
                .message()
                .containsPattern(
                        "from: RefusalsTest.descend \\(RefusalsTest.java:\\d+\\), called by RefusalsTest.lambda");
    }

    private static double descend(double value, int depth) {
        return depth == 0 ? fromC(value) : descend(value, depth - 1);
    }

    @Test
    void aPathThatIsNotTakenIsNotRefused() {
        check(x -> x[0] > 100 ? fromC(x[0]) : x[0] * x[1]);
    }

    @Test
    void aValueThatIsHeldIsNotRefused() {
        assertThat(Adjoint.of(x -> x[0] * Double.parseDouble("" + Ad.constant(x[0]))
                                + DoubleBuffer.wrap(Ad.constant(x)).get())
                        .gradient(new double[] {3}))
                .containsExactly(3);
    }

    @Test
    void derivativesWithinAFunction() {
        Adjoint inner = Adjoint.of(y -> y[0] * y[1]);
        refused(x -> x[0] * inner.gradient(x)[1]).hasMessageContaining("differentiates in turn");
        refused(x -> x[0] * Adjoint.of(y -> x[0] + y[0]).gradient(new double[1])[0]);
        check(x -> inner.value(x) * inner.gradient(new double[] {2, 3})[0]);
    }

    @Test
    void aTapeWithinAFunction() {
        refused(x -> {
            Tape tape = new Tape();
            DoubleVar b = tape.variable(x[1]);
            return x[0] * tape.gradient(b.times(b).times(x[0]).sin(), b)[0];
        });
    }

    static final class Holder {
        Object content;
    }

    @Test
    void objectsThatUnseenCodeLeavesBehind() {
        refused(x -> {
            Holder holder = new Holder();
            Holder.class.getDeclaredField("content").set(holder, x[0]);
            return (Double) holder.content;
        });
        refused(x -> {
            Holder holder = new Holder();
            Holder.class.getDeclaredField("content").set(holder, new Parcel(x[0]));
            return ((Parcel) holder.content).value();
        });
        refused(x -> {
            Holder holder = new Holder();
            Holder.class.getDeclaredField("content").set(holder, (DoubleSupplier) () -> x[0]);
            return ((DoubleSupplier) holder.content).getAsDouble();
        });
        refused(x -> {
            List<Double> list = new ArrayList<>();
            List.class.getMethod("add", Object.class).invoke(list, x[0]);
            return list.get(0);
        });
        refused(x -> {
            List<Double> list = new ArrayList<>();
            CompletableFuture.completedFuture(x[0]).thenAccept(list::add);
            return list.get(0);
        });
        check(x -> {
            List<Parcel> list = new ArrayList<>();
            CompletableFuture.completedFuture(new Parcel(x[0])).thenAccept(list::add);
            return list.get(0).value();
        });
        refused(x -> {
            List<Double> list = new ArrayList<>();
            Arrays.spliterator(x).forEachRemaining((DoubleConsumer) list::add);
            return list.get(0);
        });
        refused(x -> {
            List<Double> list = new ArrayList<>();
            new Random(1).doubles(1, x[0], x[2]).boxed().iterator().forEachRemaining(list::add);
            return list.get(0);
        });
    }
}
