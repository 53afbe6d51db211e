package org.adjoint4j.bytecode.internal.ir;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** A named region. A program is an entry function and all that it reaches by INVOKE. */
public final class Function {
    /** The name of a loop that was given a method of its own. No method of a Java program has it. */
    public static final String OUTLINED = "for";

    private final String name;
    private final Region body = new Region();
    private final List<Class<?>> resultTypes;
    private final BitSet activeParams = new BitSet();
    private final BitSet activeResults = new BitSet();

    public Function(String name, List<Class<?>> paramTypes, List<Class<?>> resultTypes) {
        this.name = name;
        this.resultTypes = List.copyOf(resultTypes);
        paramTypes.forEach(body::addParam);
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

    /** A function with this one's signature and an empty body. */
    public Function blank() {
        Function blank = new Function(name, Op.typesOf(params()), resultTypes);
        blank.activeParams.or(activeParams);
        blank.activeResults.or(activeResults);
        return blank;
    }

    /** This function, then the others of its program. */
    public List<Function> program() {
        List<Function> functions = new ArrayList<>(List.of(this));
        Set<Function> seen = new LinkedHashSet<>(functions);
        for (int i = 0; i < functions.size(); i++) {
            functions.get(i).body.walk(op -> {
                if (op.code() == Opcode.INVOKE && seen.add(op.attribute(Function.class))) {
                    functions.add(op.attribute(Function.class));
                }
            });
        }
        return functions;
    }

    public int programSize() {
        return program().stream().mapToInt(function -> function.body.size()).sum();
    }

    @Override
    public String toString() {
        return name;
    }
}
