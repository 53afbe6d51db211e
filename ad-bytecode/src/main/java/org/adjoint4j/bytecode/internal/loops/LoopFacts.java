package org.adjoint4j.bytecode.internal.loops;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.adjoint4j.bytecode.internal.ir.CompanionRewriter;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Rewriter;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.pass.Obstacle;
import org.jspecify.annotations.Nullable;

/** What passes ask about a loop: what changes in it, which elements it touches, and how its rounds depend on each other. */
public final class LoopFacts {
    /**
     * Accesses to one array that touch the same elements, some rounds apart.
     *
     * @param index that of the access that comes to each element last
     * @param leads for each access, by how many rounds it is ahead of that one
     */
    public record Group(Affine index, Map<Ops.MemoryAccess, Integer> leads, int span) {
        public Ops.MemoryAccess first() {
            return leads.keySet().iterator().next();
        }
    }

    private final Ops.Loop loop;
    private final List<Op> ops = new ArrayList<>();
    private final Set<Region> inside = new HashSet<>();
    private final Set<Op> direct;

    public LoopFacts(Ops.Loop loop) {
        this.loop = loop;
        this.direct = new HashSet<>(loop.body().ops());
        inside.add(loop.body());
        loop.body().walk(op -> {
            ops.add(op);
            inside.addAll(op.regions());
        });
    }

    public Ops.Loop loop() {
        return loop;
    }

    /** The operations within, nested ones too, in program order. */
    public List<Op> ops() {
        return ops;
    }

    /** Whether the value is there before the loop starts. */
    public boolean isInvariant(Value value) {
        return value.definer() != loop && !inside.contains(value.owner());
    }

    /** Returns null if the loop has no counter, or if the value is not affine in it. */
    public @Nullable Affine affine(Value value) {
        return loop instanceof Ops.CountedLoop counted ? Affine.of(value, counted.counter(), inside, 0) : null;
    }

    public Subscript subscript(Ops.MemoryAccess access) {
        return new Subscript(
                access, affine(access.index()), direct.contains(access) && !access.is(Op.Flag.SPECULATIVE));
    }

    public Dependence dependence(Ops.MemoryAccess a, Ops.MemoryAccess b) {
        return Dependence.between(subscript(a), subscript(b), this);
    }

    /** Whether, if their arrays are one, a write and another access may meet in different rounds. */
    public boolean mayCross(Subscript write, Subscript other) {
        boolean sameMemory = write.isInShadow() ? other.isInShadow() : overwrites(write.access(), other.access());
        return !write.access().isRead() && sameMemory && Dependence.between(write, other, this) == Dependence.CARRIED;
    }

    /** Whether the first may write a cell that the second touches. */
    public static boolean overwrites(Op write, Op other) {
        return write.writes().intersects(other.reads()) || write.writes().intersects(other.writes());
    }

    /** Whether the loop writes the cells of a load, but in no round its element. */
    public boolean passesBy(Ops.ElementAccess load) {
        List<Op> writers = Rewriter.join(List.of(loop), ops);
        writers.removeIf(op -> !op.memory().writes().intersects(load.reads()));
        return !writers.isEmpty()
                && writers.stream()
                        .allMatch(op ->
                                op instanceof Ops.ElementAccess store && dependence(store, load) == Dependence.NEVER);
    }

    /** Groups the accesses that pass the test, are made in every round, and move, if each round adds {@code step} to the counter. */
    public List<Group> groups(Predicate<Ops.MemoryAccess> wanted, int step) {
        Map<List<Object>, Map<Ops.MemoryAccess, Integer>> found = new LinkedHashMap<>();
        for (Op op : loop.body().ops()) {
            if (op instanceof Ops.MemoryAccess access && !op.is(Op.Flag.SPECULATIVE) && wanted.test(access)) {
                Affine index = affine(access.index());
                int move = index == null ? 0 : index.stride() * step;
                if (index != null && move != 0) {
                    Value shadow = access instanceof Ops.HeapAccess own ? own.shadow() : Value.NULL;
                    List<Object> key =
                            List.of(index.withConstant(Math.floorMod(index.constant(), move)), access.holder(), shadow);
                    found.computeIfAbsent(key, none -> new LinkedHashMap<>())
                            .put(access, Math.floorDiv(index.constant(), move));
                }
            }
        }
        List<Group> groups = new ArrayList<>();
        found.forEach((key, leads) -> {
            Affine index = (Affine) key.get(0);
            int lowest = Collections.min(leads.values());
            long span = (long) Collections.max(leads.values()) - lowest;
            leads.replaceAll((access, lead) -> lead - lowest);
            groups.add(new Group(index.withConstant(index.constant() + lowest * index.stride() * step), leads, (int)
                    Math.min(span, Integer.MAX_VALUE)));
        });
        return groups;
    }

    /** The loop's own variables, and what is computed from them without reading memory. */
    public Set<Value> followingVariables() {
        Set<Value> following = new HashSet<>(loop.body().params());
        for (Op op : ops) {
            if (op.isPure() && !Collections.disjoint(following, op.args())) {
                following.addAll(op.results());
            }
        }
        return following;
    }

    /** The cells of the objects that a round makes and that nothing sees after that round. */
    public BitSet privateCells() {
        BitSet own = (BitSet) loop.memory().creates().clone();
        ops.forEach(op -> own.or(op.memory().creates()));
        boolean escapes = loop.results().stream().anyMatch(Value::isReference);
        for (Op op : ops) {
            BitSet outside = (BitSet) op.memory().writes().clone();
            outside.andNot(own);
            escapes |= !outside.isEmpty() && mayStoreReference(op);
        }
        return escapes ? new BitSet() : own;
    }

    private static boolean mayStoreReference(Op op) {
        if (op instanceof Ops.Copy copy) {
            return !copy.target().type().isArray()
                    || !copy.target().type().componentType().isPrimitive();
        }
        return !(op instanceof Ops.HeapAccess write) || write.stored().isReference();
    }

    /** Throws unless the loop counts, and carries nothing but sums of doubles that it never reads. */
    public static Ops.CountedLoop requireSums(Ops.Loop loop) throws Obstacle {
        Obstacle.unless(loop instanceof Ops.CountedLoop, "its number of rounds is not known when it starts");
        new Reductions(loop.body(), Op::args, value -> true, type -> type == double.class)
                .requireSums(loop, CompanionRewriter.positions(loop.results(), value -> true));
        return (Ops.CountedLoop) loop;
    }
}
