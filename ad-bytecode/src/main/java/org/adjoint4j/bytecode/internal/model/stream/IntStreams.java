package org.adjoint4j.bytecode.internal.model.stream;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntSupplier;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.adjoint4j.bytecode.internal.model.Replaces;

/** The methods that begin a stream of ints. */
public final class IntStreams {
    private IntStreams() {}

    @Replaces(Arrays.class)
    static IntStream stream(int[] array) {
        return new IntPipeline(Sources.range(0, array.length, i -> array[i]), null);
    }

    @Replaces(Arrays.class)
    static IntStream stream(int[] array, int from, int to) {
        return new IntPipeline(Sources.slice(array.length, from, to, i -> array[i]), null);
    }

    @Replaces(IntStream.class)
    static IntStream of(int[] array) {
        return stream(array);
    }

    @Replaces(IntStream.class)
    static IntStream of(int element) {
        return new IntPipeline(Sources.single(element), null);
    }

    @Replaces(IntStream.class)
    static IntStream empty() {
        return new IntPipeline(Sources.empty(), null);
    }

    @Replaces(IntStream.class)
    static IntStream range(int from, int to) {
        return new IntPipeline(Sources.range(from, to, i -> i), null);
    }

    @Replaces(IntStream.class)
    static IntStream rangeClosed(int from, int last) {
        return new IntPipeline(Sources.closedRange(from, last), null);
    }

    @Replaces(IntStream.class)
    static IntStream iterate(int seed, IntUnaryOperator next) {
        return iterate(seed, element -> true, next);
    }

    @Replaces(IntStream.class)
    static IntStream iterate(int seed, IntPredicate goesOn, IntUnaryOperator next) {
        return new IntPipeline(Sources.iterate(seed, goesOn::test, next::applyAsInt), null);
    }

    @Replaces(IntStream.class)
    static IntStream generate(IntSupplier supplier) {
        return new IntPipeline(Sources.generate(supplier::getAsInt), null);
    }

    @Replaces(IntStream.class)
    static IntStream concat(IntStream first, IntStream second) {
        return Adoption.closing(new IntPipeline(Adoption.join(first, second), null), first, second);
    }
}
