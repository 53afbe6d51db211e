package org.adjoint4j.bytecode.internal.analyse;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Refusal;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.link.Callee;
import org.adjoint4j.bytecode.internal.model.Models;
import org.jspecify.annotations.Nullable;

/** Decides which functions must be transformed, and which operations must be refused. */
final class Verdicts {
    private final List<Instance> instances;
    private final Heap heap;
    private final BitSet activeCells;

    Verdicts(List<Instance> instances, Heap heap, BitSet activeCells) {
        this.instances = instances;
        this.heap = heap;
        this.activeCells = activeCells;
    }

    void decide() {
        BitSet holdingShadowed = new BitSet();
        for (Place place : heap.places) {
            if (place.leadsToActive && place.type.isArray()) {
                holdingShadowed.set(heap.contents(place).id);
            }
        }
        for (Instance in : instances) {
            for (Effects at : in.effects.values()) {
                at.refusal = refusalOf(at);
                if (at.refusal != null
                        || at.writes.intersects(activeCells)
                        || at.op.results().stream().anyMatch(in::isActive)) {
                    require(in);
                }
                if (at.writes.intersects(holdingShadowed)
                        || at.allocated.stream().anyMatch(place -> place.leadsToActive)) {
                    prefer(in);
                }
            }
            for (Value result : in.function.body().yields()) {
                if (in.isActive(result)) {
                    require(in);
                } else if (in.node(result).places.stream().anyMatch(place -> place.leadsToActive)) {
                    prefer(in);
                }
            }
        }
        requireModels();
        instances.forEach(in -> in.effects.values().forEach(this::refuseUntransformable));
    }

    private @Nullable Refusal refusalOf(Effects at) {
        for (Effects.Crossing crossing : at.crossings) {
            if (crossing.through().isActive()) {
                if (lastsToNextCall(crossing.through())) {
                    // The next evaluation may use what this operation left, without reaching it again.
                    throw crossing.refusal().exception(at.location());
                }
                return crossing.refusal();
            }
        }
        if (at.clobbers.intersects(activeCells)) {
            Refusal general = at.crossings.get(0).refusal();
            return new Refusal(general.what(), "it may overwrite values that depend on the inputs", general.fix());
        }
        return null;
    }

    private boolean lastsToNextCall(Node through) {
        Set<Node> downstream = Graph.downstream(through);
        return heap.cells.stream()
                .anyMatch(cell -> cell.external
                        && cell != heap.world
                        && cell.node.isActive()
                        && cell.node.is(Node.Mark.DECIDED_BY_MEMORY)
                        && downstream.contains(cell.node));
    }

    private static void require(Instance start) {
        markCallers(start, in -> in.mustTransform, in -> in.mustTransform = true);
    }

    private static void prefer(Instance start) {
        markCallers(start, in -> in.handlesShadows, in -> in.handlesShadows = true);
    }

    private static void markCallers(Instance start, Predicate<Instance> marked, Consumer<Instance> mark) {
        Deque<Instance> open = new ArrayDeque<>(List.of(start));
        while (!open.isEmpty()) {
            Instance in = open.pop();
            if (!marked.test(in)) {
                mark.accept(in);
                in.callers.forEach(call -> open.push(call.instance));
            }
        }
    }

    /**
     * The analysis takes every stream to be a model. That holds only where the code that makes it is transformed, so
     * a pipeline with one transformed stage is transformed whole.
     */
    private void requireModels() {
        for (boolean changed = true; changed; ) {
            changed = false;
            for (Instance in : instances) {
                if (in.mustTransform && in.isModel) {
                    for (Effects at : in.effects.values()) {
                        for (Instance callee : at.callees()) {
                            changed |= callee.isModel && !callee.handlesShadows;
                            callee.handlesShadows |= callee.isModel;
                        }
                    }
                }
                if (!in.mustTransform && !(in.handlesShadows && in.isModel)) {
                    continue;
                }
                for (Value param : in.function.params()) {
                    for (Place place : in.node(param).places) {
                        if (Models.isModel(place.type)
                                && place.allocator != null
                                && !place.allocator.instance.mustTransform) {
                            require(place.allocator.instance);
                            changed = true;
                        }
                    }
                }
            }
        }
    }

    private void refuseUntransformable(Effects at) {
        if (at.refusal != null || at.op.code() != Opcode.CALL) {
            return;
        }
        String call = "the call to " + at.op.attribute(Callee.class);
        if (at.callbacks.values().stream().anyMatch(callback -> callback.mustTransform)) {
            at.refusal = new Refusal(
                    call,
                    "it calls back into code that computes with values that depend on the inputs",
                    "call that code directly, from a loop in this thread; or " + Library.WAYS_OUT);
        } else if (at.targets.values().stream()
                .anyMatch(target -> target.instance().mustTransform && !target.instance().inlinable)) {
            at.refusal = new Refusal(
                    call,
                    "its class extends one of the JDK's, and its constructor uses a value that depends on the inputs",
                    "set the field after construction, or keep the value in an object of a class of your own");
        }
    }
}
