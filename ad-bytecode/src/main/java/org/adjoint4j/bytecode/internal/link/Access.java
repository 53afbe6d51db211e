package org.adjoint4j.bytecode.internal.link;

import java.lang.invoke.CallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodHandles.Lookup;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.objectweb.asm.ConstantDynamic;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;

/** Method handles for the members that lifted code uses, with the access rights that its own class has. */
public final class Access {
    private Access() {}

    public static MethodHandle handle(Callee callee) {
        return declared(callee).asFixedArity();
    }

    /** The handle with the arity that its method declares. */
    private static MethodHandle declared(Callee callee) {
        return find(callee.caller(), lookup -> switch (callee.kind()) {
            case STATIC -> lookup.findStatic(callee.owner(), callee.name(), callee.type());
            case VIRTUAL -> lookup.findVirtual(callee.owner(), callee.name(), callee.type());
            case SPECIAL ->
                callee.name().equals("<init>")
                        ? BaseConstructors.of(callee)
                        : lookup.findSpecial(callee.owner(), callee.name(), callee.type(), callee.caller());
            case NEW -> lookup.findConstructor(callee.owner(), callee.type());
            case LAMBDA -> Lambdas.factory(Objects.requireNonNull(callee.site()), callee.caller());
            case DYNAMIC -> link(Objects.requireNonNull(callee.site()), callee.caller());
        });
    }

    public static MethodHandle getter(Field field) {
        Class<?> owner = field.getDeclaringClass();
        return find(owner, lookup -> {
            if (Members.BOXES.contains(owner) && field.getName().equals("value")) {
                return lookup.findVirtual(owner, field.getType() + "Value", MethodType.methodType(field.getType()));
            }
            return lookup.unreflectGetter(field);
        });
    }

    /** Also sets a final field, which lifted code does only where a constructor did. */
    public static MethodHandle setter(Field field) {
        Class<?> owner = field.getDeclaringClass();
        try {
            return Modifier.isFinal(field.getModifiers())
                    ? Privileged.lookup().findSetter(owner, field.getName(), field.getType())
                    : find(owner, lookup -> lookup.unreflectSetter(field));
        } catch (ReflectiveOperationException e) {
            throw Unsupported.missing(e);
        }
    }

    static boolean isOpen(Class<?> type) {
        return type.getModule().isOpen(type.getPackageName(), Access.class.getModule());
    }

    private interface Finder {
        MethodHandle find(Lookup lookup) throws ReflectiveOperationException;
    }

    private static MethodHandle find(Class<?> from, Finder finder) {
        try {
            try {
                return finder.find(lookupIn(from));
            } catch (IllegalAccessException denied) {
                return finder.find(Privileged.lookup().in(from));
            }
        } catch (ReflectiveOperationException e) {
            throw Unsupported.missing(e);
        }
    }

    /** Runs the bootstrap of an invokedynamic instruction. */
    static MethodHandle link(InvokeDynamicInsnNode site, Class<?> host) {
        try {
            MethodType type = Members.methodType(site.desc, host);
            return ((CallSite) bootstrap(site.bsm, host, site.name, type, site.bsmArgs)).dynamicInvoker();
        } catch (Unsupported | VirtualMachineError e) {
            throw e;
        } catch (Throwable e) {
            throw Unsupported.missing(e);
        }
    }

    private static Object bootstrap(Handle method, Class<?> host, String name, Object type, Object[] entries)
            throws Throwable {
        List<Object> args = new ArrayList<>(List.of(fullLookupIn(host), name, type));
        for (Object entry : entries) {
            args.add(entry instanceof ConstantDynamic computed ? compute(computed, host) : constant(entry, host));
        }
        return declared(Members.callee(method, host)).invokeWithArguments(args);
    }

    /**
     * Computes a bootstrap's argument, such as an enum's constant among the labels of a switch over types. A constant
     * that code loads is not computed: it would be a second object beside the one that the JVM holds.
     */
    private static Object compute(ConstantDynamic entry, Class<?> host) throws Throwable {
        Object[] entries = new Object[entry.getBootstrapMethodArgumentCount()];
        Arrays.setAll(entries, entry::getBootstrapMethodArgument);
        Object type = constant(Type.getType(entry.getDescriptor()), host);
        return bootstrap(entry.getBootstrapMethod(), host, entry.getName(), type, entries);
    }

    /** The object that an entry of the constant pool stands for. */
    public static Object constant(Object entry, Class<?> host) {
        if (entry instanceof Type type) {
            return type.getSort() == Type.METHOD
                    ? Members.methodType(type.getDescriptor(), host)
                    : Members.methodType("()" + type.getDescriptor(), host).returnType();
        }
        if (entry instanceof Handle handle) {
            return handle.getTag() == Opcodes.H_GETFIELD
                    ? getter(Members.field(Members.type(handle.getOwner(), host), handle.getName()))
                    : handle(Members.callee(handle, host));
        }
        if (entry instanceof String text) {
            return text.intern();
        }
        if (entry instanceof Number) {
            return entry;
        }
        throw new Unsupported(
                "it uses a dynamically computed constant", "move that statement into a method of its own");
    }

    private static Lookup lookupIn(Class<?> type) throws IllegalAccessException {
        if (!isOpen(type)) {
            return MethodHandles.publicLookup();
        }
        Access.class.getModule().addReads(type.getModule());
        return MethodHandles.privateLookupIn(type, MethodHandles.lookup());
    }

    /** Bootstraps demand a lookup with all the rights of the host itself. */
    private static Lookup fullLookupIn(Class<?> host) throws IllegalAccessException {
        Lookup lookup = lookupIn(host);
        return lookup.hasFullPrivilegeAccess() ? lookup : Privileged.lookup().in(host);
    }
}
