package org.adjoint4j.bytecode.internal.rules;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.adjoint4j.Derivative;
import org.adjoint4j.bytecode.internal.link.ClassFiles;
import org.adjoint4j.bytecode.internal.link.Members;
import org.adjoint4j.bytecode.internal.link.Unsupported;

/** Finds the {@link Derivative} rules for a method. */
final class RuleFinder {
    private final List<Class<?>> given;
    private final ClassFiles files;
    private final Map<Class<?>, List<Method>> declared = new HashMap<>();

    RuleFinder(List<Class<?>> given, ClassFiles files) {
        this.files = files;
        this.given = given;
    }

    /** The rules by the position of their argument, a receiver being the first. */
    Map<Integer, Method> rulesFor(Method method, Class<?> caller) {
        Set<Class<?>> holders = new LinkedHashSet<>(given);
        for (Class<?> start : List.of(caller, method.getDeclaringClass())) {
            for (Class<?> type = start; type != null && !Members.isJdk(type); type = type.getEnclosingClass()) {
                holders.add(type);
            }
        }
        Map<Integer, Method> rules = new TreeMap<>();
        int receivers = Modifier.isStatic(method.getModifiers()) ? 0 : 1;
        for (Class<?> holder : holders) {
            for (Method rule : declared.computeIfAbsent(holder, this::rulesIn)) {
                if (isFor(rule, method)) {
                    rules.putIfAbsent(rule.getAnnotation(Derivative.class).by() + receivers, rule);
                }
            }
        }
        return rules;
    }

    private List<Method> rulesIn(Class<?> holder) {
        if (!files.mayUse(holder, Derivative.class)) {
            return List.of();
        }
        List<Method> rules = new ArrayList<>();
        try {
            for (Method rule : holder.getDeclaredMethods()) {
                if (rule.isAnnotationPresent(Derivative.class)) {
                    check(rule);
                    rules.add(rule);
                }
            }
        } catch (LinkageError e) {
            throw Unsupported.missing(e);
        }
        return rules;
    }

    private static void check(Method rule) {
        Derivative derivative = rule.getAnnotation(Derivative.class);
        if (Arrays.stream(ownerOf(rule).getDeclaredMethods()).noneMatch(method -> isFor(rule, method))) {
            String name = rule.getDeclaringClass().getSimpleName() + "." + rule.getName();
            String subject = ownerOf(rule).getSimpleName() + "." + derivative.of();
            throw new IllegalArgumentException("the rule " + name + " fits no method " + subject
                    + ": it must be static, take the arguments of a method that returns double and then at most that"
                    + " result, and return the type of argument " + derivative.by());
        }
    }

    private static Class<?> ownerOf(Method rule) {
        Class<?> named = rule.getAnnotation(Derivative.class).in();
        return named == Derivative.class ? rule.getDeclaringClass() : named;
    }

    private static boolean isFor(Method rule, Method method) {
        Derivative derivative = rule.getAnnotation(Derivative.class);
        if (!derivative.of().equals(method.getName()) || ownerOf(rule) != method.getDeclaringClass()) {
            return false;
        }
        List<Class<?>> arguments = new ArrayList<>(List.of(method.getParameterTypes()));
        Class<?> varying = derivative.by() >= 0 && derivative.by() < arguments.size()
                ? arguments.get(derivative.by())
                : void.class;
        if (!Modifier.isStatic(method.getModifiers())) {
            arguments.add(0, method.getDeclaringClass());
        }
        List<Class<?>> taken = List.of(rule.getParameterTypes());
        if (taken.size() > arguments.size()) {
            arguments.add(double.class);
        }
        return Modifier.isStatic(rule.getModifiers())
                && method.getReturnType() == double.class
                && (varying == double.class || varying == double[].class)
                && rule.getReturnType() == varying
                && taken.equals(arguments);
    }
}
