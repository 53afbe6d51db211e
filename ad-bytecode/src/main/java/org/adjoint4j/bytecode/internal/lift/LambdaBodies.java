package org.adjoint4j.bytecode.internal.lift;

import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Op.Flag;
import org.adjoint4j.bytecode.internal.ir.Op.Spec;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Types;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.link.Callee;
import org.adjoint4j.bytecode.internal.link.Lambda;

/** Builds the method that the JVM spins for a lambda, with the conversions that LambdaMetafactory specifies. */
final class LambdaBodies {
    private LambdaBodies() {}

    static Function build(Lambda lambda, Callee call, Catching catching) {
        List<Class<?>> params = new ArrayList<>(call.argumentTypes());
        params.replaceAll(Types::erase);
        Function function =
                new Function(lambda.method(), params, Lifter.resultTypes(call.resultType(), catching.isOn()));
        Builder builder = new Builder(function.body());
        Callee target = lambda.target();
        List<Value> args = new ArrayList<>();
        for (Field capture : lambda.captures()) {
            Spec read = Spec.of(Opcode.GET_FIELD, capture, Flag.SAFE);
            args.add(builder.value(
                    read, Types.erase(capture.getType()), function.params().get(0)));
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

    private static Value adapt(Builder builder, Value value, Class<?> from, Class<?> to) {
        if (from.isPrimitive() && to.isPrimitive()) {
            return builder.convert(value, Types.erase(to));
        }
        if (from.isPrimitive()) {
            Class<?> primitive = unboxed(to).isPrimitive() ? unboxed(to) : from;
            MethodType type = MethodType.methodType(boxed(primitive), primitive);
            Callee valueOf = Callee.of(Callee.Kind.STATIC, boxed(primitive), "valueOf", type, Object.class);
            return CallLifter.call(builder, valueOf, List.of(adapt(builder, value, from, primitive)), Catching.NO)
                    .get(0);
        }
        if (to.isPrimitive()) {
            Class<?> primitive = unboxed(from).isPrimitive() ? unboxed(from) : to;
            boolean number = primitive != boolean.class && primitive != char.class;
            Class<?> box = number && !unboxed(from).isPrimitive() ? Number.class : boxed(primitive);
            Callee unbox = Callee.of(
                    Callee.Kind.VIRTUAL, box, primitive + "Value", MethodType.methodType(primitive), Object.class);
            Value unboxed = CallLifter.call(builder, unbox, List.of(builder.cast(value, box)), Catching.NO)
                    .get(0);
            return adapt(builder, unboxed, primitive, to);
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
