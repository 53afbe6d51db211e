package org.adjoint4j.bytecode.internal.model.stream;

import java.util.IntSummaryStatistics;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** What {@link IntPipeline} does not share with the other streams of numbers. */
abstract class IntSpecifics extends BasePipeline<Integer, IntStream, IntPredicate, IntConsumer, OptionalInt>
        implements IntStream {
    IntSpecifics(Flow<Integer> flow, @Nullable BasePipeline<?, ?, ?, ?, ?> upstream) {
        super(flow, upstream);
    }

    static IntStream range(int from, int to) {
        return new IntPipeline(Sources.range(from, to, i -> i), null);
    }

    static IntStream rangeClosed(int from, int last) {
        return new IntPipeline(Sources.closedRange(from, last), null);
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
    public int sum() {
        return reduce(0, Integer::sum);
    }

    @Override
    public OptionalDouble average() {
        IntSummaryStatistics all = summaryStatistics();
        return all.getCount() > 0 ? OptionalDouble.of(all.getAverage()) : OptionalDouble.empty();
    }
}
