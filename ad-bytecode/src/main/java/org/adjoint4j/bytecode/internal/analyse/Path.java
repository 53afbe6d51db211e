package org.adjoint4j.bytecode.internal.analyse;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import org.jspecify.annotations.Nullable;

/**
 * An access path. It names the objects that exist before a call: what a step leads to from a parent's objects.
 *
 * @param parent null for a root, and for a mutable field, which is one cell for all the objects that have it
 * @param step a field, {@link Cell.Pseudo#CONTENTS}, or {@link Root}
 */
record Path(@Nullable Path parent, Object step) {
    /** The step that leads to the function itself. */
    enum Root {
        FUNCTION
    }

    static final Path FUNCTION = new Path(null, Root.FUNCTION);

    /** A collection may hold itself, so nesting must end. Arrays of up to this rank keep their levels apart. */
    private static final int MAX_NESTED_CONTENTS = 5;

    /** Paths multiply with each field, so a longer one starts again at its last field, which only loses precision. */
    private static final int MAX_LENGTH = 12;

    /** Paths through linked structures fold back on themselves, so that there are finitely many. */
    Path then(Object next) {
        if (next instanceof Field field && (!Modifier.isFinal(field.getModifiers()) || isStatic(field))) {
            return new Path(null, field);
        }
        int length = 0;
        int nested = 0;
        for (Path at = this; at != null; at = at.parent) {
            if (at.step.equals(next)
                    && (next instanceof Field || (nested++ == length && nested == MAX_NESTED_CONTENTS))) {
                return next instanceof Field ? at : this;
            }
            length++;
        }
        return new Path(length >= MAX_LENGTH && next instanceof Field ? null : this, next);
    }

    boolean isRoot() {
        return step == Root.FUNCTION || (step instanceof Field field && isStatic(field));
    }

    private static boolean isStatic(Field field) {
        return Modifier.isStatic(field.getModifiers());
    }
}
