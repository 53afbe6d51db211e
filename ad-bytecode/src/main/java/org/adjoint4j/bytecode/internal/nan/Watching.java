package org.adjoint4j.bytecode.internal.nan;

import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Helper;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Rewriter;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.link.Callee;

/** A pass that adds calls of the {@link Trail}. */
abstract class Watching extends Rewriter {
    private final Trail trail;

    Watching(Builder builder, Trail trail) {
        super(builder);
        this.trail = trail;
    }

    /** Calls one of the trail's methods, with zeros for the numbers left over, and returns its results. */
    final List<Value> report(String name, Trail.Watch watch, List<Value> values) {
        Method method = Helper.find(Trail.class, name);
        Class<?>[] types = method.getParameterTypes();
        List<Value> args = new ArrayList<>(List.of(Value.object(trail), Value.object(watch)));
        for (int i = 1; i < types.length; i++) {
            Value value = i <= values.size() ? values.get(i - 1) : Value.of(0.0);
            args.add(types[i] == double.class ? builder.convert(value, double.class) : value);
        }
        List<Class<?>> results = method.getReturnType() == void.class ? List.of() : List.of(double.class);
        MethodType type = MethodType.methodType(method.getReturnType(), types);
        Callee callee = Callee.of(Callee.Kind.VIRTUAL, Trail.class, name, type, Trail.class);
        return builder.emit(Op.Spec.call(callee), args, results);
    }

    static List<Value> join(Value first, List<Value> rest) {
        return join(List.of(first), rest);
    }
}
