package org.adjoint4j.bytecode.internal.model.stream;

import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.PrimitiveIterator;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.BiConsumer;
import java.util.function.IntBinaryOperator;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.LongSupplier;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The model of a {@link IntStream}. */
final class IntPipeline extends Pipeline<Integer, IntStream> implements IntStream {
    IntPipeline(Flow<Integer> flow, @Nullable Pipeline<?, ?> upstream) {
        super(flow, upstream);
    }

    @Override
    public IntStream filter(IntPredicate predicate) {
        return new IntPipeline(take().filter(predicate::test), this);
    }

    @Override
    public IntStream map(IntUnaryOperator mapper) {
        return new IntPipeline(take().map(mapper::applyAsInt), this);
    }

    @Override
    public <U> Stream<U> mapToObj(IntFunction<? extends U> mapper) {
        return new ObjectPipeline<>(take().map(mapper::apply), this);
    }

    @Override
    public DoubleStream mapToDouble(IntToDoubleFunction mapper) {
        return new DoublePipeline(take().map(mapper::applyAsDouble), this);
    }

    @Override
    public LongStream mapToLong(IntToLongFunction mapper) {
        return new LongPipeline(take().map(mapper::applyAsLong), this);
    }

    @Override
    public DoubleStream asDoubleStream() {
        return mapToDouble(element -> (double) element);
    }

    @Override
    public LongStream asLongStream() {
        return mapToLong(element -> element);
    }

    @Override
    public Stream<Integer> boxed() {
        return new ObjectPipeline<>(take(), this);
    }

    @Override
    public IntStream flatMap(IntFunction<? extends IntStream> mapper) {
        return new IntPipeline(flatten(mapper::apply), this);
    }

    @Override
    public IntStream mapMulti(IntMapMultiConsumer mapper) {
        return new IntPipeline(take().mapMulti((element, sink) -> mapper.accept(element, sink::accept)), this);
    }

    @Override
    public IntStream distinct() {
        return new IntPipeline(take().distinct(), this);
    }

    @Override
    public IntStream sorted() {
        return new IntPipeline(take().sorted(null), this);
    }

    @Override
    public IntStream peek(IntConsumer action) {
        return new IntPipeline(take().peek(action::accept), this);
    }

    @Override
    public IntStream limit(long count) {
        return new IntPipeline(take().limit(count), this);
    }

    @Override
    public IntStream skip(long count) {
        return new IntPipeline(take().skip(count), this);
    }

    @Override
    public IntStream takeWhile(IntPredicate predicate) {
        return new IntPipeline(take().takeWhile(predicate::test), this);
    }

    @Override
    public IntStream dropWhile(IntPredicate predicate) {
        return new IntPipeline(take().dropWhile(predicate::test), this);
    }

    @Override
    public void forEach(IntConsumer action) {
        take().forEach(action::accept);
    }

    @Override
    public void forEachOrdered(IntConsumer action) {
        forEach(action);
    }

    @Override
    public int[] toArray() {
        return toArray(take());
    }

    private static int[] toArray(Flow<Integer> flow) {
        LongSupplier size = flow.size();
        if (size != null) {
            int[] filled = {0};
            int[] all = new int[Math.toIntExact(size.getAsLong())];
            flow.forEach(element -> all[filled[0]++] = element);
            return all;
        }
        Buffer buffer = new Buffer();
        flow.forEach(buffer::add);
        return Arrays.copyOf(buffer.elements, buffer.size);
    }

    /** An array that grows. */
    private static final class Buffer {
        int[] elements = new int[32];
        int size;

        void add(int element) {
            if (size == elements.length) {
                elements = Arrays.copyOf(elements, 2 * size);
            }
            elements[size++] = element;
        }
    }

    @Override
    public int reduce(int identity, IntBinaryOperator operator) {
        int[] result = {identity};
        forEach(element -> result[0] = operator.applyAsInt(result[0], element));
        return result[0];
    }

    @Override
    public OptionalInt reduce(IntBinaryOperator operator) {
        int[] result = {0};
        boolean[] found = {false};
        forEach(element -> {
            result[0] = found[0] ? operator.applyAsInt(result[0], element) : element;
            found[0] = true;
        });
        return found[0] ? OptionalInt.of(result[0]) : OptionalInt.empty();
    }

    @Override
    public <R> R collect(Supplier<R> supplier, ObjIntConsumer<R> accumulator, BiConsumer<R, R> combiner) {
        R result = supplier.get();
        forEach(element -> accumulator.accept(result, element));
        return result;
    }

    @Override
    public int sum() {
        return reduce(0, Integer::sum);
    }

    @Override
    public OptionalDouble average() {
        IntSummaryStatistics all = summaryStatistics();
        return all.getCount() > 0 ? OptionalDouble.of(all.getAverage()) : OptionalDouble.empty();
    }

    @Override
    public OptionalInt min() {
        return reduce(Math::min);
    }

    @Override
    public OptionalInt max() {
        return reduce(Math::max);
    }

    @Override
    public long count() {
        return take().count();
    }

    @Override
    public IntSummaryStatistics summaryStatistics() {
        IntSummaryStatistics statistics = new IntSummaryStatistics();
        forEach(statistics);
        return statistics;
    }

    @Override
    public boolean anyMatch(IntPredicate predicate) {
        return take().anyMatch(predicate::test);
    }

    @Override
    public boolean allMatch(IntPredicate predicate) {
        return !anyMatch(element -> !predicate.test(element));
    }

    @Override
    public boolean noneMatch(IntPredicate predicate) {
        return !anyMatch(predicate);
    }

    @Override
    public OptionalInt findFirst() {
        return limit(1).reduce((first, none) -> first);
    }

    @Override
    public OptionalInt findAny() {
        return findFirst();
    }

    @Override
    public PrimitiveIterator.OfInt iterator() {
        return Spliterators.iterator(spliterator());
    }

    @Override
    public Spliterator.OfInt spliterator() {
        return Arrays.spliterator(toArray());
    }
}
