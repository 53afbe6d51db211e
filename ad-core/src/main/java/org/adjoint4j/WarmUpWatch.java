package org.adjoint4j;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.function.LongSupplier;

/**
 * Tells when the JVM was last warming up, which can go on for seconds at a speed that looks steady. A function may wait
 * in the JIT compiler's queue. And one that allocates pays a page fault for each page of the heap that is still new.
 */
final class WarmUpWatch {
    private static final long LOOK_EVERY = 100_000_000; // far longer than the compiler's clock takes to tick

    private static final long NEW_HEAP = 8 << 20; // the heap in use moves by whole buffers, so less is noise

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

    /** Returns this JVM's clock of compilation, which stands still if java.management is absent or does not count. */
    static LongSupplier compilationClock() {
        if (ModuleLayer.boot().findModule("java.management").isEmpty()) {
            return () -> 0;
        }
        CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
        boolean counts = compiler != null && compiler.isCompilationTimeMonitoringSupported();
        return () -> counts ? 1_000_000 * compiler.getTotalCompilationTime() : 0;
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
