package org.adjoint4j.bytecode.internal.link;

import java.io.Serializable;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.SerializedLambda;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Finds out what lambdas call. Their classes are made at run time and have no bytecode to read. */
public final class Lambdas {
    // Class values live in the class that they describe, so neither table pins a class loader.
    private static final ClassValue<AtomicReference<@Nullable Lambda>> BY_CLASS = new ClassValue<>() {
        @Override
        protected AtomicReference<@Nullable Lambda> computeValue(Class<?> type) {
            return new AtomicReference<>();
        }
    };
    private static final ClassValue<Map<String, MethodHandle>> FACTORIES = new ClassValue<>() {
        @Override
        protected Map<String, MethodHandle> computeValue(Class<?> host) {
            return new ConcurrentHashMap<>();
        }
    };

    private Lambdas() {}

    public static boolean makesLambda(InvokeDynamicInsnNode site) {
        return site.bsm.getOwner().equals("java/lang/invoke/LambdaMetafactory");
    }

    /** Links the instruction that makes a lambda, and describes what it makes. */
    public static Lambda at(InvokeDynamicInsnNode site, Class<?> host) {
        MethodHandle factory = factory(site, host);
        List<@Nullable Object> zeros = new ArrayList<>();
        factory.type().parameterList().forEach(type -> zeros.add(Array.get(Array.newInstance(type, 1), 0)));
        Class<?> type;
        try {
            type = factory.invokeWithArguments(zeros).getClass();
        } catch (Throwable e) {
            throw Unsupported.missing(e);
        }
        return remember(type, site, host);
    }

    static MethodHandle factory(InvokeDynamicInsnNode site, Class<?> host) {
        String key = site.name + site.desc + Arrays.toString(site.bsmArgs);
        return FACTORIES.get(host).computeIfAbsent(key, unlinked -> Access.link(site, host));
    }

    /** Describes a class that {@link #at} or {@link #learn} has met as a lambda. */
    public static @Nullable Lambda of(Class<?> type) {
        return type.isHidden() ? BY_CLASS.get(type).get() : null;
    }

    /** Looks into an object that may be a lambda. A serializable one tells what it calls. */
    public static void learn(Object object) {
        Class<?> type = object.getClass();
        if (!type.isHidden() || of(type) != null) {
            return;
        }
        if (!(object instanceof Serializable) || !Access.isOpen(type)) {
            learnFromHost(type);
            return;
        }
        try {
            if (describe(object) instanceof SerializedLambda form) {
                Class<?> host = Members.type(form.getCapturingClass(), type);
                String method = form.getFunctionalInterfaceMethodName();
                remember(type, method, form.getInstantiatedMethodType(), target(form), host);
            }
        } catch (NoSuchMethodException notALambda) {
            // Some other hidden class: a call on it is refused if an active value reaches it.
        } catch (ReflectiveOperationException e) {
            throw Unsupported.missing(e);
        }
    }

    private static Object describe(Object lambda) throws ReflectiveOperationException {
        Method writeReplace = lambda.getClass().getDeclaredMethod("writeReplace");
        writeReplace.setAccessible(true);
        return writeReplace.invoke(lambda);
    }

    /** Finds the instruction in the lambda's host class whose target the lambda's own constant pool names. */
    private static void learnFromHost(Class<?> type) {
        int suffix = type.getName().indexOf("$$Lambda");
        if (suffix < 0) {
            return;
        }
        try {
            Class<?> host = Members.type(type.getName().substring(0, suffix), type);
            List<List<String>> named = Privileged.methodsNamedBy(type);
            List<InvokeDynamicInsnNode> sites = new ArrayList<>();
            for (MethodNode method : new ClassFiles().of(host).methods) {
                for (AbstractInsnNode instruction : method.instructions) {
                    if (instruction instanceof InvokeDynamicInsnNode site && couldMake(site, type, named)) {
                        sites.add(site);
                    }
                }
            }
            // The pool may also name the methods that box and unbox around the real target.
            sites.stream()
                    .min(Comparator.comparing(site -> target(site).getName().matches("valueOf|\\w+Value")))
                    .ifPresent(site -> remember(type, site, host));
        } catch (Unsupported unreadable) {
            // A call on it is refused if an active value reaches it.
        }
    }

    private static boolean couldMake(InvokeDynamicInsnNode site, Class<?> type, List<List<String>> named) {
        if (!makesLambda(site) || !Type.getReturnType(site.desc).equals(Type.getType(type.getInterfaces()[0]))) {
            return false;
        }
        long captures = Arrays.stream(type.getDeclaredFields())
                .filter(field -> field.getName().startsWith("arg$"))
                .count();
        Handle target = target(site);
        return Type.getArgumentCount(site.desc) == captures
                && named.contains(List.of(target.getOwner(), target.getName(), target.getDesc()));
    }

    private static Handle target(InvokeDynamicInsnNode site) {
        return (Handle) site.bsmArgs[1];
    }

    private static Handle target(SerializedLambda form) {
        String descriptor = form.getImplMethodSignature();
        return new Handle(form.getImplMethodKind(), form.getImplClass(), form.getImplMethodName(), descriptor, false);
    }

    private static Lambda remember(Class<?> type, InvokeDynamicInsnNode site, Class<?> host) {
        return remember(type, site.name, ((Type) site.bsmArgs[2]).getDescriptor(), target(site), host);
    }

    private static Lambda remember(Class<?> type, String method, String instantiated, Handle target, Class<?> host) {
        Lambda lambda = new Lambda(type, method, Members.methodType(instantiated, host), Members.callee(target, host));
        BY_CLASS.get(type).set(lambda);
        return lambda;
    }
}
