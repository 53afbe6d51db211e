package org.adjoint4j.bytecode.internal.rules;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Relation;
import org.adjoint4j.bytecode.internal.ir.Types;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.lift.Lifter;
import org.adjoint4j.bytecode.internal.link.Callee;
import org.adjoint4j.bytecode.internal.link.Members;
import org.adjoint4j.bytecode.internal.model.RuleModels;

/**
 * Builds the IR for a method that has rules: the original call for its value, and a surrogate for its derivatives.
 *
 * <p>To first order the surrogate is Σ pᵢ aᵢ, with each partial pᵢ held. To second order it is the midpoint rule,
 * f(a + d) ≈ f(a) + Σ pᵢ(a + d/2) dᵢ, where d has the value 0 and the derivative of a.
 */
public final class RuleBodies {
    private final Meanings meanings;
    private final boolean secondOrder;
    private final Map<List<Object>, Function> built = new HashMap<>();
    private boolean usedPartials;

    public RuleBodies(List<Class<?>> holders, boolean secondOrder, Lifter lifter) {
        this.meanings = new Meanings(new RuleFinder(holders, lifter.classFiles));
        this.secondOrder = secondOrder;
    }

    /** What calls mean under these rules. */
    public Meanings meanings() {
        return meanings;
    }

    public boolean made(Function function) {
        return built.containsValue(function);
    }

    /** Whether any body differs between the first order and the second. */
    public boolean dependsOnOrder() {
        return usedPartials;
    }

    /** Within a rule, first derivatives are all that is asked for. */
    public Function of(Meaning.Ruled ruled, Callee callee, boolean catching, boolean withinRule) {
        Method method = ruled.method();
        Map<Integer, Method> rules = ruled.rules();
        Method surrogate = ruled.surrogate();
        usedPartials |= surrogate == null;
        boolean midpoint = secondOrder && surrogate == null && !withinRule;
        return built.computeIfAbsent(List.of(method, callee.held(), catching, midpoint), unseen -> {
            List<Class<?>> params = new ArrayList<>(callee.argumentTypes());
            params.replaceAll(Types::erase);
            Function function =
                    new Function(method.getName(), params, Lifter.resultTypes(method.getReturnType(), catching));
            Builder builder = new Builder(function.body());
            Op.Spec call = Op.Spec.call(callee.ruledBy(rules.keySet()));
            List<Value> args = function.params();
            List<Value> results =
                    builder.emit(catching ? call.with(Op.Flag.CATCHES) : call, args, function.resultTypes());
            Value y = results.get(0);
            Region derived = builder.region(() -> {
                Value standIn = surrogate != null
                        ? call(builder, Callee.of(surrogate), args)
                        : midpoint ? secondOrder(builder, rules, args, y) : firstOrder(builder, rules, args, y);
                return List.of(builder.apply(Opcode.SURROGATE, y, standIn));
            });
            Value returned = catching ? builder.test(Relation.EQ, results.get(1), Value.NULL) : Value.of(1);
            function.body().yields().addAll(builder.branch(returned, derived, builder.region(() -> List.of(y))));
            function.body().yields().addAll(results.subList(1, results.size()));
            return function;
        });
    }

    private static Value firstOrder(Builder builder, Map<Integer, Method> rules, List<Value> args, Value y) {
        return sumOfChanges(builder, rules, args, args, y, true);
    }

    private static Value secondOrder(Builder builder, Map<Integer, Method> rules, List<Value> args, Value y) {
        List<Value> halfway = new ArrayList<>();
        for (Value arg : args) {
            halfway.add(rules.containsKey(halfway.size()) ? model(builder, "halfway", arg) : hold(builder, arg));
        }
        Value middle =
                model(builder, "halfway", builder.apply(Opcode.SURROGATE, y, firstOrder(builder, rules, args, y)));
        return sumOfChanges(builder, rules, args, halfway, middle, false);
    }

    private static Value hold(Builder builder, Value arg) {
        if (arg.isFloating()) {
            return builder.apply(Opcode.HOLD, arg);
        }
        return arg.type() == double[].class ? model(builder, "constant", arg) : arg;
    }

    /** Σ pᵢ dᵢ, with each partial taken at the arguments {@code at} and the result {@code y}. */
    private static Value sumOfChanges(
            Builder builder, Map<Integer, Method> rules, List<Value> args, List<Value> at, Value y, boolean held) {
        List<Value> inputs = new ArrayList<>(at);
        inputs.add(y);
        Value sum = Value.of(0.0);
        for (Map.Entry<Integer, Method> rule : rules.entrySet()) {
            Callee callee = Callee.of(rule.getValue());
            List<Value> taken = inputs.subList(0, rule.getValue().getParameterCount());
            Value partial = call(builder, held ? callee.held() : callee, taken);
            sum = builder.add(sum, model(builder, "change", partial, args.get(rule.getKey())));
        }
        return sum;
    }

    private static Value model(Builder builder, String name, Value... args) {
        Method model = Meanings.staticMethod(RuleModels.class, name, null, Op.typesOf(List.of(args)));
        return call(builder, Callee.of(Objects.requireNonNull(model)), List.of(args));
    }

    private static Value call(Builder builder, Callee callee, List<Value> args) {
        Op.Spec spec =
                callee.owner() == Math.class ? Op.Spec.math((Method) Members.resolve(callee)) : Op.Spec.call(callee);
        return builder.value(spec, Types.erase(callee.resultType()), args.toArray(new Value[0]));
    }
}
