package org.adjoint4j.bytecode.internal.analyse;

import java.lang.invoke.MethodType;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.lift.Catching;
import org.adjoint4j.bytecode.internal.lift.Lifter;
import org.adjoint4j.bytecode.internal.link.BaseConstructors;
import org.adjoint4j.bytecode.internal.link.Callee;
import org.adjoint4j.bytecode.internal.link.ClassVersions;
import org.adjoint4j.bytecode.internal.link.Members;
import org.adjoint4j.bytecode.internal.link.Privileged;
import org.adjoint4j.bytecode.internal.link.Unsupported;
import org.adjoint4j.bytecode.internal.model.Models;
import org.adjoint4j.bytecode.internal.rules.JdkTypes;
import org.adjoint4j.bytecode.internal.rules.Meaning;
import org.adjoint4j.bytecode.internal.rules.Meanings;
import org.adjoint4j.bytecode.internal.rules.RuleBodies;
import org.jspecify.annotations.Nullable;

/** Gives the IR for what a call means, and for the methods that code which is not read may call back. */
public final class Bodies {
    /**
     * A method's IR.
     *
     * @param initializes the class that a call initializes first, if any
     */
    record Body(Function function, Author author, @Nullable Class<?> initializes) {}

    /** Who wrote a body. */
    enum Author {
        USER,
        /** The JDK's bytecode, or a model that is as good as its original. */
        LIBRARY,
        /** The method of a lambda's class. Generated code makes lambdas of classes of its own. */
        LAMBDA,
        /** A model that is used only where a derivative needs it. */
        LAST_RESORT,
        /** Part of a stream's model. */
        STREAM;

        static Author of(Class<?> owner) {
            if (Models.isOfStreams(owner)) {
                return STREAM;
            }
            if (Models.isLastResort(owner)) {
                return LAST_RESORT;
            }
            return Members.isJdk(owner) || Models.isModel(owner) ? LIBRARY : USER;
        }
    }

    final Unread unread = new Unread();
    final Meanings meanings;

    private final Lifter lifter;
    private final RuleBodies rules;
    private final Map<Class<?>, List<Body>> callbacks = new HashMap<>();

    public Bodies(Lifter lifter, RuleBodies rules) {
        this.lifter = lifter;
        this.rules = rules;
        this.meanings = rules.meanings();
    }

    ClassVersions versions() {
        return lifter.classFiles.versions();
    }

    /** Whether the constructors of a class can run as plain statements on a blank object. */
    static boolean canConstruct(Class<?> type) {
        Class<?> base = Meanings.unreadBase(type);
        return (base == Object.class || base == Record.class || base == Number.class || BaseConstructors.canRun(base))
                && Privileged.isAvailable();
    }

    /** The body of a call that is not opaque. */
    Body of(Meaning meaning, Callee callee, @Nullable Effects at) {
        Catching catching = at == null ? Catching.NO : Catching.of(at.op);
        if (meaning instanceof Meaning.LambdaMethod made) {
            Author author = Models.isOfStreams(made.lambda().type()) ? Author.STREAM : Author.LAMBDA;
            return new Body(lifter.lift(made.lambda(), callee, catching), author, null);
        } else if (meaning instanceof Meaning.Bytecode own) {
            return lift(own.method(), callee, catching);
        } else if (meaning instanceof Meaning.Modelled modelled) {
            Method model = modelled.model();
            return new Body(lifter.lift(model, catching), Author.of(model.getDeclaringClass()), null);
        } else if (meaning instanceof Meaning.Adopted adopted) {
            return new Body(lifter.adapting(adopted.adopter(), callee, catching), Author.LAST_RESORT, null);
        } else if (meaning instanceof Meaning.Ruled ruled) {
            return new Body(rules.of(ruled, callee, catching.isOn(), isWithinRule(at)), Author.LIBRARY, null);
        }
        return new Body(lifter.cloning(((Meaning.Cloning) meaning).type(), catching), Author.LIBRARY, null);
    }

    /** The body of a call outside any context, or null if it is opaque. */
    @Nullable
    Body ifRead(Meaning meaning, Callee callee) {
        return meaning instanceof Meaning.Opaque ? null : of(meaning, callee, null);
    }

    private Body lift(Executable method, Callee callee, Catching catching) {
        Class<?> owner = method.getDeclaringClass();
        if (owner.isHidden()) {
            throw new Unsupported(
                    "its class was made at run time and has no bytecode to read",
                    "use a named class, or a lambda whose interface extends Serializable");
        }
        Function function = lifter.lift(method, catching);
        boolean initializes = !callee.hasReceiver() && lifter.hasStaticInitializer(owner);
        return new Body(function, Author.of(owner), initializes ? owner : null);
    }

    /** The bytecode of a method that has rules, if it can be read. */
    @Nullable
    Body behindRules(Callee callee, Class<?> receiver) {
        Executable method = Meanings.methodOf(callee, receiver);
        try {
            return Meanings.isRead(method.getDeclaringClass(), callee.name())
                    ? new Body(lifter.lift(method, Catching.NO), Author.USER, null)
                    : null;
        } catch (Unsupported unreadable) {
            return null;
        }
    }

    private boolean isWithinRule(@Nullable Effects at) {
        return at != null && (rules.made(at.context.function) || isWithinRule(at.context.caller));
    }

    /** The methods of a class that the JDK can call. */
    List<Body> callbacksOf(Class<?> type) {
        return overridesOf(type, name -> !name.equals("equals") && !name.equals("hashCode"));
    }

    /** The methods by which a collection compares and hashes, if they could remember a number in the object. */
    List<Body> comparisonsOf(Class<?> type) {
        boolean remembers = !type.isRecord() && !type.isHidden() && !type.isEnum();
        return remembers ? overridesOf(type, Set.of("equals", "hashCode", "compareTo")::contains) : List.of();
    }

    private List<Body> overridesOf(Class<?> type, Predicate<String> named) {
        return callbacks.computeIfAbsent(type, this::findOverrides).stream()
                .filter(body -> named.test(body.function().name()))
                .toList();
    }

    private List<Body> findOverrides(Class<?> type) {
        Map<Function, Body> bodies = new LinkedHashMap<>();
        if (!Members.isJdk(type) || type.isHidden()) {
            for (Class<?> supertype : JdkTypes.supertypesOf(type)) {
                for (Method method : supertype.getDeclaredMethods()) {
                    Body body = callback(type, method);
                    if (body != null) {
                        bodies.put(body.function(), body);
                    }
                }
            }
        }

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
        if (method.getName().equals("toString") && describesKotlinCode(implementer.getName())) {
            return null;
        }
        return implementer.isHidden() || !Members.isJdk(implementer)
                ? ifRead(meanings.ofVirtual(callee, type), callee)
                : null;
    }

    /** Kotlin's lambdas and coroutines describe their own code, by reflection, and never a number. */
    private static boolean describesKotlinCode(String name) {
        return name.startsWith("kotlin.coroutines.")
                || name.startsWith("kotlin.reflect.")
                || (name.startsWith("kotlin.jvm.internal.")
                        && (name.endsWith(".Lambda") || name.endsWith("Reference")));
    }
}
