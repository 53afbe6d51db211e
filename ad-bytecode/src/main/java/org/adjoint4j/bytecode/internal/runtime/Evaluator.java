package org.adjoint4j.bytecode.internal.runtime;

import java.util.Deque;
import java.util.Objects;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.adjoint4j.TapeReport;
import org.adjoint4j.internal.report.TapeOverflows;
import org.jspecify.annotations.Nullable;

/** Runs generated code on frames that it keeps between calls, one for each thread that is inside at once. */
public final class Evaluator {
    /** An evaluation that holds less than this is not to blame when the heap runs out. */
    private static final long SUSPICIOUS_BYTES = 1 << 16;

    /**
     * How a program wants its input.
     *
     * @param copies whether it must get a copy of x
     * @param looksUp whether it finds the shadow of x by identity
     * @param mayMove whether it is recursive, and may start again on another thread if the stack overflows
     * @param cacheHolders tells, for a function, which objects may hold values from earlier calls; null if none may
     */
    public record Protocol(
            boolean copies,
            boolean looksUp,
            boolean mayMove,
            @Nullable Function<Object, Predicate<Object>> cacheHolders) {
        public boolean watchesCaches() {
            return cacheHolders != null;
        }
    }

    /** What to do with a frame before the code runs on it, and after. */
    public static class Visit {
        private boolean counting;
        private @Nullable IntFunction<double[]> weights;
        private @Nullable TapeReport report;
        private double[] outputShadow = {};

        public static Visit counting() {
            Visit visit = new Visit();
            visit.counting = true;
            return visit;
        }

        /** For a vector function: the weights for a given number of outputs, which a tangent does not ask for. */
        public static Visit weighting(IntFunction<double[]> weights) {
            Visit visit = new Visit();
            visit.weights = weights;
            return visit;
        }

        public TapeReport report() {
            return Objects.requireNonNull(report);
        }

        /** After a tangent sweep, the tangents of the outputs. */
        public double[] outputShadow() {
            return outputShadow;
        }
    }

    private final long limit;
    private final AtomicReference<@Nullable Frame> first = new AtomicReference<>();
    private final Deque<Frame> others = new ConcurrentLinkedDeque<>();

    public Evaluator(long limit) {
        this.limit = limit;
    }

    public double run(
            Compiled code, Protocol protocol, Object function, double[] x, double[] shadow, @Nullable Visit visit) {
        if (!protocol.mayMove()) {
            return runHere(code, protocol, function, x, shadow, visit);
        }
        double[] seed = shadow.clone();
        try {
            return runHere(code, protocol, function, x, shadow, visit);
        } catch (StackOverflowError overflow) {
            System.arraycopy(seed, 0, shadow, 0, seed.length);
            return LargeStack.retry(overflow, () -> runHere(code, protocol, function, x, shadow, visit));
        }
    }

    private double runHere(
            Compiled code, Protocol protocol, Object function, double[] x, double[] shadow, @Nullable Visit visit) {
        Frame frame = take();
        boolean reusable = true;
        try {
            double[] input = protocol.copies() ? x.clone() : x;
            prepare(frame, code, visit);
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
            if (visit != null) {
                visit.report = frame.ledger == null ? null : frame.ledger.report(code.blocks());
                visit.outputShadow = frame.outputShadow;
            }
            return value;
        } catch (Budget.Exceeded | OutOfMemoryError overflow) {
            reusable = false;
            Budget budget = frame.budget;
            frame = null; // lets the tape go, before the message takes memory
            if (overflow instanceof OutOfMemoryError && budget.used() < SUSPICIOUS_BYTES) {
                throw overflow;
            }
            throw TapeOverflows.of(
                    overflow instanceof OutOfMemoryError ? TapeOverflows.NO_LIMIT : limit,
                    Ledger.report(code.blocks(), budget.byBlock(), 0));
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

    private void prepare(Frame frame, Compiled code, @Nullable Visit visit) {
        frame.lanes = code.lanes();

        frame.budget.reset(limit, code.blocks().size());
        frame.makeRoomForResults(code.results());
        if (visit != null) {
            frame.ledger = visit.counting ? new Ledger(code.blocks().size()) : null;
            frame.weights = visit.weights != null ? visit.weights : frame.weights;
        }
    }
}
