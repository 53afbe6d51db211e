package org.adjoint4j.bytecode.internal.model;

import org.adjoint4j.bytecode.internal.link.Members;

/** Tells the classes of models from other code. */
public final class Models {
    private static final String PACKAGE = Models.class.getPackageName();
    private static final String STREAMS = PACKAGE + ".stream";

    private Models() {}

    /** The class of models with this name, relative to this package. */
    public static Class<?> named(String name) {
        return Members.type(PACKAGE + "." + name, Models.class);
    }

    public static boolean isModel(Class<?> type) {
        return type.getPackageName().startsWith(PACKAGE);
    }

    /** Whether the class is part of a stream's model. Its objects exist only where generated code has made them. */
    public static boolean isOfStreams(Class<?> type) {
        return type.getPackageName().equals(STREAMS);
    }

    /** Whether the original is the better choice wherever no derivative needs the model. */
    public static boolean isLastResort(Class<?> type) {
        return isModel(type)
                && (type == ContainerModels.class || type == SortModels.class || type == RandomModels.class);
    }
}
