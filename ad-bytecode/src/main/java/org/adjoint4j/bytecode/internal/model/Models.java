package org.adjoint4j.bytecode.internal.model;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.adjoint4j.Ad;
import org.adjoint4j.Checkpoint;
import org.jspecify.annotations.Nullable;

/**
 * The table of models: plain Java that the generator reads in place of a method that is native, reflective or too
 * tangled. A model returns the same bits as the method that it replaces.
 */
public final class Models {
    private static final List<Class<?>> HOLDERS = List.of(ArrayModels.class, CheckpointModel.class, RuleModels.class);
    private static final Map<String, List<Method>> BY_NAME = new HashMap<>();

    static {
        for (Class<?> holder : HOLDERS) {
            for (Method model : holder.getDeclaredMethods()) {
                if (model.isAnnotationPresent(Replaces.class)) {
                    BY_NAME.computeIfAbsent(model.getName(), unseen -> new ArrayList<>())
                            .add(model);
                }
            }
        }
    }

    private Models() {}

    public static boolean isModel(Class<?> type) {
        return type.getPackageName().equals(Models.class.getPackageName());
    }

    /** Whether a class of this library's has models. */
    public static boolean isOurs(Class<?> type) {
        return type == Checkpoint.class || type == Ad.class;
    }

    /** The model for a call, if there is one. */
    public static @Nullable Method of(Class<?> owner, String name, List<Class<?>> arguments, boolean hasReceiver) {
        int first = hasReceiver ? 1 : 0;
        for (Method model : BY_NAME.getOrDefault(name, List.of())) {
            List<Class<?>> taken = List.of(model.getParameterTypes());
            Class<?> replaced = model.getAnnotation(Replaces.class).value();
            if ((hasReceiver ? replaced.isAssignableFrom(owner) : replaced == owner)
                    && taken.size() == arguments.size()
                    && (!hasReceiver || taken.get(0) == replaced)
                    && taken.subList(first, taken.size()).equals(arguments.subList(first, taken.size()))) {
                return model;
            }
        }
        return null;
    }
}
