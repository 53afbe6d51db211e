package org.adjoint4j.bytecode.internal.ir;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;

/** The layout of an object's shadow: one number for each floating field, a superclass's first. */
public final class ShadowSlots {
    private static final ClassValue<List<Field>> FIELDS = new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
            List<Field> fields = new ArrayList<>(type.getSuperclass() == null ? List.of() : get(type.getSuperclass()));
            for (Field field : type.getDeclaredFields()) {
                if (Types.isFloating(field.getType()) && !Modifier.isStatic(field.getModifiers())) {
                    fields.add(field);
                }
            }
            return List.copyOf(fields);
        }
    };

    private ShadowSlots() {}

    /** A {@link Field} stands for a static field, whose shadow is one number. */
    public static int count(Class<?> type) {
        return type == Field.class ? 1 : FIELDS.get(type).size();
    }

    public static int indexOf(Field field) {
        return Modifier.isStatic(field.getModifiers())
                ? 0
                : FIELDS.get(field.getDeclaringClass()).indexOf(field);
    }
}
