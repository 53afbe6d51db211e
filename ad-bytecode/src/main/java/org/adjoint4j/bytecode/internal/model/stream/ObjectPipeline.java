package org.adjoint4j.bytecode.internal.model.stream;

import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Spliterator;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.LongConsumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Collector;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The model of a {@link Stream}. */
final class ObjectPipeline<T> extends BasePipeline<T, Stream<T>, Predicate<? super T>, Consumer<? super T>, Optional<T>>
        implements Stream<T> {
    ObjectPipeline(Flow<T> flow, @Nullable BasePipeline<?, ?, ?, ?, ?> upstream) {
        super(flow, upstream);
    }

    @Override
    Stream<T> next(Flow<T> elements) {
        return new ObjectPipeline<>(elements, this);
    }

    @Override
    Predicate<? super T> predicate(Predicate<? super T> predicate) {
        return predicate;
    }

    @Override
    Consumer<? super T> consumer(Consumer<? super T> consumer) {
        return consumer;
    }

    @Override
    public <R> Stream<R> map(Function<? super T, ? extends R> mapper) {
        return new ObjectPipeline<>(take().map(mapper), this);
    }

    @Override
    public DoubleStream mapToDouble(ToDoubleFunction<? super T> mapper) {
        return new DoublePipeline(take().map(mapper::applyAsDouble), this);
    }

    @Override
    public IntStream mapToInt(ToIntFunction<? super T> mapper) {
        return new IntPipeline(take().map(mapper::applyAsInt), this);
    }

    @Override
    public LongStream mapToLong(ToLongFunction<? super T> mapper) {
        return new LongPipeline(take().map(mapper::applyAsLong), this);
    }

    @Override
    public <R> Stream<R> flatMap(Function<? super T, ? extends Stream<? extends R>> mapper) {
        return new ObjectPipeline<>(flatten(mapper), this);
    }

    @Override
    public DoubleStream flatMapToDouble(Function<? super T, ? extends DoubleStream> mapper) {
        return new DoublePipeline(flatten(mapper), this);
    }

    @Override
    public IntStream flatMapToInt(Function<? super T, ? extends IntStream> mapper) {
        return new IntPipeline(flatten(mapper), this);
    }

    @Override
    public LongStream flatMapToLong(Function<? super T, ? extends LongStream> mapper) {
        return new LongPipeline(flatten(mapper), this);
    }

    @Override
    public <R> Stream<R> mapMulti(BiConsumer<? super T, ? super Consumer<R>> mapper) {
        return new ObjectPipeline<>(take().<R>mapMulti(mapper::accept), this);
    }

    @Override
    public DoubleStream mapMultiToDouble(BiConsumer<? super T, ? super DoubleConsumer> mapper) {
        return new DoublePipeline(
                take().mapMulti((element, sink) -> mapper.accept(element, (DoubleConsumer) sink::accept)), this);
    }

    @Override
    public IntStream mapMultiToInt(BiConsumer<? super T, ? super IntConsumer> mapper) {
        return new IntPipeline(
                take().mapMulti((element, sink) -> mapper.accept(element, (IntConsumer) sink::accept)), this);
    }

    @Override
    public LongStream mapMultiToLong(BiConsumer<? super T, ? super LongConsumer> mapper) {
        return new LongPipeline(
                take().mapMulti((element, sink) -> mapper.accept(element, (LongConsumer) sink::accept)), this);
    }

    @Override
    public Stream<T> sorted(Comparator<? super T> order) {
        return sortedBy(Objects.requireNonNull(order));
    }

    @Override
    public Object[] toArray() {
        return take().toList().toArray();
    }

    @Override
    public <A> A[] toArray(IntFunction<A[]> generator) {
        List<T> all = take().toList();
        A[] array = generator.apply(all.size());
        Object[] elements = array;
        for (int i = 0; i < all.size(); i++) {
            elements[i] = all.get(i);
        }
        return array;
    }

    @Override
    public List<T> toList() {
        return Collections.unmodifiableList(take().toList());
    }

    @Override
    public T reduce(T identity, BinaryOperator<T> accumulator) {
        return fold(identity, accumulator);
    }

    @Override
    public <U> U reduce(U identity, BiFunction<U, ? super T, U> accumulator, BinaryOperator<U> combiner) {
        return fold(identity, accumulator);
    }

    @Override
    public Optional<T> reduce(BinaryOperator<T> accumulator) {
        return fold(accumulator);
    }

    @Override
    public <R> R collect(Supplier<R> supplier, BiConsumer<R, ? super T> accumulator, BiConsumer<R, R> combiner) {
        return gather(supplier.get(), accumulator);
    }

    @SuppressWarnings("unchecked") // the collector says that A is R
    @Override
    public <R, A> R collect(Collector<? super T, A, R> collector) {
        A result = gather(collector.supplier().get(), collector.accumulator());
        return collector.characteristics().contains(Collector.Characteristics.IDENTITY_FINISH)
                ? (R) result
                : collector.finisher().apply(result);
    }

    @Override
    public Optional<T> min(Comparator<? super T> order) {
        return reduce(BinaryOperator.minBy(order));
    }

    @Override
    public Optional<T> max(Comparator<? super T> order) {
        return reduce(BinaryOperator.maxBy(order));
    }

    @Override
    public Optional<T> findFirst() {
        return limit(1).reduce((first, none) -> first);
    }

    @Override
    public Iterator<T> iterator() {
        return take().toList().iterator();
    }

    @Override
    public Spliterator<T> spliterator() {
        return take().toList().spliterator();
    }
}
