package org.adjoint4j.bytecode.internal.model.stream;

import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.PrimitiveIterator;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongBinaryOperator;
import java.util.function.LongConsumer;
import java.util.function.LongFunction;
import java.util.function.LongPredicate;
import java.util.function.LongSupplier;
import java.util.function.LongToDoubleFunction;
import java.util.function.LongToIntFunction;
import java.util.function.LongUnaryOperator;
import java.util.function.ObjLongConsumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The model of {@link LongStream}, and of the static methods that begin one. */
final class LongPipeline extends BasePipeline<Long, LongStream, LongPredicate, LongConsumer, OptionalLong>
        implements LongStream {
    LongPipeline(Flow<Long> flow, @Nullable BasePipeline<?, ?, ?, ?, ?> upstream) {
        super(flow, upstream);
    }

    static LongStream stream(long[] array) {
        return new LongPipeline(Sources.range(0, array.length, i -> array[i]), null);
    }

    static LongStream stream(long[] array, int from, int to) {
        return new LongPipeline(Sources.slice(array.length, from, to, i -> array[i]), null);
    }

    static LongStream of(long[] array) {
        return stream(array);
    }

    static LongStream of(long element) {
        return new LongPipeline(Sources.single(element), null);
    }

    static LongStream empty() {
        return new LongPipeline(Sources.empty(), null);
    }

    static LongStream range(long from, long to) {
        return rangeClosed(from < to ? from : 1, from < to ? to - 1 : 0);
    }

    static LongStream rangeClosed(long from, long last) {
        return new LongPipeline(Sources.closedRange(from, last), null);
    }

    static LongStream iterate(long seed, LongUnaryOperator next) {
        return iterate(seed, element -> true, next);
    }

    static LongStream iterate(long seed, LongPredicate goesOn, LongUnaryOperator next) {
        return new LongPipeline(Sources.iterate(seed, goesOn::test, next::applyAsLong), null);
    }

    static LongStream generate(LongSupplier supplier) {
        return new LongPipeline(Sources.generate(supplier::getAsLong), null);
    }

    static LongStream concat(LongStream first, LongStream second) {
        return Adoption.closing(new LongPipeline(Adoption.join(first, second), null), first, second);
    }

    @Override
    LongStream next(Flow<Long> elements) {
        return new LongPipeline(elements, this);
    }

    @Override
    Predicate<Long> predicate(LongPredicate predicate) {
        return predicate::test;
    }

    @Override
    Consumer<Long> consumer(LongConsumer consumer) {
        return consumer::accept;
    }

    @Override
    public LongStream map(LongUnaryOperator mapper) {
        return next(take().map(mapper::applyAsLong));
    }

    @Override
    public <U> Stream<U> mapToObj(LongFunction<? extends U> mapper) {
        return new ObjectPipeline<>(take().map(mapper::apply), this);
    }

    @Override
    public DoubleStream mapToDouble(LongToDoubleFunction mapper) {
        return new DoublePipeline(take().map(mapper::applyAsDouble), this);
    }

    @Override
    public IntStream mapToInt(LongToIntFunction mapper) {
        return new IntPipeline(take().map(mapper::applyAsInt), this);
    }

    @Override
    public DoubleStream asDoubleStream() {
        return mapToDouble(element -> (double) element);
    }

    @Override
    public LongStream flatMap(LongFunction<? extends LongStream> mapper) {
        return next(flatten(mapper::apply));
    }

    @Override
    public LongStream mapMulti(LongMapMultiConsumer mapper) {
        return next(take().mapMulti((element, sink) -> mapper.accept(element, sink::accept)));
    }

    @Override
    public long[] toArray() {
        List<Long> all = take().toList();
        long[] array = new long[all.size()];
        Arrays.setAll(array, all::get);
        return array;
    }

    @Override
    public long reduce(long identity, LongBinaryOperator operator) {
        return fold(identity, operator::applyAsLong);
    }

    @Override
    public OptionalLong reduce(LongBinaryOperator operator) {
        Optional<Long> result = fold(operator::applyAsLong);
        return result.isPresent() ? OptionalLong.of(result.get()) : OptionalLong.empty();
    }

    @Override
    public <R> R collect(Supplier<R> supplier, ObjLongConsumer<R> accumulator, BiConsumer<R, R> combiner) {
        return gather(supplier.get(), accumulator::accept);
    }

    @Override
    public long sum() {
        return reduce(0, Long::sum);
    }

    @Override
    public OptionalDouble average() {
        LongSummaryStatistics all = summaryStatistics();
        return all.getCount() > 0 ? OptionalDouble.of(all.getAverage()) : OptionalDouble.empty();
    }

    @Override
    public OptionalLong min() {
        return reduce(Math::min);
    }

    @Override
    public OptionalLong max() {
        return reduce(Math::max);
    }

    @Override
    public LongSummaryStatistics summaryStatistics() {
        return gather(new LongSummaryStatistics(), LongSummaryStatistics::accept);
    }

    @Override
    public OptionalLong findFirst() {
        return limit(1).reduce((first, none) -> first);
    }

    @Override
    public PrimitiveIterator.OfLong iterator() {
        return Spliterators.iterator(spliterator());
    }

    @Override
    public Spliterator.OfLong spliterator() {
        return Arrays.spliterator(toArray());
    }
}
