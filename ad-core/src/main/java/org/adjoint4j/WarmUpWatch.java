package org.adjoint4j;

import java.lang.reflect.Method;
import java.util.function.LongSupplier;

/**
 * Tells when the JVM was last warming up, which can go on for seconds at a speed that looks steady. A function may wait
 * in the JIT compiler's queue. And one that allocates pays a page fault for each page of the heap that is still new.
 */
final class WarmUpWatch {
    private static final long LOOK_EVERY = 100_000_000;

    private static final long NEW_HEAP = 8 << 20;

    private final LongSupplier compilingNanos;
    private final LongSupplier heapInUse;
    private long mostHeap;
    private long lastLook;
    private long compiled;
    private long lastBusy;

    /** Starts at time zero, on a clock that runs only while the compiler does. */
    WarmUpWatch(LongSupplier compilingNanos, LongSupplier heapInUse) {
        this.heapInUse = heapInUse;
        mostHeap = heapInUse.getAsLong();
        this.compilingNanos = compilingNanos;
        compiled = compilingNanos.getAsLong();
    }

    static WarmUpWatch ofThisJvm() {
        Runtime runtime = Runtime.getRuntime();
        return new WarmUpWatch(compilationClock(), () -> runtime.totalMemory() - runtime.freeMemory());
    }

    /** Returns this JVM's clock of compilation, by reflection since the module java.management may be absent. */
    static LongSupplier compilationClock() {
        try {
            Object compiler = Class.forName("java.lang.management.ManagementFactory")
                    .getMethod("getCompilationMXBean")
                    .invoke(null);
            Method millis =
                    Class.forName("java.lang.management.CompilationMXBean").getMethod("getTotalCompilationTime");
            return () -> compiler == null ? 0 : nanos(millis, compiler);
        } catch (ReflectiveOperationException e) {
            return () -> 0;
        }
    }

    private static long nanos(Method millis, Object compiler) {
        try {
            return 1_000_000 * (Long) millis.invoke(compiler);
        } catch (ReflectiveOperationException e) {
            return 0; // the JVM does not count
        }
    }

    /** Returns how long ago the compiler last worked for more than a quarter of the time, or the heap grew. */
    long quietFor(long now) {
        long heap = heapInUse.getAsLong();
        if (heap > mostHeap + NEW_HEAP) {
            mostHeap = heap;
            lastBusy = now;
        }
        if (now - lastLook >= LOOK_EVERY) {
            long total = compilingNanos.getAsLong();
            if (4 * (total - compiled) > now - lastLook) {
                lastBusy = now;
            }
            compiled = total;
            lastLook = now;
        }
        return now - lastBusy;
    }
}
