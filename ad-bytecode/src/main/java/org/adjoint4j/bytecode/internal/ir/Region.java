package org.adjoint4j.bytecode.internal.ir;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** A straight sequence of operations, which takes parameters and yields values. It sees what encloses it. */
public final class Region {
    private final List<Value> params = new ArrayList<>();
    private final List<Op> ops = new ArrayList<>();
    private final List<Value> yields = new ArrayList<>();

    public Value addParam(Class<?> type) {
        Value param = Value.definedIn(this, null, type);
        params.add(param);
        return param;
    }

    public List<Value> params() {
        return params;
    }

    public List<Op> ops() {
        return ops;
    }

    public List<Value> yields() {
        return yields;
    }

    /** Whether the region always ends in an exception. */
    public boolean throwsAlways() {
        Opcode last = ops.isEmpty() ? null : ops.get(ops.size() - 1).code();
        return last == Opcode.THROW || last == Opcode.REFUSE;
    }

    /** Visits every operation, nested ones too, in program order. */
    public void walk(Consumer<Op> visitor) {
        for (Op op : ops) {
            op.walk(visitor);
        }
    }

    /** Whether any operation passes the test, nested ones too. */
    public boolean contains(Predicate<Op> test) {
        for (Op op : ops) {
            if (op.contains(test)) {
                return true;
            }
        }
        return false;
    }

    public boolean contains(Opcode code) {
        return contains(op -> op.code() == code);
    }

    /** An empty region whose parameters have the types of this one's. */
    public Region blank() {
        Region blank = new Region();
        params.forEach(param -> blank.addParam(param.type()));
        return blank;
    }

    /** Whether no branch or loop is within. */
    public boolean isStraight() {
        return !contains(op -> !op.regions().isEmpty());
    }

    public int size() {
        int[] count = {0};
        walk(op -> count[0]++);
        return count[0];
    }
}
