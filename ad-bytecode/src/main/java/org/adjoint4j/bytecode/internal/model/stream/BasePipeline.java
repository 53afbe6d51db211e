package org.adjoint4j.bytecode.internal.model.stream;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.stream.BaseStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the four kinds of stream share. Each always runs in sequence.
 *
 * <p>The JDK gives each kind interfaces of its own. They are type parameters here, so that one method implements its
 * namesakes in all four, through the bridges that javac writes.
 *
 * @param <T> the element, in a box if it is a number
 * @param <S> the stream
 * @param <P> a predicate of the element
 * @param <C> a consumer of it
 * @param <O> an optional one
 */
abstract class BasePipeline<T, S extends BaseStream<T, S>, P, C, O> implements BaseStream<T, S> {
    private final Flow<T> flow;
    private @Nullable Runnable closer;
    private boolean parallel;
    private boolean used;

    BasePipeline(Flow<T> flow, @Nullable BasePipeline<?, ?, ?, ?, ?> upstream) {
        this.flow = flow;
        if (upstream != null) {
            closer = upstream.closer;
            parallel = upstream.parallel;
        }
    }

    /** The next stage, of the same kind. */
    abstract S next(Flow<T> elements);

    abstract Predicate<? super T> predicate(P predicate);

    abstract Consumer<? super T> consumer(C consumer);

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

    public final Stream<T> boxed() {
        return new ObjectPipeline<>(take(), this);
    }

    public final S filter(P predicate) {
        Flow.Source<T> all = take().source();
        Predicate<? super T> keeps = predicate(predicate);
        return next(Flow.unsized(sink -> all.push(element -> !keeps.test(element) || sink.take(element))));
    }

    public final S takeWhile(P predicate) {
        Flow.Source<T> all = take().source();
        Predicate<? super T> keeps = predicate(predicate);
        return next(Flow.unsized(sink -> all.push(element -> keeps.test(element) && sink.take(element))));
    }

    public final S dropWhile(P predicate) {
        Flow.Source<T> all = take().source();
        Predicate<? super T> drops = predicate(predicate);
        return next(Flow.unsized(sink -> {
            boolean[] dropping = {true};
            all.push(element -> {
                dropping[0] = dropping[0] && drops.test(element);
                return dropping[0] || sink.take(element);
            });
        }));
    }

    public final S peek(C action) {
        Consumer<? super T> sees = consumer(action);
        return next(take().map(element -> {
            sees.accept(element);
            return element;
        }));
    }

    public final S limit(long count) {
        Flow<T> all = take();
        requireCount(count);
        LongSupplier size = all.size();
        Flow.Source<T> limited = sink -> {
            long[] left = {count};
            if (count > 0) {
                all.source().push(element -> sink.take(element) && --left[0] > 0);
            }
        };
        return next(new Flow<>(limited, size == null ? null : () -> Math.min(count, size.getAsLong())));
    }

    public final S skip(long count) {
        Flow<T> all = take();
        requireCount(count);
        LongSupplier size = all.size();
        Flow.Source<T> rest = sink -> {
            long[] seen = {0};
            all.source().push(element -> seen[0]++ < count || sink.take(element));
        };
        return next(new Flow<>(rest, size == null ? null : () -> Math.max(0, size.getAsLong() - count)));
    }

    private static void requireCount(long count) {
        if (count < 0) {
            throw new IllegalArgumentException(Long.toString(count));
        }
    }

    public final S distinct() {
        Flow.Source<T> all = take().source();
        return next(Flow.unsized(sink -> {
            Set<T> seen = new HashSet<>();
            all.push(element -> !seen.add(element) || sink.take(element));
        }));
    }

    public S sorted() {
        return sortedBy(null);
    }

    final S sortedBy(@Nullable Comparator<? super T> order) {
        Flow<T> unsorted = take();
        Flow.Source<T> inOrder = sink -> {
            List<T> all = unsorted.toList();
            all.sort(order);
            Sources.of(all).source().push(sink);
        };
        return next(new Flow<>(inOrder, unsorted.size()));
    }

    public final void forEach(C action) {
        take().forEach(consumer(action));
    }

    public final void forEachOrdered(C action) {
        forEach(action);
    }

    final <R> R gather(R result, BiConsumer<R, ? super T> accumulator) {
        take().forEach(element -> accumulator.accept(result, element));
        return result;
    }

    final <U> U fold(U identity, BiFunction<U, ? super T, U> accumulator) {
        Variable<U> result = new Variable<>(identity);
        take().forEach(element -> result.value = accumulator.apply(result.value, element));
        return result.value;
    }

    @SuppressWarnings("NullAway") // the result is null until an element is found
    final Optional<T> fold(BinaryOperator<T> accumulator) {
        boolean[] found = {false};
        T result = fold(null, (soFar, element) -> {
            T next = found[0] ? accumulator.apply(soFar, element) : element;
            found[0] = true;
            return next;
        });
        return found[0] ? Optional.of(Objects.requireNonNull(result)) : Optional.empty();
    }

    /** A variable that a lambda can set. */
    private static final class Variable<U> {
        U value;

        Variable(U value) {
            this.value = value;
        }
    }

    public final long count() {
        Flow<T> all = take();
        LongSupplier size = all.size();
        if (size != null) {
            return size.getAsLong();
        }
        long[] count = {0};
        all.forEach(element -> count[0]++);
        return count[0];
    }

    public final boolean anyMatch(P predicate) {
        return meets(predicate(predicate), true);
    }

    public final boolean allMatch(P predicate) {
        return !meets(predicate(predicate), false);
    }

    public final boolean noneMatch(P predicate) {
        return !anyMatch(predicate);
    }

    private boolean meets(Predicate<? super T> predicate, boolean answer) {
        return !take().pushInto(element -> predicate.test(element) != answer);
    }

    public abstract O findFirst();

    public final O findAny() {
        return findFirst();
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
