package org.adjoint4j.bytecode.internal.model.stream;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Spliterator;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collector;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The methods that begin a stream of objects. */
final class ObjectStreams {
    private ObjectStreams() {}

    static <T> Stream<T> stream(Collection<T> elements) {
        return new ObjectPipeline<>(Sources.of(elements), null);
    }

    static <T> Stream<T> parallelStream(Collection<T> elements) {
        return stream(elements).parallel();
    }

    static <T> Stream<T> stream(T[] array) {
        return new ObjectPipeline<>(Sources.range(0, array.length, i -> array[i]), null);
    }

    static <T> Stream<T> stream(T[] array, int from, int to) {
        return new ObjectPipeline<>(Sources.slice(array.length, from, to, i -> array[i]), null);
    }

    static <T> Stream<T> of(T[] array) {
        return stream(array);
    }

    static <T> Stream<T> of(T element) {
        return new ObjectPipeline<>(Sources.single(element), null);
    }

    static <T> Stream<T> ofNullable(@Nullable T element) {
        return new ObjectPipeline<>(Sources.range(0, element == null ? 0 : 1, i -> element), null);
    }

    static <T> Stream<T> empty() {
        return new ObjectPipeline<>(Sources.empty(), null);
    }

    static <T> Stream<T> iterate(T seed, UnaryOperator<T> next) {
        return iterate(seed, element -> true, next);
    }

    static <T> Stream<T> iterate(T seed, Predicate<? super T> goesOn, UnaryOperator<T> next) {
        return new ObjectPipeline<>(Sources.iterate(seed, goesOn, next), null);
    }

    static <T> Stream<T> generate(Supplier<? extends T> supplier) {
        return new ObjectPipeline<>(Sources.generate(supplier), null);
    }

    static <T> Stream<T> concat(Stream<? extends T> first, Stream<? extends T> second) {
        return Adoption.closing(new ObjectPipeline<T>(Adoption.join(first, second), null), first, second);
    }

    static <T> Stream.Builder<T> builder() {
        return new ObjectBuilder<>();
    }

    static <T> Stream<T> stream(Spliterator<T> elements, boolean parallel) {
        Flow<T> flow = Flow.unsized(sink -> {
            boolean[] wanted = {true};
            boolean found = true;
            while (found && wanted[0]) {
                found = elements.tryAdvance(element -> wanted[0] = sink.take(element));
            }
        });
        Stream<T> stream = new ObjectPipeline<>(flow, null);
        return parallel ? stream.parallel() : stream;
    }

    static <T> Spliterator<T> spliterator(Iterable<T> elements) {
        return new Cursor<>(elements.iterator(), elements instanceof Collection<?> all ? all.size() : Long.MAX_VALUE);
    }

    static <T> Spliterator<T> spliteratorUnknownSize(Iterator<T> elements, int unusedCharacteristics) {
        return new Cursor<>(elements, Long.MAX_VALUE);
    }

    /** A spliterator that never splits. */
    private record Cursor<T>(Iterator<T> elements, long estimateSize) implements Spliterator<T> {
        @Override
        public boolean tryAdvance(Consumer<? super T> action) {
            if (!elements.hasNext()) {
                return false;
            }
            action.accept(elements.next());
            return true;
        }

        @Override
        public void forEachRemaining(Consumer<? super T> action) {
            elements.forEachRemaining(action);
        }

        @Override
        public @Nullable Spliterator<T> trySplit() {
            return null;
        }

        @Override
        public int characteristics() {
            return ORDERED;
        }
    }

    static <T> Collector<T, ?, List<T>> toUnmodifiableList() {
        return Collectors.collectingAndThen(Collectors.<T>toList(), List::copyOf);
    }

    /** The model of a {@link Stream.Builder}. */
    private static final class ObjectBuilder<T> implements Stream.Builder<T> {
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
