package org.adjoint4j.bytecode.internal.model.stream;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.OptionalDouble;
import java.util.PrimitiveIterator;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleFunction;
import java.util.function.DoublePredicate;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleToIntFunction;
import java.util.function.DoubleToLongFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.LongSupplier;
import java.util.function.ObjDoubleConsumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.adjoint4j.bytecode.internal.model.Intrinsics;
import org.jspecify.annotations.Nullable;

/** The model of {@link DoubleStream}, and of the static methods that begin one. */
final class DoublePipeline extends BasePipeline<Double, DoubleStream, DoublePredicate, DoubleConsumer, OptionalDouble>
        implements DoubleStream {
    DoublePipeline(Flow<Double> flow, @Nullable BasePipeline<?, ?, ?, ?, ?> upstream) {
        super(flow, upstream);
    }

    static DoubleStream stream(double[] array) {
        return new DoublePipeline(Sources.range(0, array.length, i -> array[i]), null);
    }

    static DoubleStream stream(double[] array, int from, int to) {
        return new DoublePipeline(Sources.slice(array.length, from, to, i -> array[i]), null);
    }

    static DoubleStream of(double[] array) {
        return stream(array);
    }

    static DoubleStream of(double element) {
        return new DoublePipeline(Sources.single(element), null);
    }

    static DoubleStream empty() {
        return new DoublePipeline(Sources.empty(), null);
    }

    static DoubleStream iterate(double seed, DoubleUnaryOperator next) {
        return iterate(seed, element -> true, next);
    }

    static DoubleStream iterate(double seed, DoublePredicate goesOn, DoubleUnaryOperator next) {
        return new DoublePipeline(Sources.iterate(seed, goesOn::test, next::applyAsDouble), null);
    }

    static DoubleStream generate(DoubleSupplier supplier) {
        return new DoublePipeline(Sources.generate(supplier::getAsDouble), null);
    }

    static DoubleStream concat(DoubleStream first, DoubleStream second) {
        return Adoption.closing(new DoublePipeline(Adoption.join(first, second), null), first, second);
    }

    static DoubleStream.Builder builder() {
        return new DoubleBuilder();
    }

    /** The model of a {@link DoubleStream.Builder}. */
    private static final class DoubleBuilder implements DoubleStream.Builder {
        private final List<Double> elements = new ArrayList<>();

        @Override
        public void accept(double element) {
            elements.add(element);
        }

        @Override
        public DoubleStream.Builder add(double element) {
            accept(element);
            return this;
        }

        @Override
        public DoubleStream build() {
            return new DoublePipeline(Sources.of(elements), null);
        }
    }

    @Override
    DoubleStream next(Flow<Double> elements) {
        return new DoublePipeline(elements, this);
    }

    @Override
    Predicate<Double> predicate(DoublePredicate predicate) {
        return predicate::test;
    }

    @Override
    Consumer<Double> consumer(DoubleConsumer consumer) {
        return consumer::accept;
    }

    @Override
    public DoubleStream map(DoubleUnaryOperator mapper) {
        return next(take().map(mapper::applyAsDouble));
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
    public DoubleStream flatMap(DoubleFunction<? extends DoubleStream> mapper) {
        return next(flatten(mapper::apply));
    }

    @Override
    public DoubleStream mapMulti(DoubleMapMultiConsumer mapper) {
        return next(take().mapMulti((element, sink) -> mapper.accept(element, sink::accept)));
    }

    @Override
    public DoubleStream sorted() {
        Flow<Double> unsorted = take();
        Flow.Source<Double> inOrder = sink -> {
            double[] all = toArray(unsorted);
            Arrays.sort(all);
            Sources.range(0, all.length, i -> all[i]).source().push(sink);
        };
        return next(new Flow<>(inOrder, unsorted.size()));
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
        GrowingArray buffer = new GrowingArray();
        flow.forEach(buffer::add);
        return Arrays.copyOf(buffer.elements, buffer.size);
    }

    private static final class GrowingArray {
        double[] elements = new double[32]; // short streams then need no copy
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
        return fold(identity, operator::applyAsDouble);
    }

    @Override
    public OptionalDouble reduce(DoubleBinaryOperator operator) {
        double[] result = {0};
        boolean[] found = {false};
        take().forEach(element -> {
            result[0] = found[0] ? operator.applyAsDouble(result[0], element) : element;
            found[0] = true;
        });
        return found[0] ? OptionalDouble.of(result[0]) : OptionalDouble.empty();
    }

    @Override
    public <R> R collect(Supplier<R> supplier, ObjDoubleConsumer<R> accumulator, BiConsumer<R, R> combiner) {
        return gather(supplier.get(), accumulator::accept);
    }

    @Override
    public double sum() {
        return gather(new Total(), Total::add).sum();
    }

    @Override
    public OptionalDouble average() {
        Total total = gather(new Total(), Total::add);
        long count = total.compensated.getCount();
        return count > 0 ? OptionalDouble.of(total.sum() / count) : OptionalDouble.empty();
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
    public DoubleSummaryStatistics summaryStatistics() {
        return gather(new DoubleSummaryStatistics(), DoubleSummaryStatistics::accept);
    }

    @Override
    public OptionalDouble findFirst() {
        return limit(1).reduce((first, none) -> first);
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
