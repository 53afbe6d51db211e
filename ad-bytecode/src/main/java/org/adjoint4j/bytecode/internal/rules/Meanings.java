package org.adjoint4j.bytecode.internal.rules;

import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.stream.Collector;
import org.adjoint4j.bytecode.internal.ir.Types;
import org.adjoint4j.bytecode.internal.link.Callee;
import org.adjoint4j.bytecode.internal.link.Lambda;
import org.adjoint4j.bytecode.internal.link.Lambdas;
import org.adjoint4j.bytecode.internal.link.Members;
import org.adjoint4j.bytecode.internal.link.Privileged;
import org.adjoint4j.bytecode.internal.model.Models;
import org.adjoint4j.bytecode.internal.model.SpecialFunctions;
import org.adjoint4j.bytecode.internal.model.stream.Adoption;
import org.adjoint4j.bytecode.internal.rules.Meaning.Behaviour;
import org.adjoint4j.bytecode.internal.rules.Meaning.Trait;
import org.adjoint4j.internal.Rules;
import org.jspecify.annotations.Nullable;

/** The one place to ask what a call means. It goes by a user's rules and the {@link CallTable}. */
public final class Meanings {
    private final RuleFinder finder;

    Meanings(RuleFinder finder) {
        this.finder = finder;
    }

    /** A call that no receiver's class decides. */
    public Meaning ofBound(Callee callee) {
        return callee.kind() == Callee.Kind.DYNAMIC
                ? opaque(callee, callee.owner())
                : of(callee, Members.resolve(callee), callee.owner());
    }

    /** A call on an object of exactly this class. */
    public Meaning ofVirtual(Callee callee, Class<?> receiver) {
        Lambda lambda = Lambdas.of(receiver);
        if (lambda != null
                && callee.name().equals(lambda.method())
                && Members.select(callee, lambda.type()).getDeclaringClass() == lambda.type()) {
            return new Meaning.LambdaMethod(lambda);
        }
        if (isClone(callee, receiver)) {
            boolean copies = Cloneable.class.isAssignableFrom(receiver) && unreadBase(receiver) == Object.class;
            return copies && Privileged.isAvailable() ? new Meaning.Cloning(receiver) : opaque(callee, receiver);
        }
        return receiver.isArray() ? opaque(callee, receiver) : of(callee, Members.select(callee, receiver), receiver);
    }

    /** A call on an object of the JDK's, of which only a supertype is known. */
    public static Meaning ofInexact(Callee callee, Class<?> supertype) {
        Meaning model = modelOf(callee);
        return model != null ? model : opaque(callee, supertype);
    }

    private Meaning of(Callee callee, Executable method, Class<?> receiver) {
        if (callee.isHeld()) {
            return opaque(callee, receiver);
        }
        if (method instanceof Method plain && Types.isFloating(plain.getReturnType())) {
            Map<Integer, Method> rules = finder.rulesFor(plain, callee.caller());
            Method surrogate = rules.isEmpty() ? surrogateOf(plain) : null;
            if (!rules.isEmpty() || surrogate != null) {
                return new Meaning.Ruled(plain, rules, surrogate);
            }
        }
        Class<?> owner = method.getDeclaringClass();
        boolean replaceable =
                callee.kind() == Callee.Kind.STATIC || (callee.kind() == Callee.Kind.VIRTUAL && Members.isJdk(owner));
        Meaning model = replaceable ? modelOf(callee) : null;
        return model != null
                ? model
                : isRead(owner, callee.name()) ? new Meaning.Bytecode(method) : opaque(callee, receiver);
    }

    /** What a call may do if it runs as it is, on a receiver of this type. */
    public static Meaning.Opaque opaque(Callee callee, Class<?> receiver) {
        Class<?> owner = receiver;
        while (!Members.isJdk(owner) && isRead(owner, callee.name()) && owner.getSuperclass() != null) {
            owner = owner.getSuperclass();
        }
        owner = owner == Object.class ? callee.owner() : owner;
        // A collection stands for its views and iterators, so the type that the call names says more than its class.
        Class<?> named = Members.isJdk(callee.owner()) && JdkTypes.isContainer(callee.owner()) ? callee.owner() : owner;
        Set<Trait> traits = EnumSet.noneOf(Trait.class);
        for (TableRow row : CallTable.ROWS) {
            if (row.says().startsWith("+") && row.fits(named, callee)) {
                traits.add(Trait.valueOf(row.says().substring(1)));
            }
        }
        if (callee.resultType() == boolean.class || callee.resultType() == Class.class) {
            traits.add(Trait.DECIDES);
        }
        return new Meaning.Opaque(callee.isHeld() ? Behaviour.SINK : behaviourOf(callee, owner), traits);
    }

    private static Behaviour behaviourOf(Callee callee, Class<?> owner) {
        if (callee.kind() == Callee.Kind.DYNAMIC) {
            return Members.isJdk(owner) ? Behaviour.VALUE : Behaviour.UNKNOWN;
        }
        boolean keepsOnly = callee.type().parameterList().stream().allMatch(Meanings::suitsContainer);
        for (TableRow row : CallTable.ROWS) {
            boolean applies = keepsOnly || !row.says().equals("CONTAINER");
            if (isBehaviour(row) && applies && row.fits(owner, callee)) {
                return Behaviour.valueOf(row.says());
            }
        }
        return Behaviour.UNKNOWN;
    }

    private static boolean isBehaviour(TableRow row) {
        return Character.isUpperCase(row.says().charAt(0));
    }

    /** A container's method that takes anything else, such as a file, does more than keep references. */
    private static boolean suitsContainer(Class<?> parameter) {
        return parameter.isPrimitive()
                || parameter.isArray()
                || parameter == Object.class
                || parameter == Comparable.class
                || parameter == Class.class
                || JdkTypes.isContainer(parameter)
                || JdkTypes.isCallback(parameter)
                || RandomGenerator.class.isAssignableFrom(parameter)
                || parameter.getPackageName().equals("java.lang.ref");
    }

    /** Whether the bytecode of the methods with this name may be lifted. */
    public static boolean isRead(Class<?> owner, String method) {
        for (TableRow row : CallTable.ROWS) {
            if ((row.says().equals("lift") || isBehaviour(row)) && row.fits(owner, method, List.of())) {
                return !isBehaviour(row);
            }
        }
        return false;
    }

    /** The class itself if its constructors are not read, and else the nearest superclass of which that is so. */
    public static Class<?> unreadBase(Class<?> type) {
        return isRead(type, "<init>") && type.getSuperclass() != null ? unreadBase(type.getSuperclass()) : type;
    }

    /** Whether the call runs Object.clone, whose work depends on the receiver's class. */
    public static boolean isClone(Callee callee, Class<?> receiver) {
        return callee.name().equals("clone")
                && callee.hasReceiver()
                && !receiver.isArray()
                && methodOf(callee, receiver).getDeclaringClass() == Object.class;
    }

    /** The method that a call runs on an object of this class. */
    public static Executable methodOf(Callee callee, Class<?> receiver) {
        return callee.kind() == Callee.Kind.VIRTUAL ? Members.select(callee, receiver) : Members.resolve(callee);
    }

    private static @Nullable Meaning modelOf(Callee callee) {
        List<Class<?>> parameters = callee.type().parameterList();
        for (TableRow row : CallTable.ROWS) {
            if (row.says().startsWith("=") && row.fits(callee.owner(), callee)) {
                Class<?> holder = Models.named(row.says().substring(1));
                Method model =
                        staticMethod(holder, callee.name(), callee.hasReceiver() ? callee.owner() : null, parameters);
                // A class of models that calls what it replaces gets the original.
                if (model != null && callee.caller() != holder) {
                    return new Meaning.Modelled(model);
                }
            } else if (row.says().equals("adopt") && callee.hasReceiver() && row.fits(callee.owner(), callee)) {
                Method adopter = staticMethod(Adoption.class, "adopt", null, List.of(callee.owner()));
                if (adopter != null && parameters.stream().anyMatch(Meanings::isCodeForStream)) {
                    return new Meaning.Adopted(adopter);
                }
            }
        }
        return null;
    }

    private static boolean isCodeForStream(Class<?> type) {
        return type == Collector.class
                || type.getName().endsWith("MapMultiConsumer")
                || (JdkTypes.isCallback(type) && type != Runnable.class);
    }

    private static @Nullable Method surrogateOf(Method method) {
        String name = method.getName();
        List<Class<?>> parameters = List.of(method.getParameterTypes());
        for (TableRow row : CallTable.ROWS) {
            if (row.says().equals("surrogate") && row.fits(method.getDeclaringClass(), name, parameters)) {
                Method special = staticMethod(SpecialFunctions.class, name, null, parameters);
                return special == null && (RuleTable.hasRules(name) || Rules.STEPS.contains(name))
                        ? staticMethod(Math.class, name, null, parameters)
                        : special;
            }
        }
        return null;
    }

    /** The method that takes the receiver, if there is one, and then exactly the parameters. */
    static @Nullable Method staticMethod(
            Class<?> holder, String name, @Nullable Class<?> receiver, List<Class<?>> parameters) {
        int first = receiver == null ? 0 : 1;
        for (Method method : holder.getDeclaredMethods()) {
            List<Class<?>> taken = List.of(method.getParameterTypes());
            if (method.getName().equals(name)
                    && (method.getModifiers() & (Modifier.STATIC | Modifier.PRIVATE)) == Modifier.STATIC
                    && taken.size() == first + parameters.size()
                    && (receiver == null || taken.get(0).isAssignableFrom(receiver))
                    && taken.subList(first, taken.size()).equals(parameters)) {
                return method;
            }
        }
        return null;
    }
}
