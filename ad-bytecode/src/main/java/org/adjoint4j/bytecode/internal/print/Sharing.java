package org.adjoint4j.bytecode.internal.print;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.jspecify.annotations.Nullable;

/**
 * Takes a function out of SSA form: finds the values that can share a variable, as the successive values of a sum do.
 * Two values share one if one becomes the other, and neither is needed while the other is held.
 */
final class Sharing {
    private final Statements statements;
    private final JavaTypes types;
    private final List<List<Value>> affinities = new ArrayList<>();

    /** The values that affinities connect. Only within such a web does it matter which values are held at once. */
    private final Map<Value, Set<Value>> webs = new HashMap<>();

    private final Map<Value, Set<Value>> conflicts = new HashMap<>();
    private final Map<Value, Set<Value>> groups = new HashMap<>();
    private final Set<Value> counters = new HashSet<>();
    private final Set<@Nullable String> counterNames = new HashSet<>();

    Sharing(Function function, Statements statements, JavaTypes types) {
        this.statements = statements;
        this.types = types;
        findAffinities(function.body());
        affinities.forEach(pair -> join(webs, pair.get(0), pair.get(1)));
        Set<Value> live = before(function.body(), statements.variablesIn(function.yields()));
        define(List.copyOf(live), live);
        for (List<Value> pair : affinities) {
            Set<Value> other = groupOf(pair.get(1));
            if (groupOf(pair.get(0)).stream().allMatch(value -> Collections.disjoint(conflictsOf(value), other))) {
                join(groups, pair.get(0), pair.get(1));
            }
        }
    }

    /** The values that share this one's variable, itself among them. */
    Set<Value> groupOf(Value value) {
        return groups.getOrDefault(value, Set.of(value));
    }

    /** Whether a value merely has the name of a loop's counter, as a bound that was computed from it does. */
    boolean borrowsName(Value value) {
        return value.type() == int.class && !counters.contains(value) && counterNames.contains(value.name());
    }

    private static void join(Map<Value, Set<Value>> sets, Value a, Value b) {
        Set<Value> first = sets.computeIfAbsent(a, alone -> new LinkedHashSet<>(List.of(a)));
        Set<Value> second = sets.computeIfAbsent(b, alone -> new LinkedHashSet<>(List.of(b)));
        if (!first.contains(b)) {
            Set<Value> larger = first.size() >= second.size() ? first : second;
            Set<Value> smaller = first.size() >= second.size() ? second : first;
            larger.addAll(smaller);
            smaller.forEach(value -> sets.put(value, larger));
        }
    }

    private void findAffinities(Region region) {
        for (Op op : statements.of(region)) {
            if (op instanceof Ops.CountedLoop loop) {
                counters.add(loop.counter());
                counterNames.add(loop.counter().name());
            }
            for (int i = 0; op instanceof Ops.Loop loop && i < op.results().size(); i++) {
                join(groups, loop.carried().get(i), op.result(i));
                join(webs, loop.carried().get(i), op.result(i));
            }
            op.regions().forEach(this::findAffinities);
            op.forEachMerge(this::attract);
            boolean simple = op.regions().isEmpty() && op.results().size() == 1;
            if (simple && op.result().name() != null) {
                statements.variablesIn(op.args()).stream()
                        .filter(operand -> Objects.equals(op.result().name(), operand.name()))
                        .forEach(operand -> attract(operand, op.result()));
            }
        }
    }

    private void attract(Value from, Value to) {
        boolean renames = from.name() != null && to.name() != null && !Objects.equals(from.name(), to.name());
        if (!from.isConstant()
                && statements.expressionOf(from) == null
                && !counters.contains(from)
                && !renames
                && types.of(from) == types.of(to)) {
            affinities.add(List.of(from, to));
        }
    }

    /** Returns the values that are needed at the start of a region, given those that are needed at its end. */
    private Set<Value> before(Region region, Set<Value> after) {
        Set<Value> live = new HashSet<>(after);
        List<Op> ops = statements.of(region);
        for (int i = ops.size() - 1; i >= 0; i--) {
            Op op = ops.get(i);
            define(op.results(), live);
            op.results().forEach(live::remove);
            if (op instanceof Ops.Loop loop) {
                loop(loop, live);
            } else if (op.code() == Opcode.IF) {
                Set<Value> beyond = Set.copyOf(live);
                for (Region arm : op.regions()) {
                    live.addAll(before(arm, with(beyond, arm.yields())));
                }
            }
            live.addAll(statements.variablesIn(op.args()));
        }
        return live;
    }

    private void loop(Ops.Loop op, Set<Value> live) {
        // What any round reads from outside is needed throughout, and so is the end, which each round compares.
        List<Value> read = new ArrayList<>(op.body().yields());
        op.body().ops().forEach(inner -> read.addAll(inner.freeValues()));
        read.removeIf(value -> value.owner() == op.body());
        read.addAll(op.bounds());
        live.addAll(statements.variablesIn(read));
        define(op.carried(), live);
        define(op.carried(), before(op.body(), with(live, op.body().yields())));
    }

    private Set<Value> conflictsOf(Value value) {
        return conflicts.computeIfAbsent(value, first -> new HashSet<>());
    }

    private Set<Value> with(Set<Value> live, List<Value> used) {
        Set<Value> all = new HashSet<>(live);
        all.addAll(statements.variablesIn(used));
        return all;
    }

    /** Notes that some values are assigned together, while others are needed. */
    private void define(List<Value> values, Set<Value> live) {
        for (Value value : values) {
            Set<Value> web = webs.getOrDefault(value, Set.of());
            Stream.concat(values.stream(), web.size() < live.size() ? web.stream() : live.stream())
                    .filter(other -> !other.equals(value) && web.contains(other))
                    .filter(other -> live.contains(other) || values.contains(other))
                    .forEach(other -> {
                        conflictsOf(value).add(other);
                        conflictsOf(other).add(value);
                    });
        }
    }
}
