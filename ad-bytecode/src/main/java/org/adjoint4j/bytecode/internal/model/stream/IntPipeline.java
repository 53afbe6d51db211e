package org.adjoint4j.bytecode.internal.model.stream;

import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.PrimitiveIterator;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntBinaryOperator;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.ObjIntConsumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The model of {@link IntStream}, and of the static methods that begin one. */
final class IntPipeline extends BasePipeline<Integer, IntStream, IntPredicate, IntConsumer, OptionalInt>
        implements IntStream {
    IntPipeline(Flow<Integer> flow, @Nullable BasePipeline<?, ?, ?, ?, ?> upstream) {
        super(flow, upstream);
    }

    static IntStream stream(int[] array) {
        return new IntPipeline(Sources.range(0, array.length, i -> array[i]), null);
    }

    static IntStream stream(int[] array, int from, int to) {
        return new IntPipeline(Sources.slice(array.length, from, to, i -> array[i]), null);
    }

    static IntStream of(int[] array) {
        return stream(array);
    }

    static IntStream of(int element) {
        return new IntPipeline(Sources.single(element), null);
    }

    static IntStream empty() {
        return new IntPipeline(Sources.empty(), null);
    }

    static IntStream range(int from, int to) {
        return new IntPipeline(Sources.range(from, to, i -> i), null);
    }

    static IntStream rangeClosed(int from, int last) {
        return new IntPipeline(Sources.closedRange(from, last), null);
    }

    static IntStream iterate(int seed, IntUnaryOperator next) {
        return iterate(seed, element -> true, next);
    }

    static IntStream iterate(int seed, IntPredicate goesOn, IntUnaryOperator next) {
        return new IntPipeline(Sources.iterate(seed, goesOn::test, next::applyAsInt), null);
    }

    static IntStream generate(IntSupplier supplier) {
        return new IntPipeline(Sources.generate(supplier::getAsInt), null);
    }

    static IntStream concat(IntStream first, IntStream second) {
        return Adoption.closing(new IntPipeline(Adoption.join(first, second), null), first, second);
    }

    @Override
    IntStream next(Flow<Integer> elements) {
        return new IntPipeline(elements, this);
    }

    @Override
    Predicate<Integer> predicate(IntPredicate predicate) {
        return predicate::test;
    }

    @Override
    Consumer<Integer> consumer(IntConsumer consumer) {
        return consumer::accept;
    }

    @Override
    public IntStream map(IntUnaryOperator mapper) {
        return next(take().map(mapper::applyAsInt));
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
    public IntStream flatMap(IntFunction<? extends IntStream> mapper) {
        return next(flatten(mapper::apply));
    }

    @Override
    public IntStream mapMulti(IntMapMultiConsumer mapper) {
        return next(take().mapMulti((element, sink) -> mapper.accept(element, sink::accept)));
    }

    @Override
    public int[] toArray() {
        List<Integer> all = take().toList();
        int[] array = new int[all.size()];
        Arrays.setAll(array, all::get);
        return array;
    }

    @Override
    public int reduce(int identity, IntBinaryOperator operator) {
        return fold(identity, operator::applyAsInt);
    }

    @Override
    public OptionalInt reduce(IntBinaryOperator operator) {
        Optional<Integer> result = fold(operator::applyAsInt);
        return result.isPresent() ? OptionalInt.of(result.get()) : OptionalInt.empty();
    }

    @Override
    public <R> R collect(Supplier<R> supplier, ObjIntConsumer<R> accumulator, BiConsumer<R, R> combiner) {
        return gather(supplier.get(), accumulator::accept);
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
    public IntSummaryStatistics summaryStatistics() {
        return gather(new IntSummaryStatistics(), IntSummaryStatistics::accept);
    }

    @Override
    public OptionalInt findFirst() {
        return limit(1).reduce((first, none) -> first);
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
