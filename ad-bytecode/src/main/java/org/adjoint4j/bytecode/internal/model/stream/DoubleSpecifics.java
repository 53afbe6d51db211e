package org.adjoint4j.bytecode.internal.model.stream;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleConsumer;
import java.util.function.DoublePredicate;
import java.util.function.DoubleToIntFunction;
import java.util.function.DoubleToLongFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.adjoint4j.bytecode.internal.model.Intrinsics;
import org.jspecify.annotations.Nullable;

/** What {@link DoublePipeline} does not share with the other streams of numbers. */
abstract class DoubleSpecifics
        extends BasePipeline<Double, DoubleStream, DoublePredicate, DoubleConsumer, OptionalDouble>
        implements DoubleStream {
    DoubleSpecifics(Flow<Double> flow, @Nullable BasePipeline<?, ?, ?, ?, ?> upstream) {
        super(flow, upstream);
    }

    static DoubleStream.Builder builder() {
        return new DoubleBuilder();
    }

    /** The model of a {@link DoubleStream.Builder}. */
    private static final class DoubleBuilder implements DoubleStream.Builder {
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

    @Override
    public IntStream mapToInt(DoubleToIntFunction mapper) {
        return new IntPipeline(take().map(mapper::applyAsInt), this);
    }

    @Override
    public LongStream mapToLong(DoubleToLongFunction mapper) {
        return new LongPipeline(take().map(mapper::applyAsLong), this);
    }

    @Override
    public double sum() {
        return gather(new Total(), Total::add).sum();
    }

    @Override
    public OptionalDouble average() {
        Total total = gather(new Total(), Total::add);
        long count = total.compensated.getCount();
        return count > 0 ? OptionalDouble.of(total.sum() / count) : OptionalDouble.empty();
    }

    /** The JDK's own compensated sum gives the bits, and a plain sum the derivatives. */
    private static final class Total {
        final DoubleSummaryStatistics compensated = new DoubleSummaryStatistics();
        double plain;

        void add(double term) {
            compensated.accept(Intrinsics.hold(term));
            plain += term;
        }

        double sum() {
            return Intrinsics.surrogate(compensated.getSum(), plain);
        }
    }
}
