package org.adjoint4j.bytecode.internal.model.stream;

import java.util.Arrays;
import java.util.function.LongPredicate;
import java.util.function.LongSupplier;
import java.util.function.LongUnaryOperator;
import java.util.stream.LongStream;
import org.adjoint4j.bytecode.internal.model.Replaces;

/** The methods that begin a stream of longs. */
public final class LongStreams {
    private LongStreams() {}

    @Replaces(Arrays.class)
    static LongStream stream(long[] array) {
        return new LongPipeline(Sources.range(0, array.length, i -> array[i]), null);
    }

    @Replaces(Arrays.class)
    static LongStream stream(long[] array, int from, int to) {
        return new LongPipeline(Sources.slice(array.length, from, to, i -> array[i]), null);
    }

    @Replaces(LongStream.class)
    static LongStream of(long[] array) {
        return stream(array);
    }

    @Replaces(LongStream.class)
    static LongStream of(long element) {
        return new LongPipeline(Sources.single(element), null);
    }

    @Replaces(LongStream.class)
    static LongStream empty() {
        return new LongPipeline(Sources.empty(), null);
    }

    @Replaces(LongStream.class)
    static LongStream range(long from, long to) {
        return rangeClosed(from < to ? from : 1, from < to ? to - 1 : 0);
    }

    @Replaces(LongStream.class)
    static LongStream rangeClosed(long from, long last) {
        return new LongPipeline(Sources.closedRange(from, last), null);
    }

    @Replaces(LongStream.class)
    static LongStream iterate(long seed, LongUnaryOperator next) {
        return iterate(seed, element -> true, next);
    }

    @Replaces(LongStream.class)
    static LongStream iterate(long seed, LongPredicate goesOn, LongUnaryOperator next) {
        return new LongPipeline(Sources.iterate(seed, goesOn::test, next::applyAsLong), null);
    }

    @Replaces(LongStream.class)
    static LongStream generate(LongSupplier supplier) {
        return new LongPipeline(Sources.generate(supplier::getAsLong), null);
    }

    @Replaces(LongStream.class)
    static LongStream concat(LongStream first, LongStream second) {
        return Adoption.closing(new LongPipeline(Adoption.join(first, second), null), first, second);
    }
}
