package org.adjoint4j.bytecode.internal.analyse;

import java.util.BitSet;
import java.util.List;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Memory;
import org.adjoint4j.bytecode.internal.ir.Op;

/**
 * What a whole program does with its inputs: which values are active, which calls must be transformed, which memory
 * each operation touches, and what must be refused.
 *
 * <p>It is sensitive to the calling context, and not to the order of statements.
 */
public final class Analysis {
    private final Graph graph;
    private final Heap heap;
    private final Constraints constraints;
    private final Instance entry;
    private final Place input;
    private final Guard guard;
    private final BitSet activeCells = new BitSet();
    private final BitSet externalCells = new BitSet();
    private final BitSet staleCells = new BitSet();

    /** Analyses a program whose entry takes the function and x, around the heap that {@code function} has now. */
    public static Analysis of(Function program, Object function, Facts facts, Bodies bodies) {
        while (true) {
            try {
                Analysis analysis = new Analysis(program, function, facts, bodies);
                if (!bodies.unread.openRefusedOnes(analysis.constraints.instances)) {
                    return analysis;
                }
            } catch (Unread.Crowded tryAgain) {
                // The next attempt reads less, or has room to finish.
            }
        }
    }

    private Analysis(Function program, Object function, Facts facts, Bodies bodies) {
        graph = new Graph(bodies.unread);
        heap = new Heap(graph, facts);
        constraints = new Constraints(graph, heap, bodies);
        entry = constraints.instantiate(program, null);
        entry.generated = true;
        input = heap.place(Place.Kind.SITE, double[].class);
        graph.add(entry.node(program.params().get(0)), heap.external(Path.FUNCTION, Object.class));
        graph.add(entry.node(program.params().get(1)), input);
        Node source = heap.contents(input).node;
        Guard latest;
        try {
            do {
                graph.solve();
                latest = heap.guard(
                        union(effects -> effects.reads, effects -> effects.writes), union(effects -> effects.writes));
            } while (heap.learn(latest, function));
            heap.publish();
        } catch (Unread.Crowded crowded) {
            Graph.spread(Node.Mark.VARIED, List.of(source));
            bodies.unread.closeHeavyOnes(constraints.instances);
            throw crowded;
        }
        guard = latest.requiring(bodies.versions());

        constraints.outputs.add(entry.node(program.body().yields().get(0)));
        Graph.spread(Node.Mark.VARIED, List.of(source));
        Graph.spread(Node.Mark.USEFUL, constraints.outputs);
        heap.cells.forEach(cell -> {
            activeCells.set(cell.id, cell.isActive());
            externalCells.set(cell.id, cell.external);
        });
        BitSet lasting = union(effects -> effects.writes);
        heap.addAliases(lasting);
        lasting.and(externalCells);
        // Once a monitor is released, other threads may write whatever this one does.
        constraints.locks.forEach(lock -> lock.writes.or(lasting));
        findStaleCells(lasting);
        Summaries.compute(constraints.instances, heap);
        ShadowLayout.decide(constraints.instances, heap, this);
        new Verdicts(constraints.instances, heap, activeCells).decide();
    }

    @SafeVarargs
    private BitSet union(java.util.function.Function<Effects, BitSet>... sets) {
        BitSet all = new BitSet();
        for (java.util.function.Function<Effects, BitSet> set : sets) {
            constraints.instances.forEach(in -> in.effects.values().forEach(effects -> all.or(set.apply(effects))));
        }
        return all;
    }

    /** A cache is a lasting cell whose refresh depends on what an earlier evaluation left behind. */
    private void findStaleCells(BitSet lasting) {
        BitSet remembered = (BitSet) lasting.clone();
        remembered.or(heap.published);
        Graph.spread(
                Node.Mark.REMEMBERED,
                remembered.stream().mapToObj(id -> heap.cells.get(id).node).toList());
        Graph.spread(
                Node.Mark.DECIDED_BY_MEMORY,
                constraints.conditions.stream()
                        .filter(node -> node.is(Node.Mark.REMEMBERED))
                        .toList());
        for (Cell cell : heap.cells) {
            staleCells.set(cell.id, cell.external && cell.isActive() && cell.node.is(Node.Mark.DECIDED_BY_MEMORY));
        }
        Graph.spread(
                Node.Mark.CACHED,
                staleCells.stream().mapToObj(id -> heap.cells.get(id).node).toList());
    }

    public Instance entry() {
        return entry;
    }

    public Guard guard() {
        return guard;
    }

    /** The cells whose numbers carry a derivative. */
    public BitSet activeCells() {
        return activeCells;
    }

    public Memory memoryOf(Instance in, Op op) {
        return Summaries.of(in.effectsOf(op));
    }

    /** Whether the operation may read a number that an earlier evaluation computed from its own inputs. */
    public boolean mayReadStale(Instance in, Op op) {
        return in.effectsOf(op).reads.intersects(staleCells);
    }

    public boolean hasStaleCells() {
        return !staleCells.isEmpty();
    }

    public CacheHolders cacheHolders() {
        return heap.holdersOf(staleCells);
    }

    public boolean shouldInline(Target target) {
        return target.instance().isWorthInlining();
    }

    /** Whether no call that generated code would run unchanged can lose a derivative. */
    public boolean isReadyToDifferentiate() {
        return constraints.instances.stream()
                .filter(in -> in.generated)
                .flatMap(in -> in.effects.values().stream())
                .allMatch(at -> at.unreachable
                        || (at.refusal == null
                                && at.targets.values().stream()
                                        .allMatch(target ->
                                                target.instance().generated || !target.instance().mustTransform)));
    }

    /** Whether an evaluation leaves no trace, so that it may be run again. */
    public boolean isFreeOfEffects() {
        return !entry.writes.intersects(externalCells);
    }

    /** Whether generated code calls itself, and would do the same again on a thread with a larger stack. */
    public boolean mayRecurseElsewhere() {
        return isFreeOfEffects()
                && constraints.locks.isEmpty()
                && heap.places.stream().noneMatch(place -> ThreadLocal.class.isAssignableFrom(place.type))
                && constraints.instances.stream()
                        .anyMatch(in -> in.generated && in.callers.stream().anyMatch(call -> call.isWithin(in)));
    }

    /** Whether x must be copied: the function may write to it, under its own name or another, or look it up. */
    public boolean needsOwnInput() {
        return input.lookedUp
                || entry.writes.get(heap.contents(input).id)
                || entry.writes.stream()
                        .mapToObj(heap.cells::get)
                        .anyMatch(cell -> cell.external && cell.floating && cell.key == Cell.Part.CONTENTS);
    }

    public boolean looksUpInput() {
        return input.lookedUp;
    }
}
