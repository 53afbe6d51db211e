package org.adjoint4j.bytecode.internal.model.stream;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.adjoint4j.bytecode.internal.model.Replaces;

/** The methods that begin a stream of doubles. */
public final class DoubleStreams {
    private DoubleStreams() {}

    @Replaces(Arrays.class)
    static DoubleStream stream(double[] array) {
        return new DoublePipeline(Sources.range(0, array.length, i -> array[i]), null);
    }

    @Replaces(Arrays.class)
    static DoubleStream stream(double[] array, int from, int to) {
        return new DoublePipeline(Sources.slice(array.length, from, to, i -> array[i]), null);
    }

    @Replaces(DoubleStream.class)
    static DoubleStream of(double[] array) {
        return stream(array);
    }

    @Replaces(DoubleStream.class)
    static DoubleStream of(double element) {
        return new DoublePipeline(Sources.single(element), null);
    }

    @Replaces(DoubleStream.class)
    static DoubleStream empty() {
        return new DoublePipeline(Sources.empty(), null);
    }

    @Replaces(DoubleStream.class)
    static DoubleStream iterate(double seed, DoubleUnaryOperator next) {
        return iterate(seed, element -> true, next);
    }

    @Replaces(DoubleStream.class)
    static DoubleStream iterate(double seed, DoublePredicate goesOn, DoubleUnaryOperator next) {
        return new DoublePipeline(Sources.iterate(seed, goesOn::test, next::applyAsDouble), null);
    }

    @Replaces(DoubleStream.class)
    static DoubleStream generate(DoubleSupplier supplier) {
        return new DoublePipeline(Sources.generate(supplier::getAsDouble), null);
    }

    @Replaces(DoubleStream.class)
    static DoubleStream concat(DoubleStream first, DoubleStream second) {
        return Adoption.closing(new DoublePipeline(Adoption.join(first, second), null), first, second);
    }

    @Replaces(DoubleStream.class)
    static DoubleStream.Builder builder() {
        return new Builder();
    }

    /** The model of a {@link DoubleStream.Builder}. */
    private static final class Builder implements DoubleStream.Builder {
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
}
