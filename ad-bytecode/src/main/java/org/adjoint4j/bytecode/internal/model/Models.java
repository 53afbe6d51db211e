package org.adjoint4j.bytecode.internal.model;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collector;
import org.adjoint4j.Ad;
import org.adjoint4j.Checkpoint;
import org.adjoint4j.bytecode.internal.link.Callee;
import org.adjoint4j.bytecode.internal.model.stream.Adoption;
import org.adjoint4j.bytecode.internal.model.stream.DoubleStreams;
import org.adjoint4j.bytecode.internal.model.stream.IntStreams;
import org.adjoint4j.bytecode.internal.model.stream.LongStreams;
import org.adjoint4j.bytecode.internal.model.stream.ObjectStreams;
import org.jspecify.annotations.Nullable;

/**
 * The table of models: plain Java that the generator reads in place of a method that is native, reflective or too
 * tangled. A model returns the same bits as the method that it replaces.
 */
public final class Models {
    /** A class of its own, so that a function that calls nothing of the JDK's does not wait for it. */
    private static final class Table {
        private static final List<Class<?>> HOLDERS = List.of(
                ArrayModels.class,
                CheckpointModel.class,
                RuleModels.class,
                ContainerModels.class,
                SortModels.class,
                RandomModels.class,
                ObjectStreams.class,
                DoubleStreams.class,
                IntStreams.class,
                LongStreams.class);
        static final Map<String, List<Method>> BY_NAME = new HashMap<>();

        static {
            for (Class<?> holder : HOLDERS) {
                for (Method model : holder.getDeclaredMethods()) {
                    if (!model.isSynthetic()) {
                        BY_NAME.computeIfAbsent(model.getName(), unseen -> new ArrayList<>())
                                .add(model);
                    }
                }
            }
        }
    }

    private Models() {}

    public static boolean isModel(Class<?> type) {
        return type.getPackageName().startsWith(Models.class.getPackageName());
    }

    /** Whether the class is part of a stream's model. Its objects exist only where generated code has made them. */
    public static boolean isOfStreams(Class<?> type) {
        return type.getPackageName().equals(Adoption.class.getPackageName());
    }

    /** Whether the original is the better choice wherever no derivative needs the model. */
    public static boolean isLastResort(Class<?> type) {
        return type == ContainerModels.class
                || type == SortModels.class
                || type == RandomModels.class
                || isOfStreams(type);
    }

    /** The method that turns the receiver, a stream of the JDK's, into a model, if the call runs code on it. */
    public static @Nullable Method adopterFor(Callee call) {
        boolean runsCode = call.type().parameterList().stream()
                .anyMatch(type -> type == Collector.class
                        || type == Comparator.class
                        || type.getName().matches("java\\.util\\.function\\..*|.*MapMultiConsumer"));
        return Arrays.stream(Adoption.class.getMethods())
                .filter(method ->
                        runsCode && method.getName().equals("adopt") && method.getReturnType() == call.owner())
                .findFirst()
                .orElse(null);
    }

    /** Whether a call can only be on a stream of the JDK's, because models have been told apart before it. */
    public static boolean skipsModels(Callee call) {
        return call.caller() == Adoption.class && call.name().equals("iterator");
    }

    /** Whether a class of this library's has models. */
    public static boolean isOurs(Class<?> type) {
        return type == Checkpoint.class || type == Ad.class;
    }

    /** The model for a call, if there is one. A class of models that calls what it replaces gets the original. */
    public static @Nullable Method of(Callee call) {
        Class<?> owner = call.owner();
        List<Class<?>> arguments = call.argumentTypes();
        boolean hasReceiver = call.hasReceiver();
        int first = hasReceiver ? 1 : 0;
        for (Method model : Table.BY_NAME.getOrDefault(call.name(), List.of())) {
            Replaces replaces = model.getAnnotation(Replaces.class);
            if (replaces == null) {
                continue;
            }
            List<Class<?>> taken = List.of(model.getParameterTypes());
            Class<?> replaced = replaces.value();
            if ((hasReceiver ? replaced.isAssignableFrom(owner) : replaced == owner)
                    && call.caller() != model.getDeclaringClass()
                    && taken.size() == arguments.size()
                    && (!hasReceiver || taken.get(0) == replaced)
                    && taken.subList(first, taken.size()).equals(arguments.subList(first, taken.size()))) {
                return model;
            }
        }
        return null;
    }
}
