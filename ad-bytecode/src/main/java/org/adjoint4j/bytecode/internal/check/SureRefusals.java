package org.adjoint4j.bytecode.internal.check;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Value;

/**
 * Finds the refusals of a program that no choice of its other arguments avoids.
 *
 * <p>A refusal is thrown when it is reached. A loop is taken to run, and a branch on the variables to go both ways, as
 * it will under a solver. A branch on settings or data is the run's to decide, unless its other side just gives up.
 */
final class SureRefusals {
    private final Function entry;
    private final Map<Function, List<Op>> known = new HashMap<>();

    private SureRefusals(Function entry) {
        this.entry = entry;
    }

    static List<Op> in(Function linearized) {
        return new SureRefusals(linearized).of(linearized);
    }

    private List<Op> of(Function function) {
        List<Op> found = known.get(function);
        if (found == null) {
            known.put(function, List.of()); // for a recursive call
            found = of(function, function.body(), returned(function.body().yields()));
            known.put(function, found);
        }
        return found;
    }

    /** The results, seen through the probe's sum with zero. */
    private static Set<Value> returned(List<Value> yields) {
        Set<Value> values = new HashSet<>(yields);
        for (Value value : yields) {
            Op sum = value.definedBy(Opcode.ADD);
            if (sum != null && sum.location().file().equals(Probe.FILE)) {
                values.addAll(sum.args());
            }
        }
        return values;
    }

    private List<Op> of(Function function, Region region, Set<Value> returned) {
        List<Op> found = new ArrayList<>();
        for (Op op : region.ops()) {
            if (op.code() == Opcode.REFUSE) {
                found.add(op);
            } else if (op instanceof Ops.Invoke call) {
                found.addAll(of(call.function()));
            } else if (op.code() == Opcode.IF) {
                found.addAll(branch(function, op, returned));
            } else {
                op.regions().forEach(body -> found.addAll(of(function, body, Set.of())));
            }
        }
        return found.stream().distinct().toList();
    }

    private List<Op> branch(Function function, Op op, Set<Value> returned) {
        boolean ends = op.results().stream().anyMatch(returned::contains);
        List<Op> found = new ArrayList<>();
        boolean avoidable = false;
        for (Region arm : op.regions()) {
            List<Op> inArm = of(function, arm, ends ? new HashSet<>(arm.yields()) : returned);
            // If one arm throws, what the other returns does not pass through the branch.
            Collection<Value> results = ends ? arm.yields() : returned;
            boolean returnsConstant = !results.isEmpty() && results.stream().allMatch(Value::isConstant);
            avoidable |= inArm.isEmpty() && !arm.throwsAlways() && !returnsConstant;
            found.addAll(inArm);
        }
        return avoidable && !found.isEmpty() && isSetting(function, op.arg(0)) ? List.of() : found;
    }

    /** Whether a condition depends on something from outside, and not on the variables. */
    private boolean isSetting(Function function, Value condition) {
        boolean outside = false;
        Set<Value> seen = new HashSet<>();
        Deque<Value> open = new ArrayDeque<>(List.of(condition));
        while (!open.isEmpty()) {
            Value value = open.pop();
            Op op = value.definer();
            int parameter = function.params().indexOf(value);
            if (!seen.add(value)) {
                continue;
            }
            if (op == null ? parameter >= 0 && function.activeParams().get(parameter) : varies(op)) {
                return false;
            }
            outside |= parameter >= 0
                    || (op != null && !op.isPure() && op.regions().isEmpty());
            if (op != null) {
                op.forEachUse(open::push);
            }
        }
        return outside;
    }

    /** Whether an operation reads x, or a number that has a shadow. */
    private boolean varies(Op op) {
        return switch (op.code()) {
            case LOAD -> op.args().size() > 2 || op.arg(0).equals(entry.params().get(1));
            case GET_FIELD -> op.args().size() > 1;
            case INVOKE -> !((Ops.Invoke) op).function().activeResults().isEmpty();
            default -> false;
        };
    }
}
