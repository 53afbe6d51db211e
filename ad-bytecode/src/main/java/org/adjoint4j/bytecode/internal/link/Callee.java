package org.adjoint4j.bytecode.internal.link;

import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;

/**
 * What a call instruction names.
 *
 * @param owner the named class; for a dynamic call, its bootstrap's, or the class of the lambda that it makes
 * @param caller the class whose access rights the call has
 * @param excluded receiver classes that are known not to arrive
 * @param isHeld whether the call only gives a value, because a rule gives its derivative
 * @param ruled the arguments of a held call that a user's rules cover
 * @param faults the exceptions of the JVM's own that a try block around the call can catch
 */
public record Callee(
        Kind kind,
        Class<?> owner,
        String name,
        MethodType type,
        Class<?> caller,
        @Nullable InvokeDynamicInsnNode site,
        Set<Class<?>> excluded,
        boolean isHeld,
        Set<Integer> ruled,
        Set<Class<?>> faults) {
    /** How the call finds its target. */
    public enum Kind {
        STATIC,
        VIRTUAL,
        /** A private or super method, or the call of one constructor by another. */
        SPECIAL,
        /** Allocation and constructor in one. */
        NEW,
        LAMBDA,
        DYNAMIC
    }

    public static Callee of(Kind kind, Class<?> owner, String name, MethodType type, Class<?> caller) {
        return new Callee(kind, owner, name, type, caller, null, Set.of(), false, Set.of(), Set.of());
    }

    public static Callee at(Kind kind, Class<?> owner, InvokeDynamicInsnNode site, MethodType type, Class<?> caller) {
        return new Callee(kind, owner, site.name, type, caller, site, Set.of(), false, Set.of(), Set.of());
    }

    public boolean hasReceiver() {
        return kind == Kind.VIRTUAL || kind == Kind.SPECIAL;
    }

    /** The types of the arguments, the receiver's first. */
    public List<Class<?>> argumentTypes() {
        List<Class<?>> types = new ArrayList<>(type.parameterList());
        if (hasReceiver()) {
            types.add(0, owner);
        }
        return types;
    }

    public Class<?> resultType() {
        return kind == Kind.NEW ? owner : type.returnType();
    }

    public Callee excluding(Set<Class<?>> classes) {
        return new Callee(kind, owner, name, type, caller, site, classes, isHeld, ruled, faults);
    }

    public Callee catching(Set<Class<?>> caught) {
        return new Callee(kind, owner, name, type, caller, site, excluded, isHeld, ruled, caught);
    }

    public Callee held() {
        return new Callee(kind, owner, name, type, caller, site, excluded, true, ruled, faults);
    }

    public Callee ruledBy(Set<Integer> arguments) {
        return new Callee(kind, owner, name, type, caller, site, excluded, true, Set.copyOf(arguments), faults);
    }

    /** A call of a static method by its own class. */
    public static Callee of(Method method) {
        MethodType type = MethodType.methodType(method.getReturnType(), method.getParameterTypes());
        return of(Kind.STATIC, method.getDeclaringClass(), method.getName(), type, method.getDeclaringClass());
    }

    @Override
    public String toString() {
        String simple = owner.getName().substring(owner.getName().lastIndexOf('.') + 1);
        return switch (kind) {
            case NEW -> "new " + simple;
            case LAMBDA -> "lambda";
            case DYNAMIC -> name.startsWith("makeConcat") ? "string concatenation" : name;
            default -> simple + "." + name;
        };
    }
}
