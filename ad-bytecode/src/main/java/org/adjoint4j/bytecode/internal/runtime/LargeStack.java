package org.adjoint4j.bytecode.internal.runtime;

import java.util.concurrent.CompletableFuture;
import java.util.function.DoubleSupplier;

/** Generated frames are larger than the original's, so recursion that fits a plain call may need more stack. */
final class LargeStack {
    /** Address space, of which only the part in use takes memory. */
    private static final long BYTES = 64L << 20;

    private LargeStack() {}

    static double retry(StackOverflowError overflow, DoubleSupplier evaluation) {
        // Another thread would wait for ever on a class that this one is initializing.
        if (StackWalker.getInstance()
                .walk(frames -> frames.anyMatch(frame -> frame.getMethodName().equals("<clinit>")))) {
            throw overflow;
        }
        Throwable[] thrown = new Throwable[1];
        double value = CompletableFuture.supplyAsync(
                        evaluation::getAsDouble,
                        task -> new Thread(null, task, "adjoint4j deep recursion", BYTES).start())
                .exceptionally(wrapper -> {
                    thrown[0] = wrapper.getCause();
                    return Double.NaN;
                })
                .join();
        return thrown[0] == null ? value : LargeStack.<RuntimeException>rethrow(thrown[0]);
    }

    @SuppressWarnings("unchecked") // the function's exception goes on unchanged, even a checked one
    private static <E extends Throwable> double rethrow(Throwable thrown) throws E {
        throw (E) thrown;
    }
}
