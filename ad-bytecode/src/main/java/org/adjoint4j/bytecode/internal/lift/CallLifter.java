package org.adjoint4j.bytecode.internal.lift;

import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.adjoint4j.Ad;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Relation;
import org.adjoint4j.bytecode.internal.ir.Types;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.link.Callee;
import org.adjoint4j.bytecode.internal.link.Callee.Kind;
import org.adjoint4j.bytecode.internal.link.Lambda;
import org.adjoint4j.bytecode.internal.link.Lambdas;
import org.adjoint4j.bytecode.internal.link.Members;
import org.adjoint4j.bytecode.internal.model.Intrinsics;
import org.adjoint4j.internal.Rules;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** Turns call instructions into IR. The few methods that the IR has an opcode for become that opcode. */
final class CallLifter {
    private static final Set<String> MATH_WITH_EFFECTS = Set.of("random", "clamp");

    private final Builder builder;
    private final Class<?> caller;
    private final Operands stack;
    private final Map<Integer, Value> locals;

    CallLifter(Builder builder, Class<?> caller, Operands stack, Map<Integer, Value> locals) {
        this.builder = builder;
        this.caller = caller;
        this.stack = stack;
        this.locals = locals;
    }

    static boolean cannotThrow(MethodInsnNode call) {
        return isPureMath(call.owner, call.name) || call.owner.equals(Type.getInternalName(Intrinsics.class));
    }

    private static boolean isPureMath(String owner, String name) {
        return (owner.equals("java/lang/Math") || owner.equals("java/lang/StrictMath"))
                && !MATH_WITH_EFFECTS.contains(name)
                && !name.endsWith("Exact")
                && !name.endsWith("Div")
                && !name.endsWith("Mod");
    }

    /** Whether the call becomes opcodes that may throw, and so is probed first as an instruction is. */
    static boolean isProbed(MethodInsnNode call) {
        return call.name.equals("clone")
                ? call.owner.startsWith("[")
                : call.name.equals("arraycopy") && call.owner.equals("java/lang/System");
    }

    Value probe(MethodInsnNode call) {
        if (call.name.equals("clone")) {
            return builder.call(Exceptions.NON_NULL, stack.peek(0));
        }
        return builder.call(Exceptions.COPY, stack.peek(4), stack.peek(3), stack.peek(2), stack.peek(1), stack.peek(0));
    }

    /** Performs the call on the stack. If {@code catching}, returns the exception that it throws, or null. */
    Value invoke(MethodInsnNode call, Catching catching) {
        Class<?> owner = Members.type(call.owner, caller);
        MethodType type = Members.methodType(call.desc, caller);
        Value receiver = call.getOpcode() == Opcodes.INVOKESTATIC ? Value.NULL : stack.peek(type.parameterCount());
        Kind kind = switch (call.getOpcode()) {
            case Opcodes.INVOKESTATIC -> Kind.STATIC;
            case Opcodes.INVOKESPECIAL -> call.name.equals("<init>") && receiver.isConstant() ? Kind.NEW : Kind.SPECIAL;
            default -> Kind.VIRTUAL;
        };
        Callee callee = Callee.of(kind, owner, call.name, type, caller);
        List<Value> results =
                call(builder, callee, stack.pop(callee.argumentTypes().size()), catching);
        if (kind == Kind.NEW) {
            stack.pop();
            stack.values().replaceAll(value -> value.equals(receiver) ? results.get(0) : value);
            locals.replaceAll((variable, value) -> value.equals(receiver) ? results.get(0) : value);
        } else if (type.returnType() != void.class) {
            stack.push(results.get(0));
        }
        return catching.isOn() ? results.get(results.size() - 1) : Value.NULL;
    }

    /** As {@link #invoke}. */
    Value invokeDynamic(InvokeDynamicInsnNode site, Catching catching) {
        MethodType type = Members.methodType(site.desc, caller);
        List<Value> args = stack.pop(type.parameterCount());
        if (!Lambdas.makesLambda(site)) {
            Class<?> bootstrap = Members.type(site.bsm.getOwner(), caller);
            Callee callee = Callee.at(Kind.DYNAMIC, bootstrap, site, type, caller);
            List<Value> results = call(builder, callee, args, catching);
            if (type.returnType() != void.class) {
                stack.push(results.get(0));
            }
            return catching.isOn() ? results.get(results.size() - 1) : Value.NULL;
        }
        Lambda lambda = Lambdas.at(site, caller);
        Callee callee = Callee.at(Kind.LAMBDA, lambda.type(), site, type, caller);
        stack.push(construct(builder, callee, args, lambda.captures()));
        return Value.NULL;
    }

    /** Returns the result, if there is one, and then, if {@code catching}, the exception. */
    static List<Value> call(Builder builder, Callee callee, List<Value> given, Catching catching) {
        List<Value> args = new ArrayList<>();
        for (Class<?> type : callee.argumentTypes()) {
            args.add(builder.coerce(given.get(args.size()), Types.erase(type)));
        }
        List<Value> results = new ArrayList<>();
        if (intrinsic(builder, callee, args, results)) {
            results.addAll(catching.isOn() ? List.of(Value.NULL) : List.of());
            return results;
        }
        if (Members.isKotlinCheck(callee.owner(), callee.name())
                && callee.name().contains("NotNull")) {
            // The object is tested here, so that it does not escape into the call.
            Value isNull = builder.test(Relation.EQ, args.set(0, Value.NULL), Value.NULL);
            List<Value> nothingThrown = catching.isOn() ? List.of(Value.NULL) : List.of();
            return builder.choose(isNull, () -> plain(builder, callee, args, catching), () -> nothingThrown);
        }
        return plain(builder, callee, args, catching);
    }

    private static List<Value> plain(Builder builder, Callee callee, List<Value> args, Catching catching) {
        List<Class<?>> types = Lifter.resultTypes(callee.resultType(), catching.isOn());
        Op.Spec spec = Op.Spec.call(callee.catching(catching.faults()));
        return builder.emit(catching.isOn() ? spec.with(Op.Flag.CATCHES) : spec, args, types);
    }

    private static boolean intrinsic(Builder builder, Callee callee, List<Value> args, List<Value> results) {
        Class<?> owner = callee.owner();
        String name = callee.name();
        boolean boxes = Members.BOXES.contains(owner) && name.equals("valueOf");
        if (isPureMath(Type.getInternalName(owner), name)) {
            List<Class<?>> type = Lifter.resultTypes(callee.resultType(), false);
            results.addAll(builder.emit(Op.Spec.math((Method) Members.resolve(callee)), args, type));
        } else if (owner == System.class && name.equals("arraycopy")) {
            builder.emit(Op.Spec.of(Opcode.COPY), args, List.of());
        } else if (owner.isArray() && name.equals("clone")) {
            Value length = builder.value(Op.Spec.of(Opcode.LENGTH), int.class, args.get(0));
            Value copy = newLike(builder, args.get(0), length);
            builder.effect(Op.Spec.of(Opcode.COPY), args.get(0), Value.of(0), copy, Value.of(0), length);
            results.add(copy);
        } else if (owner == Intrinsics.class && name.equals("newLike")) {
            results.add(newLike(builder, args.get(0), args.get(1)));
        } else if (owner == Intrinsics.class && name.equals("checkpoint")) {
            builder.emit(Op.Spec.of(Opcode.CHECKPOINT), args, List.of());
        } else if ((owner == Intrinsics.class || owner == Ad.class)
                && args.get(0).isFloating()) {
            results.add(builder.apply(args.size() == 1 ? Opcode.HOLD : Opcode.SURROGATE, args.toArray(Value[]::new)));
        } else if (owner == Rules.class && name.equals("times")) {
            results.add(builder.apply(Opcode.TIMES, args.get(0), args.get(1)));
        } else if (boxes && !args.get(0).isReference()) {
            results.add(construct(builder, callee, args, List.of(Members.field(owner, "value"))));
        } else {
            // The constructors of these do nothing.
            return callee.kind() == Kind.SPECIAL
                    && name.equals("<init>")
                    && (owner == Object.class || owner == Record.class || owner == Number.class);
        }
        return true;
    }

    private static Value newLike(Builder builder, Value array, Value length) {
        Class<?> type = array.type();
        return Types.isPrimitiveArray(type)
                ? builder.newArray(type, length)
                : builder.value(Op.Spec.of(Opcode.NEW_LIKE), type, array, length);
    }

    /** A call that only makes an object from its arguments, followed by a note of where each went. */
    private static Value construct(Builder builder, Callee callee, List<Value> args, List<Field> fields) {
        Value object = builder.value(Op.Spec.call(callee, Op.Flag.ALLOCATES), Object.class, args.toArray(new Value[0]));
        for (int i = 0; i < fields.size(); i++) {
            Value stored = builder.coerce(args.get(i), Types.erase(fields.get(i).getType()));
            builder.effect(Op.Spec.of(Opcode.INIT_FIELD, fields.get(i)), object, stored);
        }
        return object;
    }
}
