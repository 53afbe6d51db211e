package org.adjoint4j.bytecode.internal.tune;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.adjoint4j.bytecode.internal.ir.Affine;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Op.Flag;
import org.adjoint4j.bytecode.internal.ir.Op.Spec;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Relation;
import org.adjoint4j.bytecode.internal.ir.Rewriter;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.jspecify.annotations.Nullable;

/**
 * Turns the scatter of a stencil's adjoint into a gather. Where each round adds to several neighbouring elements of a
 * shadow, the sums slide along in registers, and each element is touched once, when no later round adds to it.
 */
final class Stencils extends Rewriter {
    /** The most sums in flight, which is about the registers to spare. */
    private static final int MAX_PENDING = 8;

    private static final int MAX_SIZE = 400;
    private static final int LANES = 3;

    private record Row(Value shadow, Affine index) {
        // Written out, since a record's own methods are slow to link in a cold JVM.
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Row that
                    && Objects.equals(shadow, that.shadow)
                    && Objects.equals(index, that.index);
        }

        @Override
        public int hashCode() {
            return Objects.hash(shadow, index);
        }
    }

    /** The additions to a row that {@code span + 1} rounds reach, each with how many rounds its element has left. */
    private record Window(Row last, int span, Map<Op, Integer> additions) {}

    private final Set<Op> gathered = new HashSet<>();

    Stencils(Builder builder) {
        super(builder);
    }

    @Override
    protected void visit(Op op) {
        List<Window> windows = op.code() == Opcode.FOR
                        && !op.is(Flag.SHORT)
                        && op.body().isStraight()
                        && op.body().size() <= MAX_SIZE
                ? windowsOf(op)
                : List.of();
        if (windows.isEmpty()) {
            if (!gathered.contains(op)) {
                super.visit(op);
            }
            return;
        }
        // An addition may wait as long as nothing reads or clears its shadow, under any name.
        Value apart = Value.of(1);
        for (Window window : windows) {
            for (Value other : readOrCleared(op, window.last().index())) {
                if (!areDistinct(other, window.last().shadow())) {
                    Value distinct = builder.test(
                            Relation.NE, map(other), map(window.last().shadow()));
                    apart = builder.select(apart, distinct, Value.of(0));
                }
            }
        }
        bind(
                op.results(),
                apart.is(1)
                        ? slide(op, windows)
                        : builder.branch(
                                apart, builder.region(() -> slide(op, windows)), builder.region(() -> copy(op))));
    }

    /** The shadows in which the loop may read or clear an element that has this index. */
    private static Set<Value> readOrCleared(Op loop, Affine index) {
        Set<Value> shadows = new LinkedHashSet<>();
        for (Op op : loop.body().ops()) {
            if (op.code() == Opcode.ADJOINT_GET || op.code() == Opcode.ADJOINT_SET) {
                Affine other = Affine.of(op.arg(1), loop.body());
                if (other == null || laneOf(other) < 0 || laneOf(index) < 0 || laneOf(other) == laneOf(index)) {
                    shadows.add(op.arg(0));
                }
            }
        }
        return shadows;
    }

    /** The index modulo the lanes of a product, or -1 if that varies. */
    private static int laneOf(Affine index) {
        return index.stride() % LANES == 0 && index.terms().values().stream().allMatch(factor -> factor % LANES == 0)
                ? Math.floorMod(index.constant(), LANES)
                : -1;
    }

    private static boolean areDistinct(Value a, Value b) {
        return !a.equals(b) && a.definedBy(Opcode.NEW_ARRAY) != null && b.definedBy(Opcode.NEW_ARRAY) != null;
    }

    private static List<Window> windowsOf(Op loop) {
        Map<Row, Map<Op, Integer>> rows = new LinkedHashMap<>();
        for (Op op : loop.body().ops()) {
            if (op.code() == Opcode.INVOKE || op.code() == Opcode.RUNTIME) {
                return List.of();
            }
            Affine index = op.code() == Opcode.ADJOINT_ADD && !op.is(Flag.SPECULATIVE) && loop.isPrecededBy(op.arg(0))
                    ? Affine.of(op.arg(1), loop.body())
                    : null;
            int move = index == null ? 0 : index.stride() * loop.attribute(Integer.class);
            if (index != null && move != 0) {
                Row row = new Row(op.arg(0), index.withConstant(Math.floorMod(index.constant(), move)));
                rows.computeIfAbsent(row, none -> new LinkedHashMap<>()).put(op, Math.floorDiv(index.constant(), move));
            }
        }

        List<Window> windows = new ArrayList<>();
        long pending = 0;
        for (Map.Entry<Row, Map<Op, Integer>> entry : rows.entrySet()) {
            Map<Op, Integer> additions = entry.getValue();
            int lowest = Collections.min(additions.values());
            long span = (long) Collections.max(additions.values()) - lowest;
            if (additions.size() > 1 && pending + span <= MAX_PENDING) {
                pending += span;
                additions.replaceAll((addition, rounds) -> rounds - lowest);
                Affine index = entry.getKey().index();
                int constant = index.constant() + lowest * index.stride() * loop.attribute(Integer.class);
                windows.add(new Window(
                        new Row(entry.getKey().shadow(), index.withConstant(constant)), (int) span, additions));
            }
        }
        windows.removeIf(window -> readOrCleared(loop, window.last().index()).stream()
                .anyMatch(other -> other.equals(window.last().shadow()) || !loop.isPrecededBy(other)));
        return windows;
    }

    private List<Value> slide(Op loop, List<Window> windows) {
        Region body = new Region();
        loop.body().params().forEach(param -> body.addParam(param.type()));
        List<Value> initial = map(loop.initial());
        windows.forEach(window -> gathered.addAll(window.additions().keySet()));
        body.yields().addAll(builder.within(body, () -> inline(loop.body(), body.params())));
        gathered.clear();
        for (Window window : windows) {
            initial.addAll(Collections.nCopies(window.span(), Value.of(0.0)));
            body.yields().addAll(builder.within(body, () -> advance(window, body)));
        }
        List<Value> bounds = map(loop.args().subList(0, 2));
        List<Value> results = builder.loop(loop.spec(), bounds, initial, body);
        Iterator<Value> pending = results.listIterator(loop.results().size());
        Region flush = builder.region(() -> {
            for (Window window : windows) {
                for (int round = 0; round < window.span(); round++) {
                    Value count =
                            builder.apply(Opcode.ADD, bounds.get(1), Value.of(round * loop.attribute(Integer.class)));
                    add(window, count, pending.next());
                }
            }
            return List.of();
        });
        builder.branch(builder.test(Relation.NE, bounds.get(0), bounds.get(1)), flush, new Region());
        return results.subList(0, loop.results().size());
    }

    /** Adds this round's terms to the sums in flight, stores the finished one, and returns the others. */
    private List<Value> advance(Window window, Region body) {
        Map<Integer, Value> sums = new TreeMap<>();
        for (int round = 0; round < window.span(); round++) {
            sums.put(round, body.addParam(double.class));
        }
        window.additions()
                .forEach((addition, round) ->
                        sums.merge(round, map(addition.arg(2)), (sum, term) -> builder.apply(Opcode.ADD, sum, term)));
        add(window, body.params().get(0), Objects.requireNonNull(sums.remove(0)));
        return List.copyOf(sums.values());
    }

    private void add(Window window, Value count, Value sum) {
        builder.effect(
                Spec.of(Opcode.ADJOINT_ADD),
                map(window.last().shadow()),
                window.last().index().at(count, builder, this::map),
                sum);
    }
}
