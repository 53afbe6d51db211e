package org.adjoint4j.bytecode.internal.link;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;

/**
 * Runs the constructor of a class of the JDK's on a blank object of a subclass. No handle can do that, so it runs on a
 * twin, whose fields are then copied.
 */
public final class BaseConstructors {
    private final Constructor<?> constructor;
    private final List<MethodHandle> getters = new ArrayList<>();
    private final List<MethodHandle> setters = new ArrayList<>();

    private BaseConstructors(Callee callee) throws ReflectiveOperationException {
        constructor = Privileged.constructorOn(callee.caller(), (Constructor<?>) Members.resolve(callee));
        for (Class<?> type = callee.owner(); type != null; type = type.getSuperclass()) {
            for (Field field : type.getDeclaredFields()) {
                if (!Modifier.isStatic(field.getModifiers())) {
                    getters.add(Privileged.lookup().findGetter(type, field.getName(), field.getType()));
                    setters.add(Privileged.lookup().findSetter(type, field.getName(), field.getType()));
                }
            }
        }
    }

    /** Whether the constructors of a class give their object to no other, so that a twin will do. */
    public static boolean canRun(Class<?> base) {
        return Throwable.class.isAssignableFrom(base)
                || base.getName()
                        .matches(
                                "java\\.util\\.(Abstract\\w+|Array(List|Deque)|LinkedList|(Linked)?Hash(Map|Set)|Tree(Map|Set)|Vector|Stack)");
    }

    static MethodHandle of(Callee callee) throws ReflectiveOperationException {
        MethodType run = MethodType.methodType(void.class, Object.class, Object[].class);
        return MethodHandles.lookup()
                .bind(new BaseConstructors(callee), "run", run)
                .asCollector(Object[].class, callee.type().parameterCount())
                .asType(callee.type().insertParameterTypes(0, Object.class));
    }

    void run(Object blank, Object[] arguments) throws Throwable {
        Object twin;
        try {
            twin = constructor.newInstance(arguments);
        } catch (InvocationTargetException e) {
            throw e.getCause();
        }
        for (int i = 0; i < getters.size(); i++) {
            Object value = getters.get(i).invoke(twin);
            setters.get(i).invoke(blank, isSame(value, twin) ? blank : value);
        }
    }

    @SuppressWarnings("ReferenceEquality") // an exception without a cause has itself as one
    private static boolean isSame(Object a, Object b) {
        return a == b;
    }
}
