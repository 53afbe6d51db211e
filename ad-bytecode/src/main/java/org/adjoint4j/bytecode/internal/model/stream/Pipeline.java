package org.adjoint4j.bytecode.internal.model.stream;

import java.util.function.Function;
import java.util.stream.BaseStream;
import org.jspecify.annotations.Nullable;

/** What the four kinds of stream share. Each always runs in sequence. */
abstract class Pipeline<T, S extends BaseStream<T, S>> implements BaseStream<T, S> {
    private final Flow<T> flow;
    private @Nullable Runnable closer;
    private boolean parallel;
    private boolean used;

    Pipeline(Flow<T> flow, @Nullable Pipeline<?, ?> upstream) {
        this.flow = flow;
        if (upstream != null) {
            closer = upstream.closer;
            parallel = upstream.parallel;
        }
    }

    /** The elements, which only one stage may have. */
    final Flow<T> take() {
        if (used) {
            throw new IllegalStateException("stream has already been operated upon or closed");
        }
        used = true;
        return flow;
    }

    final <R> Flow<R> flatten(Function<? super T, ? extends @Nullable BaseStream<? extends R, ?>> mapper) {
        Flow<T> outer = take();
        return Flow.unsized(sink -> outer.source().push(element -> {
            BaseStream<? extends R, ?> inner = mapper.apply(element);
            if (inner == null) {
                return true;
            }
            boolean wanted = Adoption.<R>flowOf(inner).pushInto(sink);
            inner.close();
            return wanted;
        }));
    }

    @SuppressWarnings("unchecked") // each subclass is its own S
    private S self() {
        return (S) this;
    }

    @Override
    public final boolean isParallel() {
        return parallel;
    }

    @Override
    public S sequential() {
        parallel = false;
        return self();
    }

    @Override
    public S parallel() {
        parallel = true;
        return self();
    }

    @Override
    public final S unordered() {
        return self();
    }

    @Override
    public final S onClose(Runnable handler) {
        Runnable earlier = closer;
        closer = earlier == null
                ? handler
                : () -> {
                    earlier.run();
                    handler.run();
                };
        return self();
    }

    @Override
    public final void close() {
        Runnable handlers = closer;
        used = true;
        closer = null;
        if (handlers != null) {
            handlers.run();
        }
    }
}
