package org.adjoint4j.bytecode.internal.model.stream;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collector;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.adjoint4j.bytecode.internal.model.Replaces;
import org.jspecify.annotations.Nullable;

/** The methods that begin a stream of objects. */
public final class ObjectStreams {
    private ObjectStreams() {}

    @Replaces(Collection.class)
    static <T> Stream<T> stream(Collection<T> elements) {
        return new ObjectPipeline<>(Sources.of(elements), null);
    }

    @Replaces(Collection.class)
    static <T> Stream<T> parallelStream(Collection<T> elements) {
        return stream(elements).parallel();
    }

    @Replaces(Arrays.class)
    static <T> Stream<T> stream(T[] array) {
        return new ObjectPipeline<>(Sources.range(0, array.length, i -> array[i]), null);
    }

    @Replaces(Arrays.class)
    static <T> Stream<T> stream(T[] array, int from, int to) {
        return new ObjectPipeline<>(Sources.slice(array.length, from, to, i -> array[i]), null);
    }

    @Replaces(Stream.class)
    static <T> Stream<T> of(T[] array) {
        return stream(array);
    }

    @Replaces(Stream.class)
    static <T> Stream<T> of(T element) {
        return new ObjectPipeline<>(Sources.single(element), null);
    }

    @Replaces(Stream.class)
    static <T> Stream<T> ofNullable(@Nullable T element) {
        return new ObjectPipeline<>(Sources.range(0, element == null ? 0 : 1, i -> element), null);
    }

    @Replaces(Stream.class)
    static <T> Stream<T> empty() {
        return new ObjectPipeline<>(Sources.empty(), null);
    }

    @Replaces(Stream.class)
    static <T> Stream<T> iterate(T seed, UnaryOperator<T> next) {
        return iterate(seed, element -> true, next);
    }

    @Replaces(Stream.class)
    static <T> Stream<T> iterate(T seed, Predicate<? super T> goesOn, UnaryOperator<T> next) {
        return new ObjectPipeline<>(Sources.iterate(seed, goesOn, next), null);
    }

    @Replaces(Stream.class)
    static <T> Stream<T> generate(Supplier<? extends T> supplier) {
        return new ObjectPipeline<>(Sources.generate(supplier), null);
    }

    @Replaces(Stream.class)
    static <T> Stream<T> concat(Stream<? extends T> first, Stream<? extends T> second) {
        return Adoption.closing(new ObjectPipeline<T>(Adoption.join(first, second), null), first, second);
    }

    @Replaces(Stream.class)
    static <T> Stream.Builder<T> builder() {
        return new Builder<>();
    }

    @Replaces(Collectors.class)
    static <T> Collector<T, ?, List<T>> toUnmodifiableList() {
        return Collectors.collectingAndThen(Collectors.<T>toList(), List::copyOf);
    }

    /** The model of a {@link Stream.Builder}. */
    private static final class Builder<T> implements Stream.Builder<T> {
        private final List<T> elements = new ArrayList<>();

        @Override
        public void accept(T element) {
            elements.add(element);
        }

        @Override
        public Stream.Builder<T> add(T element) {
            accept(element);
            return this;
        }

        @Override
        public Stream<T> build() {
            return stream(elements);
        }
    }
}
