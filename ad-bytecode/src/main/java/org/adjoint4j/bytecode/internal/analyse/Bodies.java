package org.adjoint4j.bytecode.internal.analyse;

import java.lang.invoke.MethodType;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.lift.Catching;
import org.adjoint4j.bytecode.internal.lift.Lifter;
import org.adjoint4j.bytecode.internal.link.BaseConstructors;
import org.adjoint4j.bytecode.internal.link.Callee;
import org.adjoint4j.bytecode.internal.link.ClassVersions;
import org.adjoint4j.bytecode.internal.link.Lambda;
import org.adjoint4j.bytecode.internal.link.Lambdas;
import org.adjoint4j.bytecode.internal.link.Members;
import org.adjoint4j.bytecode.internal.link.Privileged;
import org.adjoint4j.bytecode.internal.link.Unsupported;
import org.adjoint4j.bytecode.internal.model.Models;
import org.adjoint4j.bytecode.internal.rules.RuleBodies;
import org.jspecify.annotations.Nullable;

/** Chooses the IR that stands for a method: its own bytecode, a model, a rule, or none for the JDK's black boxes. */
public final class Bodies {
    /**
     * A method's IR.
     *
     * @param initializes the class that a call initializes first, if any
     */
    record Body(Function function, Kind kind, @Nullable Class<?> initializes) {}

    /** Who wrote a body. */
    enum Kind {
        USER,
        /** The JDK's bytecode, or a model that is as good as its original. */
        LIBRARY,
        /** The method of a lambda's class. Generated code makes lambdas of classes of its own. */
        LAMBDA,
        /** A model that is used only where a derivative needs it. */
        LAST_RESORT,
        /** Part of a stream's model. */
        STREAM;

        static Kind of(Class<?> owner) {
            if (Models.isLastResort(owner)) {
                return Models.isOfStreams(owner) ? STREAM : LAST_RESORT;
            }
            return Members.isJdk(owner) || Models.isModel(owner) ? LIBRARY : USER;
        }
    }

    /** Kotlin's lambdas and coroutines describe their own code, by reflection, and never a number. */
    private static final String KOTLIN_CODE =
            "kotlin\\.(jvm\\.internal\\.(Lambda|\\w*Reference)|coroutines\\..*|reflect\\..*)";

    final Unread unread = new Unread();

    private final Lifter lifter;
    private final RuleBodies rules;
    private final Map<Class<?>, List<Body>> callbacks = new HashMap<>();

    public Bodies(Lifter lifter, RuleBodies rules) {
        this.lifter = lifter;
        this.rules = rules;
    }

    ClassVersions versions() {
        return lifter.classFiles.versions();
    }

    /** Whether the constructors of a class can run as plain statements on a blank object. */
    static boolean canConstruct(Class<?> type) {
        Class<?> base = type;
        while (base != null
                && Library.isRead(base, "<init>")
                && base != Object.class
                && base != Record.class
                && base != Number.class) {
            base = base.getSuperclass();
        }
        return base != null
                && (base == Object.class
                        || base == Record.class
                        || base == Number.class
                        || BaseConstructors.canRun(base))
                && Privileged.isAvailable();
    }

    @Nullable
    Body ofBound(Callee callee, @Nullable Effects at) {
        return callee.kind() == Callee.Kind.DYNAMIC ? null : of(Members.resolve(callee), callee, at);
    }

    @Nullable
    Body ofVirtual(Callee callee, Class<?> receiver, @Nullable Effects at) {
        Catching catching = at == null ? Catching.NO : Catching.of(at.op);
        Lambda lambda = Lambdas.of(receiver);
        if (lambda != null && isLambdaMethod(lambda, callee)) {
            return new Body(
                    lifter.lift(lambda, callee, catching),
                    Models.isOfStreams(receiver) ? Kind.STREAM : Kind.LAMBDA,
                    null);
        }
        if (isClone(callee, receiver)) {
            return Cloneable.class.isAssignableFrom(receiver) && isOwnThroughout(receiver)
                    ? new Body(lifter.cloning(receiver, catching), Kind.LIBRARY, null)
                    : null;
        }
        return receiver.isArray() ? null : of(Members.select(callee, receiver), callee, at);
    }

    /** Whether the call runs Object.clone, whose work depends on the receiver's class. */
    static boolean isClone(Callee callee, Class<?> receiver) {
        return callee.name().equals("clone")
                && callee.hasReceiver()
                && !receiver.isArray()
                && (callee.kind() == Callee.Kind.SPECIAL ? Members.resolve(callee) : Members.select(callee, receiver))
                                .getDeclaringClass()
                        == Object.class;
    }

    private static boolean isOwnThroughout(Class<?> type) {
        return type == Object.class
                ? Privileged.isAvailable()
                : Library.isRead(type, "<init>") && isOwnThroughout(type.getSuperclass());
    }

    private static boolean isLambdaMethod(Lambda lambda, Callee callee) {
        return callee.name().equals(lambda.method())
                && Members.select(callee, lambda.type()).getDeclaringClass() == lambda.type();
    }

    /** The model for a call on an object of the JDK's, whatever its class. */
    @Nullable
    Body ofLibrary(Callee callee, Catching catching) {
        Method model = Models.of(callee);
        if (model != null) {
            return new Body(lifter.lift(model, catching), Kind.of(model.getDeclaringClass()), null);
        }
        Method adopter = callee.hasReceiver() ? Models.adopterFor(callee) : null;
        return adopter == null ? null : new Body(lifter.adapting(adopter, callee, catching), Kind.LAST_RESORT, null);
    }

    private @Nullable Body of(Executable method, Callee callee, @Nullable Effects at) {
        Catching catching = at == null ? Catching.NO : Catching.of(at.op);
        Class<?> owner = method.getDeclaringClass();
        if (callee.isHeld()) {
            return null;
        }
        Function ruled = method instanceof Method plain
                ? rules.of(plain, callee, catching.isOn(), () -> isWithinRule(at))
                : null;
        if (ruled != null) {
            return new Body(ruled, Kind.LIBRARY, null);
        }
        boolean modelled = method instanceof Method && callee.kind() != Callee.Kind.SPECIAL;
        Body model = modelled && (Members.isJdk(owner) || Models.isOurs(owner)) ? ofLibrary(callee, catching) : null;
        if (model != null || !Library.isRead(owner, callee.name())) {
            return model;
        }
        if (owner.isHidden()) {
            throw new Unsupported(
                    "its class was made at run time and has no bytecode to read",
                    "use a named class, or a lambda whose interface extends Serializable");
        }
        Function function = lifter.lift(method, catching);
        boolean initializes = !callee.hasReceiver() && lifter.hasStaticInitializer(owner);
        return new Body(function, Kind.of(owner), initializes ? owner : null);
    }

    /** The bytecode of a method that has rules, if it can be read. */
    @Nullable
    Body behindRules(Callee callee, Class<?> receiver) {
        Executable method =
                callee.kind() == Callee.Kind.VIRTUAL ? Members.select(callee, receiver) : Members.resolve(callee);
        try {
            return Library.isRead(method.getDeclaringClass(), callee.name())
                    ? new Body(lifter.lift(method, Catching.NO), Kind.USER, null)
                    : null;
        } catch (Unsupported unreadable) {
            return null;
        }
    }

    private boolean isWithinRule(@Nullable Effects at) {
        return at != null && (rules.made(at.instance.function) || isWithinRule(at.instance.caller));
    }

    /** The methods of a class that the JDK can call. */
    List<Body> callbacksOf(Class<?> type) {
        return overridesOf(type).stream()
                .filter(body -> !body.function().name().matches("equals|hashCode"))
                .toList();
    }

    /** The methods by which a collection compares and hashes, if they could remember a number in the object. */
    List<Body> comparisonsOf(Class<?> type) {
        return type.isRecord() || type.isHidden() || type.isEnum()
                ? List.of()
                : overridesOf(type).stream()
                        .filter(body -> body.function().name().matches("equals|hashCode|compareTo"))
                        .toList();
    }

    private List<Body> overridesOf(Class<?> type) {
        List<Body> found = callbacks.get(type);
        if (found != null) {
            return found;
        }
        Map<Function, Body> bodies = new LinkedHashMap<>();
        if (!Members.isJdk(type) || type.isHidden()) {
            for (Class<?> supertype : jdkSupertypes(type, new LinkedHashSet<>())) {
                for (Method method : supertype.getDeclaredMethods()) {
                    Body body = callback(type, method);
                    if (body != null) {
                        bodies.put(body.function(), body);
                    }
                }
            }
        }
        callbacks.put(type, List.copyOf(bodies.values()));
        return List.copyOf(bodies.values());
    }

    private @Nullable Body callback(Class<?> type, Method method) {
        int modifiers = method.getModifiers();
        if ((modifiers & (Modifier.STATIC | Modifier.FINAL | Modifier.PRIVATE)) != 0
                || Set.of("finalize", "clone").contains(method.getName())) {
            return null;
        }
        Class<?> owner = method.getDeclaringClass();
        MethodType signature = MethodType.methodType(method.getReturnType(), method.getParameterTypes());
        Callee callee = Callee.of(Callee.Kind.VIRTUAL, owner, method.getName(), signature, type);
        Class<?> implementer = Members.select(callee, type).getDeclaringClass();
        if (method.getName().equals("toString") && implementer.getName().matches(KOTLIN_CODE)) {
            return null;
        }
        return implementer.isHidden() || !Members.isJdk(implementer) ? ofVirtual(callee, type, null) : null;
    }

    private static Set<Class<?>> jdkSupertypes(@Nullable Class<?> type, Set<Class<?>> found) {
        if (type != null) {
            if (Members.isJdk(type) && !type.isHidden()) {
                found.add(type);
            }
            jdkSupertypes(type.getSuperclass(), found);
            Arrays.stream(type.getInterfaces()).forEach(face -> jdkSupertypes(face, found));
        }
        return found;
    }
}
