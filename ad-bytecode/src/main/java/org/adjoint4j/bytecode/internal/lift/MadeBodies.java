package org.adjoint4j.bytecode.internal.lift;

import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Types;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.link.Callee;
import org.adjoint4j.bytecode.internal.link.Lambda;

/** Builds the bodies that differ with a class or a signature, and so cannot be written as one model in Java. */
final class MadeBodies {
    private MadeBodies() {}

    /** What Object.clone does for one class. */
    static Function cloning(Class<?> type, Catching catching) {
        Function function = new Function("clone", List.of(Object.class), Lifter.resultTypes(type, catching.isOn()));
        Builder builder = new Builder(function.body());
        Value copy = builder.value(Op.Spec.of(Opcode.ALLOCATE, type), Object.class);
        for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
            for (Field field : owner.getDeclaredFields()) {
                if (!Modifier.isStatic(field.getModifiers())) {
                    builder.effect(Op.Spec.of(Opcode.PUT_FIELD, field), copy, ownField(builder, function, field));
                }
            }
        }
        function.yields().addAll(catching.isOn() ? List.of(copy, Value.NULL) : List.of(copy));
        return function;
    }

    /** The same call, on what {@code adapter} makes of its receiver. */
    static Function adapting(Method adapter, Callee call, Catching catching) {
        Function function = standIn(call.name(), call, catching);
        Builder builder = new Builder(function.body());
        List<Value> args = new ArrayList<>(function.params());
        args.set(0, apply(builder, Callee.of(adapter), args.get(0)));
        Callee same = Callee.of(call.kind(), call.owner(), call.name(), call.type(), call.owner());
        function.yields().addAll(CallLifter.call(builder, same, args, catching));
        return function;
    }

    /** The method that the JVM spins for a lambda, with the conversions that LambdaMetafactory specifies. */
    static Function lambda(Lambda lambda, Callee call, Catching catching) {
        Function function = standIn(lambda.method(), call, catching);
        Builder builder = new Builder(function.body());
        Callee target = lambda.target();
        List<Value> args = new ArrayList<>();
        for (Field capture : lambda.captures()) {
            args.add(ownField(builder, function, capture));
        }
        for (int i = 0; i < lambda.instantiated().parameterCount(); i++) {
            Class<?> given = lambda.instantiated().parameterType(i);
            Value arg = function.params().get(i + 1);
            arg = given.isPrimitive() || given == call.type().parameterType(i) ? arg : builder.cast(arg, given);
            args.add(adapt(builder, arg, given, target.argumentTypes().get(args.size())));
        }
        List<Value> results = CallLifter.call(builder, target, args, catching);
        if (call.resultType() != void.class) {
            Class<?> wanted = lambda.instantiated().returnType();
            function.yields().add(adapt(builder, results.get(0), target.resultType(), wanted));
        }
        if (catching.isOn()) {
            function.yields().add(results.get(results.size() - 1));
        }
        return function;
    }

    /** An empty function with the signature of a call. */
    private static Function standIn(String name, Callee call, Catching catching) {
        List<Class<?>> params = new ArrayList<>(call.argumentTypes());
        params.replaceAll(Types::erase);
        return new Function(name, params, Lifter.resultTypes(call.resultType(), catching.isOn()));
    }

    private static Value ownField(Builder builder, Function function, Field field) {
        Value receiver = function.params().get(0);
        return builder.value(Op.Spec.of(Opcode.GET_FIELD, field, Op.Flag.SAFE), Types.erase(field.getType()), receiver);
    }

    private static Value apply(Builder builder, Callee callee, Value arg) {
        return CallLifter.call(builder, callee, List.of(arg), Catching.NO).get(0);
    }

    private static Value adapt(Builder builder, Value value, Class<?> from, Class<?> to) {
        if (from.isPrimitive() && to.isPrimitive()) {
            return builder.convert(value, Types.erase(to));
        }
        if (from.isPrimitive()) {
            Class<?> primitive = unboxed(to).isPrimitive() ? unboxed(to) : from;
            MethodType type = MethodType.methodType(boxed(primitive), primitive);
            Callee valueOf = Callee.of(Callee.Kind.STATIC, boxed(primitive), "valueOf", type, Object.class);
            return apply(builder, valueOf, adapt(builder, value, from, primitive));
        }
        if (to.isPrimitive()) {
            Class<?> primitive = unboxed(from).isPrimitive() ? unboxed(from) : to;
            boolean number = primitive != boolean.class && primitive != char.class;
            Class<?> box = number && !unboxed(from).isPrimitive() ? Number.class : boxed(primitive);
            MethodType type = MethodType.methodType(primitive);
            Callee unbox = Callee.of(Callee.Kind.VIRTUAL, box, primitive + "Value", type, Object.class);
            return adapt(builder, apply(builder, unbox, builder.cast(value, box)), primitive, to);
        }
        return builder.coerce(value, Types.erase(to));
    }

    private static Class<?> boxed(Class<?> type) {
        return MethodType.methodType(type).wrap().returnType();
    }

    private static Class<?> unboxed(Class<?> type) {
        return MethodType.methodType(type).unwrap().returnType();
    }
}
