package org.adjoint4j.bytecode.internal.model;

import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.ListIterator;
import java.util.Map;
import java.util.Objects;
import java.util.RandomAccess;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The methods of collections and maps that run code of the user's.
 *
 * <p>One that changes its container runs that code first, and then calls the original with the answer. A hash map's
 * order, and so the rounding of a sum over it, depends on which method put each key in.
 */
final class ContainerModels {
    private ContainerModels() {}

    static <T> void forEach(Iterable<T> elements, Consumer<? super T> action) {
        for (T element : elements) {
            action.accept(element);
        }
    }

    static <T> void forEachRemaining(Iterator<T> elements, Consumer<? super T> action) {
        while (elements.hasNext()) {
            action.accept(elements.next());
        }
    }

    static <T> boolean removeIf(Collection<T> elements, Predicate<? super T> predicate) {
        boolean[] answers = new boolean[elements.size()];
        int asked = 0;
        for (T element : elements) {
            answers[asked++] = predicate.test(element);
        }
        int[] next = {0};
        return elements.removeIf(element -> answers[next[0]++]);
    }

    static <T> void replaceAll(List<T> elements, UnaryOperator<T> operator) {
        if (elements instanceof RandomAccess) {
            for (int i = 0; i < elements.size(); i++) {
                elements.set(i, operator.apply(elements.get(i)));
            }
            return;
        }
        for (ListIterator<T> cursor = elements.listIterator(); cursor.hasNext(); ) {
            cursor.set(operator.apply(cursor.next()));
        }
    }

    static <K, V> void forEach(Map<K, V> map, BiConsumer<? super K, ? super V> action) {
        for (Map.Entry<K, V> entry : map.entrySet()) {
            action.accept(entry.getKey(), entry.getValue());
        }
    }

    static <K, V> void replaceAll(Map<K, V> map, BiFunction<? super K, ? super V, ? extends V> function) {
        for (Map.Entry<K, V> entry : map.entrySet()) {
            entry.setValue(function.apply(entry.getKey(), entry.getValue()));
        }
    }

    static <K, V> V computeIfAbsent(Map<K, V> map, K key, Function<? super K, ? extends V> function) {
        V old = map.get(key);
        V answer = old == null ? function.apply(key) : old;
        return map.computeIfAbsent(key, same -> answer);
    }

    static <K, V> V computeIfPresent(Map<K, V> map, K key, BiFunction<? super K, ? super V, ? extends V> function) {
        V old = map.get(key);
        V answer = old == null ? null : function.apply(key, old);
        return map.computeIfPresent(key, (same, replaced) -> answer);
    }

    static <K, V> V compute(Map<K, V> map, K key, BiFunction<? super K, ? super @Nullable V, ? extends V> function) {
        V answer = function.apply(key, map.get(key));
        return map.compute(key, (same, replaced) -> answer);
    }

    static <K, V> V merge(Map<K, V> map, K key, V value, BiFunction<? super V, ? super V, ? extends V> function) {
        Objects.requireNonNull(value);
        V old = map.get(key);
        V answer = old == null ? value : function.apply(old, value);
        return map.merge(key, value, (replaced, given) -> answer);
    }

    static <V> V updateAndGet(AtomicReference<V> reference, UnaryOperator<V> update) {
        while (true) {
            V old = reference.get();
            V next = update.apply(old);
            if (reference.compareAndSet(old, next)) {
                return next;
            }
        }
    }

    static <V> @Nullable V getAndUpdate(AtomicReference<V> reference, UnaryOperator<V> update) {
        while (true) {
            V old = reference.get();
            if (reference.compareAndSet(old, update.apply(old))) {
                return old;
            }
        }
    }

    static <V> V accumulateAndGet(AtomicReference<V> reference, V value, BinaryOperator<V> accumulator) {
        return updateAndGet(reference, old -> accumulator.apply(old, value));
    }

    static <V> @Nullable V getAndAccumulate(AtomicReference<V> reference, V value, BinaryOperator<V> accumulator) {
        return getAndUpdate(reference, old -> accumulator.apply(old, value));
    }
}
