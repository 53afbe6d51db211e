package org.adjoint4j.bytecode.internal.emit;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Value;

/**
 * For one method: which operations are evaluated on the operand stack where they are used, and after which operation
 * each local variable is free again.
 */
final class Schedule {
    /** A tree is emitted by recursion, and deepens the operand stack, so a long chain is cut by a variable. */
    private static final int MAX_TREE_DEPTH = 12;

    final Set<Op> deferred = new HashSet<>();
    final Map<Op, List<Value>> dyingAfter = new HashMap<>();
    /** The values from other methods that a loop here uses, which are worth a local variable. */
    final Set<Value> preloaded = new LinkedHashSet<>();

    private final Segments segments;
    private final Map<Value, Integer> uses = new HashMap<>();
    /** For a value, the list of items that defines it. Lists are told apart by identity. */
    private final Map<Value, Object> scopes = new HashMap<>();

    private final Map<Value, Object> lastScopeOfUse = new HashMap<>();
    private final IdentityHashMap<Object, Op> current = new IdentityHashMap<>();
    private final Map<Value, Op> lastUse = new LinkedHashMap<>();
    private final Map<Value, Integer> depths = new HashMap<>();
    private final Set<Value> yielded = new HashSet<>();
    private final Set<Value> ofSegments = new HashSet<>();
    private int loops;

    Schedule(Segments segments, List<Segments.Item> items, List<Value> yields) {
        this.segments = segments;
        count(items, yields);
        order(items, yields);
        lastUse.forEach((value, op) -> {
            if (!yielded.contains(value)) {
                dyingAfter.computeIfAbsent(op, none -> new ArrayList<>()).add(value);
            }
        });
    }

    private void count(List<Segments.Item> items, List<Value> yields) {
        for (Segments.Item item : items) {
            if (item instanceof Segments.Segment inner) {
                noteDefinitions(inner);
            } else if (item instanceof Segments.Plain plain) {
                plain.op().args().forEach(arg -> countUse(arg, items));
                for (Region region : plain.op().regions()) {
                    ofSegments.addAll(region.params());
                    count(segments.itemsOf(region), region.yields());
                }
                plain.op().results().forEach(result -> scopes.put(result, items));
            }
        }
        yields.forEach(value -> countUse(value, items));
    }

    private void noteDefinitions(Segments.Segment segment) {
        for (Segments.Item item : segment.items) {
            if (item instanceof Segments.Segment inner) {
                noteDefinitions(inner);
            } else if (item instanceof Segments.Plain plain) {
                ofSegments.addAll(plain.op().results());
            }
        }
    }

    private void countUse(Value value, Object scope) {
        uses.merge(value, 1, Integer::sum);
        lastScopeOfUse.put(value, scope);
    }

    private void order(List<Segments.Item> items, List<Value> yields) {
        for (Segments.Item item : items) {
            if (item instanceof Segments.Plain plain && !defer(plain.op(), items)) {
                Op op = plain.op();
                current.put(items, op);
                op.args().forEach(this::use);
                loops += op.isLoop() ? 1 : 0;
                op.regions().forEach(region -> order(segments.itemsOf(region), region.yields()));
                loops -= op.isLoop() ? 1 : 0;
                op.results().forEach(result -> lastUse.put(result, op));
            }
        }
        current.remove(items);
        yields.forEach(this::use);
    }

    private boolean defer(Op op, Object scope) {
        boolean arithmetic = switch (op.code()) {
            case ADD, SUB, MUL, NEG, SHL, SHR, USHR, AND, OR, XOR, CONVERT, TEST, COMPARE, TIMES -> true;
            case DIV, REM -> op.result().isFloating();
            default -> false;
        };
        if (!arithmetic
                || uses.getOrDefault(op.result(), 0) != 1
                || lastScopeOfUse.get(op.result()) != scope
                || segments.spills.containsKey(op.result())) {
            return false;
        }
        int depth = 1;
        for (Value arg : op.args()) {
            depth = Math.max(depth, 1 + depths.getOrDefault(arg, 0));
        }
        if (depth <= MAX_TREE_DEPTH) {
            depths.put(op.result(), depth);
            deferred.add(op);
        }
        return depth <= MAX_TREE_DEPTH;
    }

    private void use(Value value) {
        Op definer = value.definer();
        Object scope = scopes.get(value);
        if (definer != null && deferred.contains(definer)) {
            definer.args().forEach(this::use);
        } else if (scope != null && current.containsKey(scope)) {
            lastUse.put(value, current.get(scope));
        } else if (scope != null) {
            yielded.add(value);
        } else if (loops > 0 && segments.spills.containsKey(value) && !ofSegments.contains(value)) {
            preloaded.add(value);
        }
    }
}
