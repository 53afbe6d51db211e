package org.adjoint4j.bytecode.internal.analyse;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Location;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.jspecify.annotations.Nullable;

/** A function in one calling context, with the nodes of its values and the effects of its operations. */
final class Context {
    final Function function;
    final Bodies.Author author;
    final @Nullable Effects caller;
    final Map<Op, Effects> effects = new LinkedHashMap<>();
    final Node control = new Node();
    final List<Effects> callers = new ArrayList<>();

    /** Whether generated code runs this function already. */
    boolean generated;

    /** False for a constructor whose object the JVM must make. */
    boolean inlinable = true;

    /** Whether it stays a function of its own because the chain of calls to it is too long to inline. */
    boolean isCutOff;

    private final Map<Value, Node> nodes = new HashMap<>();

    Context(Function function, Bodies.Author author, @Nullable Effects caller) {
        this.function = function;
        this.author = author;
        this.caller = caller;
    }

    boolean isShared() {
        return callers.size() > 1 || isCutOff;
    }

    Node node(Value value) {
        return value.isConstant() ? new Node() : nodes.computeIfAbsent(value, unseen -> new Node());
    }

    Node param(int index) {
        return node(function.params().get(index));
    }

    List<Value> yields() {
        return function.body().yields();
    }

    /** What the first parameter may point to. */
    List<Place> receivers() {
        return function.params().isEmpty() ? List.of() : param(0).places;
    }

    Effects effectsOf(Op op) {
        return Objects.requireNonNull(effects.get(op));
    }

    @Nullable
    Location site() {
        return caller == null ? null : caller.location();
    }
}
