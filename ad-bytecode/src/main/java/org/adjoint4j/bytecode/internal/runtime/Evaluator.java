package org.adjoint4j.bytecode.internal.runtime;

import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Predicate;
import org.adjoint4j.internal.report.TapeOverflows;
import org.jspecify.annotations.Nullable;

/** Runs generated code on frames that it keeps between calls, one for each thread that is inside at once. */
public final class Evaluator {
    /** An evaluation that holds less than this is not to blame when the heap runs out. */
    private static final long SUSPICIOUS_BYTES = 1 << 16;

    private final long limit;
    private final AtomicReference<@Nullable Frame> first = new AtomicReference<>();
    private final Deque<Frame> others = new ConcurrentLinkedDeque<>();

    public Evaluator(long limit) {
        this.limit = limit;
    }

    public double run(
            Compiled code, Protocol protocol, Object function, double[] x, double[] shadow, Exchange exchange) {
        if (!protocol.mayMove()) {
            return runHere(code, protocol, function, x, shadow, exchange);
        }
        double[] seed = shadow.clone();
        try {
            return runHere(code, protocol, function, x, shadow, exchange);
        } catch (StackOverflowError overflow) {
            System.arraycopy(seed, 0, shadow, 0, seed.length);
            return LargeStack.retry(overflow, () -> runHere(code, protocol, function, x, shadow, exchange));
        }
    }

    private double runHere(
            Compiled code, Protocol protocol, Object function, double[] x, double[] shadow, Exchange exchange) {
        Frame frame = take();
        boolean reusable = true;
        try {
            double[] input = protocol.copies() ? x.clone() : x;
            frame.reset(code, limit);
            exchange.prepare(frame, code);
            Function<Object, Predicate<Object>> cacheHolders = protocol.cacheHolders();
            frame.mayHoldCache = cacheHolders == null ? null : cacheHolders.apply(function);
            if (protocol.looksUp()) {
                frame.table.put(input, shadow);
                frame.table.markFresh(input);
            }
            double value = code.kernel().run(frame, function, input, shadow);
            if (protocol.watchesCaches()) {
                frame.table.refuseIfStale(code.lanes());
            }
            exchange.collect(frame, code);
            return value;
        } catch (Budget.Exceeded | OutOfMemoryError overflow) {
            reusable = false;
            Budget budget = frame.budget;
            frame = null; // lets the tape go, before the message takes memory
            if (overflow instanceof OutOfMemoryError && budget.used() < SUSPICIOUS_BYTES) {
                throw overflow;
            }
            long passed = overflow instanceof OutOfMemoryError ? TapeOverflows.NO_LIMIT : limit;
            throw TapeOverflows.of(passed, ByteCounter.report(code.blocks(), budget.byBlock(), 0));
        } catch (Throwable thrown) {
            code.restoreTrace(thrown);
            throw thrown;
        } finally {
            if (reusable && frame != null) {
                frame.clear();
                if (!first.compareAndSet(null, frame)) {
                    others.push(frame);
                }
            }
        }
    }

    private Frame take() {
        Frame frame = first.getAndSet(null);
        frame = frame != null ? frame : others.poll();
        return frame != null ? frame : new Frame();
    }
}
