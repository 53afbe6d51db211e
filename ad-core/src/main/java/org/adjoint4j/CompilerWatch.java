package org.adjoint4j;

import java.lang.reflect.Method;
import java.util.function.LongSupplier;

/**
 * Tells when the JIT compiler was last busy. After an adjoint has been generated, or on a loaded machine, a function can
 * wait in the compiler's queue for seconds, at a speed that looks steady.
 */
final class CompilerWatch {
    private static final long LOOK_EVERY = 100_000_000;

    private final LongSupplier compilingNanos;
    private long lastLook;
    private long compiled;
    private long lastBusy;

    /** Starts at time zero, on a clock that runs only while the compiler does. */
    CompilerWatch(LongSupplier compilingNanos) {
        this.compilingNanos = compilingNanos;
        compiled = compilingNanos.getAsLong();
    }

    /** Returns this JVM's clock of compilation, by reflection since the module java.management may be absent. */
    static LongSupplier ofThisJvm() {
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

    /** Returns how long ago the compiler last worked for more than a quarter of the time. */
    long quietFor(long now) {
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
