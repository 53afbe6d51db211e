package org.adjoint4j.bytecode.internal.analyse;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.BaseStream;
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
                if (at.refusal != null) {
                    need(in);
                } else if (at.writes.intersects(activeCells)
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
        requireMakers();
        keepPlainLambdas();
        instances.forEach(in -> in.effects.values().forEach(this::refuseUntransformable));
        deferDoubtfulRefusals();
    }

    private void deferDoubtfulRefusals() {
        List<Effects> refused = instances.stream()
                .flatMap(in -> in.effects.values().stream())
                .filter(at -> at.refusal != null && !at.unreachable)
                .toList();
        if (refused.stream().anyMatch(at -> at.taintsMuch)) {
            refused.forEach(at -> at.deferred = !at.taintsMuch);
        }
    }

    private @Nullable Refusal refusalOf(Effects at) {
        for (Effects.Crossing crossing : at.crossings) {
            if (crossing.through().isActive()) {
                at.lasts = crossing.through().is(Node.Mark.CACHED);
                return crossing.refusal();
            }
        }
        if (hasNoKnownReceiver(at) && at.op.args().stream().anyMatch(arg -> holdsVaried(at.instance.node(arg)))) {
            return LibraryCalls.refusalOf(at.callee(), LibraryCalls.unknownReceiver());
        }
        if (at.clobbers.intersects(activeCells)) {
            Refusal general = at.crossings.get(0).refusal();
            return new Refusal(general.what(), "it may overwrite values that depend on the inputs", general.fix());
        }
        return null;
    }

    /** Such a call never runs, unless the JDK has made its receiver, as a service loader does. */
    private static boolean hasNoKnownReceiver(Effects at) {
        if (at.op.code() != Opcode.CALL) {
            return false;
        }
        Callee callee = at.callee();
        return callee.kind() == Callee.Kind.VIRTUAL
                && at.targets.isEmpty()
                && !at.opaque
                && callee.excluded().isEmpty()
                && at.instance.node(at.op.arg(0)).places.stream()
                        .anyMatch(place -> (place.kind == Place.Kind.LIBRARY || place.kind == Place.Kind.PLANTED)
                                && place.mayBe(callee.owner()))
                && !Models.skipsModels(callee);
    }

    static boolean holdsVaried(Node node) {
        return node.is(Node.Mark.VARIED)
                || node.places.stream()
                        .flatMap(place -> place.cells.values().stream())
                        .anyMatch(cell -> cell.node.is(Node.Mark.VARIED));
    }

    private static void require(Instance start) {
        markCallers(start, in -> in.mustTransform, in -> in.mustTransform = true);
    }

    private static void need(Instance start) {
        require(start);
        markCallers(start, in -> in.isNeeded, in -> in.isNeeded = true);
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
     * The analysis takes every stream to be a model, and every lambda to be of the class that generated code makes.
     * That holds only where the code that makes them is transformed too.
     */
    private void requireMakers() {
        Set<Instance> done = new HashSet<>();
        for (int before = -1; before != done.size(); ) {
            before = done.size();
            for (Instance in : instances) {
                if (in.mustTransform && done.add(in)) {
                    makersOfStandIns(in).forEach(Verdicts::need);
                    if (in.kind == Bodies.Kind.STREAM) {
                        inlineStages(in);
                    }
                }
            }
        }
    }

    private static List<Instance> makersOfStandIns(Instance in) {
        List<Instance> makers = new ArrayList<>();
        if (in.kind == Bodies.Kind.STREAM || in.kind == Bodies.Kind.LAMBDA) {
            for (Place place : in.receivers()) {
                if (place.allocator != null && (place.type.isHidden() || Models.isOfStreams(place.type))) {
                    makers.add(place.allocator.instance);
                }
            }
        }
        return makers;
    }

    /** A pipeline turns into a loop only if nothing of it is left as a call. */
    private static void inlineStages(Instance stage) {
        for (Effects at : stage.effects.values()) {
            for (Target target : at.targets.values()) {
                Instance callee = target.instance();
                if (callee.kind == Bodies.Kind.STREAM) {
                    require(callee);
                } else if (callee.kind != Bodies.Kind.USER && !callee.handlesShadows) {
                    callee.handlesShadows = true;
                    inlineStages(callee);
                }
            }
        }
    }

    /** A passive lambda is not inlined if the JVM may have made it. */
    private void keepPlainLambdas() {
        for (boolean changed = true; changed; ) {
            changed = false;
            for (Instance in : instances) {
                if (in.inlinable
                        && !in.mustTransform
                        && !makersOfStandIns(in).stream().allMatch(Verdicts::isAlwaysTransformed)) {
                    in.inlinable = false;
                    changed = true;
                }
            }
        }
    }

    private static boolean isAlwaysTransformed(Instance start) {
        Instance in = start;
        while (!in.generated && !in.mustTransform) {
            if (in.callers.size() != 1
                    || !in.isWorthInlining()
                    || in.callers.get(0).callbacks.containsValue(in)) {
                return false;
            }
            in = in.callers.get(0).instance;
        }
        return true;
    }

    /** A comparator may share a method with active code, and so seem active, though nothing comes of it. */
    private boolean losesDerivative(Instance callback) {
        return callback.isNeeded
                || callback.writes.intersects(activeCells)
                || callback.function.body().yields().stream().anyMatch(callback::isActive);
    }

    private void refuseUntransformable(Effects at) {
        if (at.refusal != null || at.op.code() != Opcode.CALL) {
            return;
        }
        String call = "the call to " + at.callee();
        if (at.callbacks.values().stream().anyMatch(this::losesDerivative)) {
            at.refusal = new Refusal(
                    call,
                    "it calls back into code that computes with values that depend on the inputs",
                    "call that code directly, from a loop in this thread; or " + LibraryCalls.WAYS_OUT);
        } else if (at.targets.values().stream()
                .anyMatch(target -> target.instance().mustTransform && !target.instance().inlinable)) {
            at.refusal = new Refusal(
                    call,
                    "its class extends one of the JDK's, and its constructor uses a value that depends on the inputs",
                    "set the field after construction, or keep the value in an object of a class of your own");
        } else if (at.instance.kind != Bodies.Kind.STREAM
                && BaseStream.class.isAssignableFrom(at.callee().owner())
                && at.callee().name().matches("iterator|spliterator")
                && at.callees().stream()
                        .anyMatch(callee -> callee.mustTransform && callee.kind == Bodies.Kind.STREAM)) {
            at.refusal = new Refusal(
                    call,
                    "it takes values that depend on the inputs out of a stream one at a time",
                    "collect them first, with toArray() or toList()");
        }
    }
}
