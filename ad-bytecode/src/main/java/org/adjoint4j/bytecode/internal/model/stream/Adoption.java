package org.adjoint4j.bytecode.internal.model.stream;

import java.util.stream.BaseStream;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.adjoint4j.bytecode.internal.link.Callee;

/** Continues a stream that the JDK has made, of random numbers or a file's lines say, as a model. */
public final class Adoption {
    private Adoption() {}

    public static <T> Stream<T> adopt(Stream<T> stream) {
        return new ObjectPipeline<T>(read(stream), null).onClose(() -> stream.close());
    }

    public static DoubleStream adopt(DoubleStream stream) {
        return new DoublePipeline(read(stream), null).onClose(() -> stream.close());
    }

    public static IntStream adopt(IntStream stream) {
        return new IntPipeline(read(stream), null).onClose(() -> stream.close());
    }

    public static LongStream adopt(LongStream stream) {
        return new LongPipeline(read(stream), null).onClose(() -> stream.close());
    }

    @SuppressWarnings("unchecked") // elements only come out
    static <T> Flow<T> flowOf(BaseStream<? extends T, ?> stream) {
        return (Flow<T>) (stream instanceof BasePipeline<?, ?, ?, ?, ?> model ? model.take() : read(stream));
    }

    static <T> Flow<T> join(BaseStream<? extends T, ?> first, BaseStream<? extends T, ?> second) {
        return Adoption.<T>flowOf(first).followedBy(flowOf(second));
    }

    static <S extends BaseStream<?, S>> S closing(
            BaseStream<?, S> whole, BaseStream<?, ?> first, BaseStream<?, ?> second) {
        return whole.onClose(() -> {
            first.close();
            second.close();
        });
    }

    /** Whether a call can only be on a stream of the JDK's, because models have been told apart before it. */
    public static boolean skipsModels(Callee call) {
        return call.name().equals("iterator") && call.caller() == Adoption.class;
    }

    private static <T> Flow<T> read(BaseStream<T, ?> stream) {
        return Flow.unsized(sink -> Sources.drain(stream.iterator(), sink));
    }
}
