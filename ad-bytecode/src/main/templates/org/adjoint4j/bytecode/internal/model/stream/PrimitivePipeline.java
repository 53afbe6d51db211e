package org.adjoint4j.bytecode.internal.model.stream;

import java.util.$Type$SummaryStatistics;
import java.util.Arrays;
import java.util.Optional$Type$;
import java.util.PrimitiveIterator;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.$Type$BinaryOperator;
import java.util.function.$Type$Consumer;
import java.util.function.$Type$Function;
import java.util.function.$Type$Predicate;
import java.util.function.$Type$Supplier;
import java.util.function.$Type$UnaryOperator;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Obj$Type$Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.$Type$Stream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The model of {@link $Type$Stream}, and of the static methods that begin one. The build writes this class for int, long
 * and double from one template, PrimitivePipeline.java.
 */
final class $Type$Pipeline extends $Type$Specifics {
    $Type$Pipeline(Flow<$Box$> flow, @Nullable BasePipeline<?, ?, ?, ?, ?> upstream) {
        super(flow, upstream);
    }

    static $Type$Stream stream($type$[] array) {
        return new $Type$Pipeline(Sources.range(0, array.length, i -> array[i]), null);
    }

    static $Type$Stream stream($type$[] array, int from, int to) {
        return new $Type$Pipeline(Sources.slice(array.length, from, to, i -> array[i]), null);
    }

    static $Type$Stream of($type$[] array) {
        return stream(array);
    }

    static $Type$Stream of($type$ element) {
        return new $Type$Pipeline(Sources.single(element), null);
    }

    static $Type$Stream empty() {
        return new $Type$Pipeline(Sources.empty(), null);
    }

    static $Type$Stream iterate($type$ seed, $Type$UnaryOperator next) {
        return iterate(seed, element -> true, next);
    }

    static $Type$Stream iterate($type$ seed, $Type$Predicate goesOn, $Type$UnaryOperator next) {
        return new $Type$Pipeline(Sources.iterate(seed, goesOn::test, next::applyAs$Type$), null);
    }

    static $Type$Stream generate($Type$Supplier supplier) {
        return new $Type$Pipeline(Sources.generate(supplier::getAs$Type$), null);
    }

    static $Type$Stream concat($Type$Stream first, $Type$Stream second) {
        return Adoption.closing(new $Type$Pipeline(Adoption.join(first, second), null), first, second);
    }

    @Override
    $Type$Stream next(Flow<$Box$> elements) {
        return new $Type$Pipeline(elements, this);
    }

    @Override
    Predicate<$Box$> predicate($Type$Predicate predicate) {
        return predicate::test;
    }

    @Override
    Consumer<$Box$> consumer($Type$Consumer consumer) {
        return consumer::accept;
    }

    @Override
    public $Type$Stream map($Type$UnaryOperator mapper) {
        return next(take().map(mapper::applyAs$Type$));
    }

    @Override
    public <U> Stream<U> mapToObj($Type$Function<? extends U> mapper) {
        return new ObjectPipeline<>(take().map(mapper::apply), this);
    }

    @Override
    public $Type$Stream flatMap($Type$Function<? extends $Type$Stream> mapper) {
        return next(flatten(mapper::apply));
    }

    @Override
    public $Type$Stream mapMulti($Type$MapMultiConsumer mapper) {
        return next(take().mapMulti((element, sink) -> mapper.accept(element, sink::accept)));
    }

    @Override
    public $Type$Stream sorted() {
        Flow<$Box$> unsorted = take();
        Flow.Source<$Box$> inOrder = sink -> {
            $type$[] all = toArray(unsorted);
            Arrays.sort(all);
            Sources.range(0, all.length, i -> all[i]).source().push(sink);
        };
        return next(new Flow<>(inOrder, unsorted.size()));
    }

    @Override
    public $type$[] toArray() {
        return toArray(take());
    }

    private static $type$[] toArray(Flow<$Box$> flow) {
        var size = flow.size();
        if (size != null) {
            int[] filled = {0};
            $type$[] all = new $type$[Math.toIntExact(size.getAsLong())];
            flow.forEach(element -> all[filled[0]++] = element);
            return all;
        }
        GrowingArray buffer = new GrowingArray();
        flow.forEach(buffer::add);
        return Arrays.copyOf(buffer.elements, buffer.size);
    }

    private static final class GrowingArray {
        $type$[] elements = new $type$[32]; // short streams then need no copy
        int size;

        void add($type$ element) {
            if (size == elements.length) {
                elements = Arrays.copyOf(elements, 2 * size);
            }
            elements[size++] = element;
        }
    }

    @Override
    public $type$ reduce($type$ identity, $Type$BinaryOperator operator) {
        return fold(identity, operator::applyAs$Type$);
    }

    @Override
    public Optional$Type$ reduce($Type$BinaryOperator operator) {
        $type$[] result = {0};
        boolean[] found = {false};
        take().forEach(element -> {
            result[0] = found[0] ? operator.applyAs$Type$(result[0], element) : element;
            found[0] = true;
        });
        return found[0] ? Optional$Type$.of(result[0]) : Optional$Type$.empty();
    }

    @Override
    public <R> R collect(Supplier<R> supplier, Obj$Type$Consumer<R> accumulator, BiConsumer<R, R> combiner) {
        return gather(supplier.get(), accumulator::accept);
    }

    @Override
    public Optional$Type$ min() {
        return reduce(Math::min);
    }

    @Override
    public Optional$Type$ max() {
        return reduce(Math::max);
    }

    @Override
    public $Type$SummaryStatistics summaryStatistics() {
        return gather(new $Type$SummaryStatistics(), $Type$SummaryStatistics::accept);
    }

    @Override
    public Optional$Type$ findFirst() {
        return limit(1).reduce((first, none) -> first);
    }

    @Override
    public PrimitiveIterator.Of$Type$ iterator() {
        return Spliterators.iterator(spliterator());
    }

    @Override
    public Spliterator.Of$Type$ spliterator() {
        return Arrays.spliterator(toArray());
    }
}
