package org.adjoint4j.bytecode.internal.ir;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** A named region. A program is an entry function and all that it reaches by INVOKE. */
public final class Function {

    private final String name;
    private final Region body = new Region();
    private final List<Class<?>> resultTypes;
    private final BitSet activeParams = new BitSet();
    private final BitSet activeResults = new BitSet();
    private boolean outlined;

    public Function(String name, List<Class<?>> paramTypes, List<Class<?>> resultTypes) {
        this.name = name;
        this.resultTypes = List.copyOf(resultTypes);
        paramTypes.forEach(body::addParam);
    }

    /** A loop in a method of its own, which the JIT must not inline again. */
    public static Function outlined(List<Class<?>> paramTypes, List<Class<?>> resultTypes) {
        Function function = new Function("loop", paramTypes, resultTypes);
        function.outlined = true;
        return function;
    }

    public boolean isOutlined() {
        return outlined;
    }

    public String name() {
        return name;
    }

    public Region body() {
        return body;
    }

    public List<Value> params() {
        return body.params();
    }

    public List<Value> yields() {
        return body.yields();
    }

    public List<Class<?>> resultTypes() {
        return resultTypes;
    }

    /** The positions of the parameters that carry a derivative, once the function is linearized. */
    public BitSet activeParams() {
        return activeParams;
    }

    public BitSet activeResults() {
        return activeResults;
    }

    /** Of values that stand for the parameters, those that are active. */
    public List<Value> activeOfParams(List<Value> values) {
        return pick(values, activeParams);
    }

    public List<Value> activeOfResults(List<Value> values) {
        return pick(values, activeResults);
    }

    public static List<Value> pick(List<Value> values, BitSet positions) {
        List<Value> picked = new ArrayList<>();
        for (int i = positions.nextSetBit(0); i >= 0; i = positions.nextSetBit(i + 1)) {
            picked.add(values.get(i));
        }
        return picked;
    }

    /** The values that may go anywhere: those that are yielded, and those that the chosen operations pass on. */
    public Set<Value> passedOn(Predicate<Op> chosen) {
        Set<Value> values = new HashSet<>(yields());
        body.walk(op -> {
            values.addAll(!chosen.test(op) ? List.of() : op instanceof Ops.Output ? op.args() : op.plainArgs());
            op.regions().forEach(region -> values.addAll(region.yields()));
        });
        return values;
    }

    /** A function with this one's signature and an empty body. */
    public Function blank() {
        Function blank = new Function(name, Op.typesOf(params()), resultTypes);
        blank.activeParams.or(activeParams);
        blank.activeResults.or(activeResults);
        blank.outlined = outlined;
        return blank;
    }

    /** This function, then the others of its program. */
    public List<Function> program() {
        List<Function> functions = new ArrayList<>(List.of(this));
        Set<Function> seen = new LinkedHashSet<>(functions);
        for (int i = 0; i < functions.size(); i++) {
            functions.get(i).body.walk(op -> {
                if (op instanceof Ops.Invoke call && seen.add(call.function())) {
                    functions.add(call.function());
                }
            });
        }
        return functions;
    }

    @Override
    public String toString() {
        return name;
    }
}
