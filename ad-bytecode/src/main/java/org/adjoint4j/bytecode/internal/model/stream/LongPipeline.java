package org.adjoint4j.bytecode.internal.model.stream;

import java.util.Arrays;
import java.util.LongSummaryStatistics;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.PrimitiveIterator;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.BiConsumer;
import java.util.function.LongBinaryOperator;
import java.util.function.LongConsumer;
import java.util.function.LongFunction;
import java.util.function.LongPredicate;
import java.util.function.LongSupplier;
import java.util.function.LongToDoubleFunction;
import java.util.function.LongToIntFunction;
import java.util.function.LongUnaryOperator;
import java.util.function.ObjLongConsumer;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The model of a {@link LongStream}. */
final class LongPipeline extends Pipeline<Long, LongStream> implements LongStream {
    LongPipeline(Flow<Long> flow, @Nullable Pipeline<?, ?> upstream) {
        super(flow, upstream);
    }

    @Override
    public LongStream filter(LongPredicate predicate) {
        return new LongPipeline(take().filter(predicate::test), this);
    }

    @Override
    public LongStream map(LongUnaryOperator mapper) {
        return new LongPipeline(take().map(mapper::applyAsLong), this);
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
    public Stream<Long> boxed() {
        return new ObjectPipeline<>(take(), this);
    }

    @Override
    public LongStream flatMap(LongFunction<? extends LongStream> mapper) {
        return new LongPipeline(flatten(mapper::apply), this);
    }

    @Override
    public LongStream mapMulti(LongMapMultiConsumer mapper) {
        return new LongPipeline(take().mapMulti((element, sink) -> mapper.accept(element, sink::accept)), this);
    }

    @Override
    public LongStream distinct() {
        return new LongPipeline(take().distinct(), this);
    }

    @Override
    public LongStream sorted() {
        return new LongPipeline(take().sorted(null), this);
    }

    @Override
    public LongStream peek(LongConsumer action) {
        return new LongPipeline(take().peek(action::accept), this);
    }

    @Override
    public LongStream limit(long count) {
        return new LongPipeline(take().limit(count), this);
    }

    @Override
    public LongStream skip(long count) {
        return new LongPipeline(take().skip(count), this);
    }

    @Override
    public LongStream takeWhile(LongPredicate predicate) {
        return new LongPipeline(take().takeWhile(predicate::test), this);
    }

    @Override
    public LongStream dropWhile(LongPredicate predicate) {
        return new LongPipeline(take().dropWhile(predicate::test), this);
    }

    @Override
    public void forEach(LongConsumer action) {
        take().forEach(action::accept);
    }

    @Override
    public void forEachOrdered(LongConsumer action) {
        forEach(action);
    }

    @Override
    public long[] toArray() {
        return toArray(take());
    }

    private static long[] toArray(Flow<Long> flow) {
        LongSupplier size = flow.size();
        if (size != null) {
            int[] filled = {0};
            long[] all = new long[Math.toIntExact(size.getAsLong())];
            flow.forEach(element -> all[filled[0]++] = element);
            return all;
        }
        Buffer buffer = new Buffer();
        flow.forEach(buffer::add);
        return Arrays.copyOf(buffer.elements, buffer.size);
    }

    /** An array that grows. */
    private static final class Buffer {
        long[] elements = new long[32];
        int size;

        void add(long element) {
            if (size == elements.length) {
                elements = Arrays.copyOf(elements, 2 * size);
            }
            elements[size++] = element;
        }
    }

    @Override
    public long reduce(long identity, LongBinaryOperator operator) {
        long[] result = {identity};
        forEach(element -> result[0] = operator.applyAsLong(result[0], element));
        return result[0];
    }

    @Override
    public OptionalLong reduce(LongBinaryOperator operator) {
        long[] result = {0};
        boolean[] found = {false};
        forEach(element -> {
            result[0] = found[0] ? operator.applyAsLong(result[0], element) : element;
            found[0] = true;
        });
        return found[0] ? OptionalLong.of(result[0]) : OptionalLong.empty();
    }

    @Override
    public <R> R collect(Supplier<R> supplier, ObjLongConsumer<R> accumulator, BiConsumer<R, R> combiner) {
        R result = supplier.get();
        forEach(element -> accumulator.accept(result, element));
        return result;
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
    public long count() {
        return take().count();
    }

    @Override
    public LongSummaryStatistics summaryStatistics() {
        LongSummaryStatistics statistics = new LongSummaryStatistics();
        forEach(statistics);
        return statistics;
    }

    @Override
    public boolean anyMatch(LongPredicate predicate) {
        return take().anyMatch(predicate::test);
    }

    @Override
    public boolean allMatch(LongPredicate predicate) {
        return !anyMatch(element -> !predicate.test(element));
    }

    @Override
    public boolean noneMatch(LongPredicate predicate) {
        return !anyMatch(predicate);
    }

    @Override
    public OptionalLong findFirst() {
        return limit(1).reduce((first, none) -> first);
    }

    @Override
    public OptionalLong findAny() {
        return findFirst();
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
