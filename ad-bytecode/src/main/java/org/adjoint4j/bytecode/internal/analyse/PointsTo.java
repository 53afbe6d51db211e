package org.adjoint4j.bytecode.internal.analyse;

import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Op;

/**
 * The first phase: the call graph, what each value may point to and depend on, and the cells that each operation
 * touches. They are found together, since each decides the others. Only this phase changes what it lists.
 */
final class PointsTo {
    final Context entry;
    final Place input;
    final Guard guard;
    final List<Context> contexts;
    final List<Effects> operations;
    final List<Place> places;
    final List<Cell> cells;
    final List<HeapWalk.Link> links;
    final List<Node> inputs;
    final List<Node> outputs;
    final List<Node> conditions;

    /** The cells in which an earlier evaluation may have left something. */
    final List<Node> lasting;

    PointsTo(Function program, Object function, Facts facts, Bodies bodies) {
        Graph graph = new Graph(bodies.unread);
        Heap heap = new Heap(graph, facts);
        Constraints constraints = new Constraints(graph, heap, bodies);
        entry = constraints.instantiate(program, Bodies.Author.USER, null);
        entry.generated = true;
        constraints.outputs.add(entry.node(entry.yields().get(0)));
        input = heap.place(Place.From.SITE, double[].class);
        graph.add(entry.param(0), heap.external(Path.FUNCTION, Object.class));
        graph.add(entry.param(1), input);
        inputs = List.of(heap.contents(input).node);
        Guard latest;
        BitSet left;
        try {
            // The live heap says which classes a call meets, and their code leads to more of the heap.
            do {
                graph.solve();
                latest = heap.guard(constraints.operations, bodies.versions());
            } while (heap.learn(latest, function));
            left = heap.publish();
        } catch (Unread.Crowded crowded) {
            bodies.unread.closeHeavyOnes(constraints.contexts, Graph.reach(inputs, node -> node.flowsTo));
            throw crowded;
        }
        guard = latest;
        contexts = List.copyOf(constraints.contexts);
        operations = List.copyOf(constraints.operations);
        places = List.copyOf(heap.places);
        cells = List.copyOf(heap.cells);
        links = List.copyOf(heap.links);
        outputs = List.copyOf(constraints.outputs);
        conditions = List.copyOf(constraints.conditions);
        left.or(completeEffects(heap));
        lasting = nodesOf(left);
    }

    /** Adds aliases and other threads to what each operation touches, and returns the external cells written. */
    private BitSet completeEffects(Heap heap) {
        BitSet written = new BitSet();
        for (Effects at : operations) {
            heap.addAliases(at.reads);
            heap.addAliases(at.writes);
            written.or(at.writes);
        }
        written.and(cellsWhere(cell -> cell.external));
        for (Effects at : operations) {
            if (at.op.is(Op.Flag.LOCKED)) {
                // Once a monitor is released, other threads may write whatever this one does.
                at.writes.or(written);
                heap.addAliases(at.writes);
            }
        }
        return written;
    }

    BitSet cellsWhere(Predicate<Cell> test) {
        BitSet found = new BitSet();
        cells.forEach(cell -> found.set(cell.id, test.test(cell)));
        return found;
    }

    List<Node> nodesOf(BitSet cellIds) {
        return cells.stream()
                .filter(cell -> cellIds.get(cell.id))
                .map(cell -> cell.node)
                .toList();
    }
}
