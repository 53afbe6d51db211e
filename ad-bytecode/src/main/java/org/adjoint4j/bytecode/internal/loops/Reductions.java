package org.adjoint4j.bytecode.internal.loops;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.adjoint4j.bytecode.internal.ir.Linear;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.pass.Obstacle;
import org.jspecify.annotations.Nullable;

/**
 * Recognises the values that a loop only adds to. To reorder a sum, no use of it but those additions is allowed; to know
 * its adjoint, only the uses that pass a derivative on count.
 */
public final class Reductions {
    /** An argument of an operation in a region, or, without one, what the region yields. Position -1 is deeper within. */
    private record Use(Region region, @Nullable Op op, int position) {}

    private final Map<Value, List<Use>> uses = new HashMap<>();
    private final Map<Region, Use> owners = new HashMap<>();
    private final java.util.function.Function<Op, List<Value>> operands;
    private final Predicate<Value> matters;
    private final Predicate<Class<?>> adds;

    /**
     * Finds the sums of the loops in a region, and of the loop whose body it is.
     *
     * @param operands the arguments that count as uses, of an operation without regions
     * @param matters whether it counts as a use to become this result of a branch or a loop
     * @param adds the types that a sum may have on its way
     */
    public Reductions(
            Region root,
            java.util.function.Function<Op, List<Value>> operands,
            Predicate<Value> matters,
            Predicate<Class<?>> adds) {
        this.operands = operands;
        this.matters = matters;
        this.adds = adds;
        note(root, null);
    }

    private void note(Region region, @Nullable Op owner) {
        for (Op op : region.ops()) {
            if (op instanceof Ops.Loop loop) {
                noteMerges(loop.initial(), region, op, op);
            } else {
                operands.apply(op).forEach(operand -> add(operand, new Use(region, op, 0)));
            }
            for (Region inner : op.regions()) {
                owners.put(inner, new Use(region, op, -1));
                note(inner, op);
            }
        }
        noteMerges(region.yields(), region, null, owner);
    }

    private void noteMerges(List<Value> values, Region region, @Nullable Op op, @Nullable Op control) {
        for (int i = 0; i < values.size(); i++) {
            if (values.get(i).isFloating()
                    && (control == null
                            || matters.test(control.result(i))
                            || (control instanceof Ops.Loop loop
                                    && matters.test(loop.carried().get(i))))) {
                add(values.get(i), new Use(region, op, i));
            }
        }
    }

    private void add(Value value, Use use) {
        if (value.isFloating()) {
            uses.computeIfAbsent(value, none -> new ArrayList<>()).add(use);
        }
    }

    public boolean isSum(Ops.Loop loop, int position) {
        return endOf(loop.carried().get(position), loop.body()) == position;
    }

    /** Throws unless all that the loop carries at these positions are sums. */
    public void requireSums(Ops.Loop loop, BitSet positions) throws Obstacle {
        for (int i = positions.nextSetBit(0); i >= 0; i = positions.nextSetBit(i + 1)) {
            if (!isSum(loop, i)) {
                throw new Obstacle(
                        "each round needs " + loop.carried().get(i).describe("a value") + " from the one before");
            }
        }
    }

    /** The one position at which a region yields a running sum, or -1 if it does anything else with it. */
    private int endOf(Value start, Region region) {
        for (Value sum = start; sum != null && adds.test(sum.type()); ) {
            List<Use> here = usesIn(region, sum);
            if (here.isEmpty()
                    || here.stream().anyMatch(use -> use.op() != here.get(0).op())) {
                return -1;
            }
            int position = here.size() == 1 ? here.get(0).position() : -1;
            Op op = here.get(0).op();
            if (op == null) {
                return position;
            }
            sum = after(op, sum, position);
        }
        return -1;
    }

    /** A use in a nested region stands as one by the operation that holds it. */
    private List<Use> usesIn(Region region, Value value) {
        List<Use> found = new ArrayList<>();
        for (Use use : uses.getOrDefault(value, List.of())) {
            Use outer = use;
            while (outer != null && outer.region() != region) {
                outer = owners.get(outer.region());
            }
            if (outer != null) {
                found.add(outer);
            }
        }
        return found;
    }

    /** The sum after the only operation that uses it. The position is -1 unless that is one use, as an argument. */
    private @Nullable Value after(Op op, Value sum, int position) {
        if (op instanceof Ops.Branch branch) {
            int end = endOf(sum, branch.then());
            return end >= 0 && end == endOf(sum, branch.otherwise()) ? op.result(end) : null;
        }
        boolean addsTo = Linear.termsOf(op).stream().anyMatch(term -> term.isUnit() && sum.equals(term.operand()));
        boolean goesOn = position >= 0 && (op instanceof Ops.Loop loop ? isSum(loop, position) : addsTo);
        return goesOn ? op.result(position) : null;
    }
}
