package org.adjoint4j.bytecode.internal.print;

import java.lang.reflect.Modifier;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.jspecify.annotations.Nullable;

/**
 * Decides which operations of a function are statements. The others are either written out wherever their result is
 * used, or left out because they could only throw.
 */
final class Statements {
    /** An expression of more operations is hard to read, and gets a variable for a part. */
    private static final int LARGEST_EXPRESSION = 6;

    private final Set<Op> dropped = new HashSet<>();
    private final Set<Op> inlined = new HashSet<>();
    private final Map<Value, Integer> uses = new HashMap<>();
    private final Map<Value, Op> lastUser = new HashMap<>();
    private final Map<Op, Integer> sizes = new HashMap<>();
    private final Set<Op> cheap = new HashSet<>();
    private final Predicate<Op> isParameter;
    private final BitSet written;

    /** Takes the cells that the program writes, and a test for the operations whose results are passed in. */
    Statements(Function function, BitSet written, Predicate<Op> isParameter) {
        this.written = written;
        this.isParameter = isParameter;
        count(function.body());
        choose(function.body(), true);
    }

    List<Op> of(Region region) {
        return region.ops().stream()
                .filter(op -> !dropped.contains(op) && !inlined.contains(op) && !isParameter.test(op))
                .toList();
    }

    /** The operation that is written in place of a value, or null if the value is a constant or has a variable. */
    @Nullable
    Op expressionOf(Value value) {
        return inlined.contains(value.definer()) ? value.definer() : null;
    }

    boolean isUsed(Value value) {
        return uses.containsKey(value);
    }

    /** The values with variables that the expressions for some values read. */
    Set<Value> variablesIn(List<Value> values) {
        Set<Value> found = new LinkedHashSet<>();
        for (Value value : values) {
            Op expression = expressionOf(value);
            if (expression != null) {
                found.addAll(variablesIn(expression.args()));
            } else if (!value.isConstant()) {
                found.add(value);
            }
        }
        return found;
    }

    /** Backwards, so that what only a dropped operation uses is dropped too. */
    private void count(Region region) {
        region.yields().forEach(value -> uses.merge(value, 1, Integer::sum));
        for (int i = region.ops().size() - 1; i >= 0; i--) {
            Op op = region.ops().get(i);
            if (isParameter.test(op)) {
                continue;
            }
            if (op.results().stream().noneMatch(uses::containsKey)
                    && (isExpression(op) || op.code() == Opcode.NEW_ARRAY)) {
                dropped.add(op);
                continue;
            }
            op.regions().forEach(this::count);
            for (Value arg : op.args()) {
                // A guarded operation names its operands more than once.
                uses.merge(arg, op.is(Op.Flag.SPECULATIVE) || op.code() == Opcode.COMPARE ? 2 : 1, Integer::sum);
                lastUser.putIfAbsent(arg, op);
            }
        }
    }

    private static boolean isExpression(Op op) {
        return switch (op.code()) {
            case LOAD, GET_FIELD, LENGTH, CAST, ADJOINT_GET, TAPE_READ, DIV, REM -> true;
            default -> op.isPure() && op.results().size() == 1;
        };
    }

    private void choose(Region region, boolean returns) {
        List<Op> ops = region.ops().stream().filter(op -> !dropped.contains(op)).toList();
        Map<Op, Integer> positions = new HashMap<>();
        ops.forEach(op -> positions.put(op, positions.size()));
        // An expression that reads memory may move only as far as the next operation that could change it.
        Map<Op, Integer> deadlines = new HashMap<>();
        int nextEffect = 0;
        for (int i = 0; i < ops.size(); i++) {
            Op op = ops.get(i);
            op.regions().forEach(inner -> choose(inner, false));
            if (!isExpression(op) || isParameter.test(op)) {
                continue;
            }
            int size = 1;
            while (nextEffect < ops.size() && (nextEffect <= i || isExpression(ops.get(nextEffect)))) {
                nextEffect++;
            }
            int deadline = readsChangingMemory(op) ? nextEffect : Integer.MAX_VALUE;
            for (Value arg : op.args()) {
                Op operand = expressionOf(arg);
                size += operand == null || cheap.contains(operand) ? 0 : sizes.getOrDefault(operand, 0);
                deadline = Math.min(deadline, deadlines.getOrDefault(operand, Integer.MAX_VALUE));
            }
            sizes.put(op, size);
            Op user = lastUser.get(op.result());
            boolean returned = returns && user == null && i == ops.size() - 1;
            Integer position = returned ? Integer.valueOf(ops.size()) : positions.get(user);
            if (isCheap(op)) {
                cheap.add(op);
                inlined.add(op);
            } else if (uses.getOrDefault(op.result(), 0) == 1
                    && position != null
                    && position <= deadline
                    && size <= LARGEST_EXPRESSION
                    && (user == null || (!user.isLoop() && belongsWith(op, user)))) {
                inlined.add(op);
                deadlines.put(op, deadline);
            }
        }
    }

    private static boolean readsChangingMemory(Op op) {
        return !op.isPure() && op.code() != Opcode.TAPE_READ && op.code() != Opcode.LENGTH;
    }

    /** Whether a value may lose its own statement: it is none of the user's variables, nor from another line. */
    private static boolean belongsWith(Op op, Op user) {
        boolean sameLine = op.location().inUserCode().line()
                == user.location().inUserCode().line();
        return !hasOwnName(op) && (sameLine || op.code() == Opcode.TAPE_READ);
    }

    /** Whether it reads best when it is repeated, as {@code i + 1}, {@code x.length} and {@code x[i]} do. */
    private boolean isCheap(Op op) {
        if (op.is(Op.Flag.SPECULATIVE) && op.code() != Opcode.CAST) {
            return false;
        }
        boolean simple = op.args().stream()
                .map(this::expressionOf)
                .allMatch(operand -> operand == null || (cheap.contains(operand) && depthOf(operand) < 3));
        if (!simple || hasOwnName(op)) {
            return false;
        }
        return switch (op.code()) {
            case ADD, SUB -> op.result().type() == int.class && op.arg(1).isConstant();
            case LENGTH -> true;
            case NEG -> expressionOf(op.arg(0)) == null;
            case LOAD -> readsConstantMemory(op);
            case GET_FIELD ->
                readsConstantMemory(op)
                        && !Modifier.isPrivate(((Ops.FieldAccess) op).field().getModifiers());
            default -> false;
        };
    }

    private boolean readsConstantMemory(Op op) {
        return op.isRepeatable() && !op.reads().isEmpty() && !op.reads().intersects(written);
    }

    private int depthOf(Op op) {
        int depth = 0;
        for (Value arg : op.args()) {
            Op operand = expressionOf(arg);
            depth = operand == null ? depth : Math.max(depth, depthOf(operand));
        }
        return depth + 1;
    }

    /** The {@code i + 1} of a loop's body is the next round's {@code i}, and has got that name. */
    private static boolean hasOwnName(Op op) {
        String name = op.result().name();
        return name != null
                && (op.result().type() != int.class
                        || op.args().stream().noneMatch(arg -> arg.definer() == null && name.equals(arg.name())));
    }
}
