package org.adjoint4j.bytecode.internal.link;

import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;

/**
 * What the class of a lambda or method reference does: it passes its captures and arguments on to a target.
 *
 * @param method the name of the interface method that it implements
 * @param instantiated that method's type with its type variables filled in
 */
public record Lambda(Class<?> type, String method, MethodType instantiated, Callee target) {
    /** The fields that hold the captured values, in order. */
    public List<Field> captures() {
        List<Field> fields = new ArrayList<>();
        for (int i = 1; i <= target.argumentTypes().size() - instantiated.parameterCount(); i++) {
            fields.add(Members.field(type, "arg$" + i));
        }
        return fields;
    }
}
