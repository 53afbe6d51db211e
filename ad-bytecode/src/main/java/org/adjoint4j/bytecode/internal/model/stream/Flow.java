package org.adjoint4j.bytecode.internal.model.stream;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The elements of a stream, which a loop pushes through the stages. Once all is inlined, the stages and the boxes
 * between them turn into plain values, and only the loop is left.
 *
 * @param size gives the number of elements, where the JDK would know it without running the stages
 */
record Flow<T>(Source<T> source, @Nullable LongSupplier size) {
    /** Takes an element, and returns whether it wants more. */
    interface Sink<T> {
        boolean take(T element);
    }

    /** Pushes elements until they run out or the sink wants no more. */
    interface Source<T> {
        void push(Sink<T> sink);
    }

    static <T> Flow<T> unsized(Source<T> source) {
        return new Flow<>(source, null);
    }

    void forEach(Consumer<? super T> action) {
        source.push(element -> {
            action.accept(element);
            return true;
        });
    }

    /** Pushes into a sink that goes on after this flow, and returns whether it still wants more. */
    boolean pushInto(Sink<T> sink) {
        boolean[] wanted = {true};
        source.push(element -> {
            wanted[0] = sink.take(element);
            return wanted[0];
        });
        return wanted[0];
    }

    <R> Flow<R> map(Function<? super T, ? extends R> mapper) {
        return new Flow<>(sink -> source.push(element -> sink.take(mapper.apply(element))), size);
    }

    <R> Flow<R> mapMulti(BiConsumer<? super T, Consumer<R>> mapper) {
        return unsized(sink -> source.push(element -> {
            boolean[] wanted = {true};
            mapper.accept(element, result -> wanted[0] = wanted[0] && sink.take(result));
            return wanted[0];
        }));
    }

    Flow<T> followedBy(Flow<T> next) {
        LongSupplier first = size;
        LongSupplier second = next.size;
        Source<T> both = sink -> {
            if (pushInto(sink)) {
                next.source.push(sink);
            }
        };
        return new Flow<>(both, first == null || second == null ? null : () -> first.getAsLong() + second.getAsLong());
    }

    List<T> toList() {
        List<T> all = new ArrayList<>();
        forEach(all::add);
        return all;
    }
}
