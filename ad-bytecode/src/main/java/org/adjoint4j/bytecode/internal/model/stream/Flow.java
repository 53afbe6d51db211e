package org.adjoint4j.bytecode.internal.model.stream;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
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

    Flow<T> peek(Consumer<? super T> action) {
        return map(element -> {
            action.accept(element);
            return element;
        });
    }

    Flow<T> filter(Predicate<? super T> predicate) {
        return unsized(sink -> source.push(element -> !predicate.test(element) || sink.take(element)));
    }

    <R> Flow<R> mapMulti(BiConsumer<? super T, Consumer<R>> mapper) {
        return unsized(sink -> source.push(element -> {
            boolean[] wanted = {true};
            mapper.accept(element, result -> wanted[0] = wanted[0] && sink.take(result));
            return wanted[0];
        }));
    }

    Flow<T> takeWhile(Predicate<? super T> predicate) {
        return unsized(sink -> source.push(element -> predicate.test(element) && sink.take(element)));
    }

    Flow<T> dropWhile(Predicate<? super T> predicate) {
        return unsized(sink -> {
            boolean[] dropping = {true};
            source.push(element -> {
                dropping[0] = dropping[0] && predicate.test(element);
                return dropping[0] || sink.take(element);
            });
        });
    }

    Flow<T> limit(long count) {
        requireCount(count);
        LongSupplier all = size;
        Source<T> limited = sink -> {
            long[] left = {count};
            if (count > 0) {
                source.push(element -> sink.take(element) && --left[0] > 0);
            }
        };
        return new Flow<>(limited, all == null ? null : () -> Math.min(count, all.getAsLong()));
    }

    Flow<T> skip(long count) {
        requireCount(count);
        LongSupplier all = size;
        Source<T> rest = sink -> {
            long[] seen = {0};
            source.push(element -> seen[0]++ < count || sink.take(element));
        };
        return new Flow<>(rest, all == null ? null : () -> Math.max(0, all.getAsLong() - count));
    }

    private static void requireCount(long count) {
        if (count < 0) {
            throw new IllegalArgumentException(Long.toString(count));
        }
    }

    Flow<T> distinct() {
        return unsized(sink -> {
            Set<T> seen = new HashSet<>();
            source.push(element -> !seen.add(element) || sink.take(element));
        });
    }

    Flow<T> sorted(@Nullable Comparator<? super T> order) {
        Source<T> inOrder = sink -> {
            List<T> all = toList();
            all.sort(order);
            Sources.of(all).source.push(sink);
        };
        return new Flow<>(inOrder, size);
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

    boolean anyMatch(Predicate<? super T> predicate) {
        return !pushInto(element -> !predicate.test(element));
    }

    long count() {
        if (size != null) {
            return size.getAsLong();
        }
        long[] count = {0};
        forEach(element -> count[0]++);
        return count[0];
    }

    List<T> toList() {
        List<T> all = new ArrayList<>();
        forEach(all::add);
        return all;
    }
}
