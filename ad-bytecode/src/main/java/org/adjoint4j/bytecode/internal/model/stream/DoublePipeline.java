package org.adjoint4j.bytecode.internal.model.stream;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.OptionalDouble;
import java.util.PrimitiveIterator;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.BiConsumer;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleFunction;
import java.util.function.DoublePredicate;
import java.util.function.DoubleToIntFunction;
import java.util.function.DoubleToLongFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.LongSupplier;
import java.util.function.ObjDoubleConsumer;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.adjoint4j.bytecode.internal.model.Intrinsics;
import org.jspecify.annotations.Nullable;

/** The model of a {@link DoubleStream}. */
final class DoublePipeline extends Pipeline<Double, DoubleStream> implements DoubleStream {
    DoublePipeline(Flow<Double> flow, @Nullable Pipeline<?, ?> upstream) {
        super(flow, upstream);
    }

    @Override
    public DoubleStream filter(DoublePredicate predicate) {
        return new DoublePipeline(take().filter(predicate::test), this);
    }

    @Override
    public DoubleStream map(DoubleUnaryOperator mapper) {
        return new DoublePipeline(take().map(mapper::applyAsDouble), this);
    }

    @Override
    public <U> Stream<U> mapToObj(DoubleFunction<? extends U> mapper) {
        return new ObjectPipeline<>(take().map(mapper::apply), this);
    }

    @Override
    public IntStream mapToInt(DoubleToIntFunction mapper) {
        return new IntPipeline(take().map(mapper::applyAsInt), this);
    }

    @Override
    public LongStream mapToLong(DoubleToLongFunction mapper) {
        return new LongPipeline(take().map(mapper::applyAsLong), this);
    }

    @Override
    public Stream<Double> boxed() {
        return new ObjectPipeline<>(take(), this);
    }

    @Override
    public DoubleStream flatMap(DoubleFunction<? extends DoubleStream> mapper) {
        return new DoublePipeline(flatten(mapper::apply), this);
    }

    @Override
    public DoubleStream mapMulti(DoubleMapMultiConsumer mapper) {
        return new DoublePipeline(take().mapMulti((element, sink) -> mapper.accept(element, sink::accept)), this);
    }

    @Override
    public DoubleStream distinct() {
        return new DoublePipeline(take().distinct(), this);
    }

    @Override
    public DoubleStream sorted() {
        Flow<Double> unsorted = take();
        Flow.Source<Double> inOrder = sink -> {
            double[] all = toArray(unsorted);
            Arrays.sort(all);
            Sources.range(0, all.length, i -> all[i]).source().push(sink);
        };
        return new DoublePipeline(new Flow<>(inOrder, unsorted.size()), this);
    }

    @Override
    public DoubleStream peek(DoubleConsumer action) {
        return new DoublePipeline(take().peek(action::accept), this);
    }

    @Override
    public DoubleStream limit(long count) {
        return new DoublePipeline(take().limit(count), this);
    }

    @Override
    public DoubleStream skip(long count) {
        return new DoublePipeline(take().skip(count), this);
    }

    @Override
    public DoubleStream takeWhile(DoublePredicate predicate) {
        return new DoublePipeline(take().takeWhile(predicate::test), this);
    }

    @Override
    public DoubleStream dropWhile(DoublePredicate predicate) {
        return new DoublePipeline(take().dropWhile(predicate::test), this);
    }

    @Override
    public void forEach(DoubleConsumer action) {
        take().forEach(action::accept);
    }

    @Override
    public void forEachOrdered(DoubleConsumer action) {
        forEach(action);
    }

    @Override
    public double[] toArray() {
        return toArray(take());
    }

    private static double[] toArray(Flow<Double> flow) {
        LongSupplier size = flow.size();
        if (size != null) {
            int[] filled = {0};
            double[] all = new double[Math.toIntExact(size.getAsLong())];
            flow.forEach(element -> all[filled[0]++] = element);
            return all;
        }
        Buffer buffer = new Buffer();
        flow.forEach(buffer::add);
        return Arrays.copyOf(buffer.elements, buffer.size);
    }

    /** An array that grows. */
    private static final class Buffer {
        double[] elements = new double[32];
        int size;

        void add(double element) {
            if (size == elements.length) {
                elements = Arrays.copyOf(elements, 2 * size);
            }
            elements[size++] = element;
        }
    }

    @Override
    public double reduce(double identity, DoubleBinaryOperator operator) {
        double[] result = {identity};
        forEach(element -> result[0] = operator.applyAsDouble(result[0], element));
        return result[0];
    }

    @Override
    public OptionalDouble reduce(DoubleBinaryOperator operator) {
        double[] result = {0};
        boolean[] found = {false};
        forEach(element -> {
            result[0] = found[0] ? operator.applyAsDouble(result[0], element) : element;
            found[0] = true;
        });
        return found[0] ? OptionalDouble.of(result[0]) : OptionalDouble.empty();
    }

    @Override
    public <R> R collect(Supplier<R> supplier, ObjDoubleConsumer<R> accumulator, BiConsumer<R, R> combiner) {
        R result = supplier.get();
        forEach(element -> accumulator.accept(result, element));
        return result;
    }

    @Override
    public double sum() {
        return total().sum();
    }

    @Override
    public OptionalDouble average() {
        Total total = total();
        long count = total.compensated.getCount();
        return count > 0 ? OptionalDouble.of(total.sum() / count) : OptionalDouble.empty();
    }

    private Total total() {
        Total total = new Total();
        forEach(total::add);
        return total;
    }

    /** The JDK's own compensated sum gives the bits, and a plain sum the derivatives. */
    private static final class Total {
        final DoubleSummaryStatistics compensated = new DoubleSummaryStatistics();
        double plain;

        void add(double term) {
            compensated.accept(Intrinsics.hold(term));
            plain += term;
        }

        double sum() {
            return Intrinsics.surrogate(compensated.getSum(), plain);
        }
    }

    @Override
    public OptionalDouble min() {
        return reduce(Math::min);
    }

    @Override
    public OptionalDouble max() {
        return reduce(Math::max);
    }

    @Override
    public long count() {
        return take().count();
    }

    @Override
    public DoubleSummaryStatistics summaryStatistics() {
        DoubleSummaryStatistics statistics = new DoubleSummaryStatistics();
        forEach(statistics);
        return statistics;
    }

    @Override
    public boolean anyMatch(DoublePredicate predicate) {
        return take().anyMatch(predicate::test);
    }

    @Override
    public boolean allMatch(DoublePredicate predicate) {
        return !anyMatch(element -> !predicate.test(element));
    }

    @Override
    public boolean noneMatch(DoublePredicate predicate) {
        return !anyMatch(predicate);
    }

    @Override
    public OptionalDouble findFirst() {
        return limit(1).reduce((first, none) -> first);
    }

    @Override
    public OptionalDouble findAny() {
        return findFirst();
    }

    @Override
    public PrimitiveIterator.OfDouble iterator() {
        return Spliterators.iterator(spliterator());
    }

    @Override
    public Spliterator.OfDouble spliterator() {
        return Arrays.spliterator(toArray());
    }
}
