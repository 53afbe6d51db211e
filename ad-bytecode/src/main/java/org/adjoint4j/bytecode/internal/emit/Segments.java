package org.adjoint4j.bytecode.internal.emit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Value;

/**
 * Cuts a function into methods small enough for HotSpot to compile, and to inline into. A value that one method
 * defines and another uses goes through an array that the function makes on entry.
 */
final class Segments {
    /** An operation, or the call of a run of them that has a method of its own. */
    sealed interface Item permits Plain, Segment {}

    /** An operation in line. */
    record Plain(Op op) implements Item {}

    /** The body of a method. */
    static final class Segment implements Item {
        final List<Item> items = new ArrayList<>();
    }

    /** The call of a segment takes about as many bytes as one operation. */
    private static final int CALL_WEIGHT = 1;

    final Segment root = new Segment();
    /** The position of each value that crosses methods, among those of its kind. */
    final Map<Value, Integer> spills = new HashMap<>();

    int spilledBits;
    int spilledObjects;

    private final int limit;
    private final Map<Region, List<Item>> items = new HashMap<>();
    private final Map<Value, Segment> homes = new HashMap<>();

    /** A function of up to twice {@code limit} operations stays whole. */
    Segments(Function function, int limit) {
        this.limit = function.body().size() <= 2 * limit ? Integer.MAX_VALUE : limit;
        cut(function.body());
        root.items.addAll(itemsOf(function.body()));
        function.params().forEach(param -> homes.put(param, root));
        findSpills(root.items, root);
        function.yields().forEach(value -> use(value, root));
    }

    List<Item> itemsOf(Region region) {
        return Objects.requireNonNull(items.get(region));
    }

    boolean isSplit() {
        return limit != Integer.MAX_VALUE;
    }

    /** Returns the weight that the region has in the method that holds it. */
    private int cut(Region region) {
        List<Item> list = new ArrayList<>();
        List<Integer> weights = new ArrayList<>();
        int total = 0;
        for (Op op : region.ops()) {
            list.add(new Plain(op));
            int weight = 1 + op.results().size() / 2;
            for (Region inner : op.regions()) {
                weight += cut(inner);
            }
            weights.add(weight);
            total += weight;
        }
        while (total > limit) {
            List<Item> groups = new ArrayList<>();
            Segment open = new Segment();
            int filled = 0;
            for (int i = 0; i < list.size(); i++) {
                if (groups.isEmpty() || filled + weights.get(i) > limit) {
                    open = new Segment();
                    groups.add(open);
                    filled = 0;
                }
                open.items.add(list.get(i));
                filled += weights.get(i);
            }
            list = groups;
            weights = Collections.nCopies(groups.size(), CALL_WEIGHT);
            total = groups.size() * CALL_WEIGHT;
        }
        items.put(region, list);
        return total;
    }

    private void findSpills(List<Item> list, Segment method) {
        for (Item item : list) {
            if (item instanceof Segment inner) {
                findSpills(inner.items, inner);
            } else if (item instanceof Plain plain) {
                plain.op().args().forEach(arg -> use(arg, method));
                for (Region region : plain.op().regions()) {
                    region.params().forEach(param -> homes.put(param, method));
                    findSpills(itemsOf(region), method);
                    region.yields().forEach(value -> use(value, method));
                }
                plain.op().results().forEach(result -> homes.put(result, method));
            }
        }
    }

    private void use(Value value, Segment method) {
        if (!value.isConstant() && homes.get(value) != method && !spills.containsKey(value)) {
            spills.put(value, value.isReference() ? spilledObjects++ : spilledBits++);
        }
    }
}
