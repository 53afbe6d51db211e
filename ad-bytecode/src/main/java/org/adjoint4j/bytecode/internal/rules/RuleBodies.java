package org.adjoint4j.bytecode.internal.rules;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Op.Flag;
import org.adjoint4j.bytecode.internal.ir.Op.Spec;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Relation;
import org.adjoint4j.bytecode.internal.ir.Types;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.lift.Lifter;
import org.adjoint4j.bytecode.internal.link.Callee;
import org.adjoint4j.bytecode.internal.link.Members;
import org.adjoint4j.bytecode.internal.model.RuleModels;
import org.jspecify.annotations.Nullable;

/**
 * Builds the IR for a method that has rules: the original call for its value, and a stand-in for its derivatives.
 *
 * <p>To first order the stand-in is Σ pᵢ aᵢ, with each partial pᵢ held. To second order it is the midpoint rule,
 * f(a + d) ≈ f(a) + Σ pᵢ(a + d/2) dᵢ, where d has the value 0 and the derivative of a.
 */
public final class RuleBodies {
    private final RuleFinder finder;
    private final boolean secondOrder;
    private final Map<List<Object>, Function> built = new HashMap<>();
    private boolean usedPartials;

    public RuleBodies(List<Class<?>> holders, boolean secondOrder, Lifter lifter) {
        this.finder = new RuleFinder(holders, lifter.classFiles);
        this.secondOrder = secondOrder;
    }

    public boolean made(Function function) {
        return built.containsValue(function);
    }

    /** Whether any body differs between the first order and the second. */
    public boolean dependsOnOrder() {
        return usedPartials;
    }

    /** Returns null for a method without rules. Within a rule, first derivatives are all that is asked for. */
    public @Nullable Function of(
            Method method, Callee callee, boolean catching, java.util.function.BooleanSupplier withinRule) {
        if (!Types.isFloating(method.getReturnType())) {
            return null;
        }
        Map<Integer, Method> rules = finder.rulesFor(method, callee.caller());
        Method standIn = rules.isEmpty() ? RuleFinder.standInFor(method) : null;
        if (rules.isEmpty() && standIn == null) {
            return null;
        }
        usedPartials |= standIn == null;
        boolean midpoint = secondOrder && standIn == null && !withinRule.getAsBoolean();
        return built.computeIfAbsent(List.of(method, callee.held(), catching, midpoint), unseen -> {
            List<Class<?>> params = new ArrayList<>(callee.argumentTypes());
            params.replaceAll(Types::erase);
            Function function =
                    new Function(method.getName(), params, Lifter.resultTypes(method.getReturnType(), catching));
            Builder builder = new Builder(function.body());
            Spec call = Spec.of(Opcode.CALL, callee.ruledBy(rules.keySet()));
            List<Value> results =
                    builder.emit(catching ? call.with(Flag.CATCHES) : call, function.params(), function.resultTypes());
            Value y = results.get(0);
            Region derived = builder.region(() -> List.of(builder.apply(
                    Opcode.SURROGATE,
                    y,
                    standIn != null
                            ? call(builder, Callee.of(standIn), function.params())
                            : midpoint
                                    ? secondOrder(builder, rules, function.params(), y)
                                    : firstOrder(builder, rules, function.params(), y))));
            Value returned = catching ? builder.test(Relation.EQ, results.get(1), Value.NULL) : Value.of(1);
            function.body().yields().addAll(builder.branch(returned, derived, builder.region(() -> List.of(y))));
            function.body().yields().addAll(results.subList(1, results.size()));
            return function;
        });
    }

    private static Value firstOrder(Builder builder, Map<Integer, Method> rules, List<Value> args, Value y) {
        Value sum = Value.of(0.0);
        for (Map.Entry<Integer, Method> rule : rules.entrySet()) {
            Value partial = call(builder, Callee.of(rule.getValue()).held(), inputs(rule.getValue(), args, y));
            sum = builder.apply(Opcode.ADD, sum, model(builder, "change", partial, args.get(rule.getKey())));
        }
        return sum;
    }

    private static Value secondOrder(Builder builder, Map<Integer, Method> rules, List<Value> args, Value y) {
        List<Value> halfway = new ArrayList<>();
        for (Value arg : args) {
            halfway.add(
                    rules.containsKey(halfway.size())
                            ? model(builder, "halfway", arg)
                            : arg.isFloating()
                                    ? builder.apply(Opcode.HOLD, arg)
                                    : arg.type() == double[].class ? model(builder, "constant", arg) : arg);
        }
        Value middle =
                model(builder, "halfway", builder.apply(Opcode.SURROGATE, y, firstOrder(builder, rules, args, y)));
        Value sum = Value.of(0.0);
        for (Map.Entry<Integer, Method> rule : rules.entrySet()) {
            Value partial = call(builder, Callee.of(rule.getValue()), inputs(rule.getValue(), halfway, middle));
            sum = builder.apply(Opcode.ADD, sum, model(builder, "change", partial, args.get(rule.getKey())));
        }
        return sum;
    }

    private static List<Value> inputs(Method rule, List<Value> args, Value y) {
        List<Value> inputs = new ArrayList<>(args);
        inputs.add(y);
        return inputs.subList(0, rule.getParameterCount());
    }

    private static Value model(Builder builder, String name, Value... args) {
        try {
            Class<?>[] types = Op.typesOf(List.of(args)).toArray(Class<?>[]::new);
            return call(builder, Callee.of(RuleModels.class.getDeclaredMethod(name, types)), List.of(args));
        } catch (NoSuchMethodException e) {
            throw new IllegalStateException(e);
        }
    }

    private static Value call(Builder builder, Callee callee, List<Value> args) {
        Spec spec = callee.owner() == Math.class
                ? Spec.of(Opcode.MATH, Members.resolve(callee))
                : Spec.of(Opcode.CALL, callee);
        return builder.emit(spec, args, List.of(Types.erase(callee.resultType())))
                .get(0);
    }
}
