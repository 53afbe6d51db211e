package org.adjoint4j.bytecode.internal.lift;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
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

/** Builds the bodies that differ with a class or a signature, and so cannot be written as one model in Java. */
final class MadeBodies {
    private MadeBodies() {}

    /** What Object.clone does for one class. */
    static Function cloning(Class<?> type, Catching catching) {
        Function function = new Function("clone", List.of(Object.class), Lifter.resultTypes(type, catching.isOn()));
        Builder builder = new Builder(function.body());
        Value copy = builder.value(Spec.of(Opcode.ALLOCATE, type), Object.class);
        for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
            for (Field field : owner.getDeclaredFields()) {
                if (!Modifier.isStatic(field.getModifiers())) {
                    Spec read = Spec.of(Opcode.GET_FIELD, field, Flag.SAFE);
                    Value value = builder.value(
                            read,
                            Types.erase(field.getType()),
                            function.params().get(0));
                    builder.effect(Spec.of(Opcode.PUT_FIELD, field), copy, value);
                }
            }
        }
        function.yields().addAll(catching.isOn() ? List.of(copy, Value.NULL) : List.of(copy));
        return function;
    }

    /** The same call, on what {@code adapter} makes of its receiver. */
    static Function adapting(Method adapter, Callee call, Catching catching) {
        List<Class<?>> params = new ArrayList<>(call.argumentTypes());
        params.replaceAll(Types::erase);
        Function function = new Function(call.name(), params, Lifter.resultTypes(call.resultType(), catching.isOn()));
        Builder builder = new Builder(function.body());
        List<Value> args = new ArrayList<>(function.params());
        List<Value> adapted = CallLifter.call(builder, Callee.of(adapter), args.subList(0, 1), Catching.NO);
        args.set(0, adapted.get(0));
        Callee same = Callee.of(call.kind(), call.owner(), call.name(), call.type(), call.owner());
        function.yields().addAll(CallLifter.call(builder, same, args, catching));
        return function;
    }
}
