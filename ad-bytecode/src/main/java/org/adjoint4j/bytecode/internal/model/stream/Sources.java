package org.adjoint4j.bytecode.internal.model.stream;

import java.util.Collection;
import java.util.Iterator;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** The loops that flows begin with. */
final class Sources {
    private Sources() {}

    static <T> Flow<T> range(int from, int to, IntFunction<T> element) {
        Flow.Source<T> loop = sink -> {
            for (int i = from; i < to; i++) {
                if (!sink.take(element.apply(i))) {
                    return;
                }
            }
        };
        return new Flow<>(loop, () -> Math.max(0, (long) to - from));
    }

    /** A range that includes its end, which may be the largest int. */
    static Flow<Integer> closedRange(int from, int last) {
        boolean shifts = last == Integer.MAX_VALUE;
        return range(shifts ? from - 1 : from, shifts ? last : last + 1, i -> shifts ? i + 1 : i);
    }

    static Flow<Long> closedRange(long from, long last) {
        Flow.Source<Long> loop = sink -> {
            for (long i = from; i <= last; i++) {
                if (!sink.take(i) || i == last) {
                    return;
                }
            }
        };
        return new Flow<>(loop, () -> from > last ? 0 : last - from + 1);
    }

    static <T> Flow<T> slice(int length, int from, int to, IntFunction<T> element) {
        if (from > to || from < 0 || to > length) {
            throw outOfBounds(from, to);
        }
        return range(from, to, element);
    }

    private static RuntimeException outOfBounds(int from, int to) {
        return from > to
                ? new ArrayIndexOutOfBoundsException("origin(" + from + ") > fence(" + to + ")")
                : new ArrayIndexOutOfBoundsException(from < 0 ? from : to);
    }

    static <T> Flow<T> single(T element) {
        return new Flow<>(sink -> sink.take(element), () -> 1);
    }

    static <T> Flow<T> empty() {
        return new Flow<>(sink -> {}, () -> 0);
    }

    static <T> Flow<T> of(Collection<T> elements) {
        return new Flow<>(sink -> drain(elements.iterator(), sink), elements::size);
    }

    static <T> void drain(Iterator<T> elements, Flow.Sink<T> sink) {
        while (elements.hasNext()) {
            if (!sink.take(elements.next())) {
                return;
            }
        }
    }

    static <T> Flow<T> iterate(T seed, Predicate<? super T> goesOn, UnaryOperator<T> next) {
        return Flow.unsized(sink -> {
            T element = seed;
            while (goesOn.test(element) && sink.take(element)) {
                element = next.apply(element);
            }
        });
    }

    static <T> Flow<T> generate(Supplier<? extends T> supplier) {
        return Flow.unsized(sink -> {
            boolean wanted = true;
            while (wanted) {
                wanted = sink.take(supplier.get());
            }
        });
    }
}
