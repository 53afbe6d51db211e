package org.adjoint4j.bytecode.internal.tune;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Lanes;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Relation;
import org.adjoint4j.bytecode.internal.ir.Rewriter;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.loops.Dependence;
import org.adjoint4j.bytecode.internal.loops.LoopFacts;
import org.adjoint4j.bytecode.internal.pass.Obstacle;
import org.adjoint4j.bytecode.internal.pass.Pass;
import org.adjoint4j.bytecode.internal.pass.PassManager;

/**
 * Turns the scatter of a stencil's adjoint into a gather. Where each round adds to several neighbouring elements of a
 * shadow, the sums slide along in registers, and each element is touched once, when no later round adds to it.
 */
public final class Stencils extends Rewriter {
    /** The most sums in flight, which is about the registers to spare. */
    private static final int MAX_PENDING = 8;

    /** The body may be written twice, and each addition is tested against each read. A longer one has no register to spare. */
    private static final int MAX_SIZE = 400;

    /** Additions that slide along together, and the other shadows that must not be theirs under another name. */
    private record Window(LoopFacts.Group additions, Set<Value> rivals) {
        Value shadow() {
            return additions.first().holder();
        }
    }

    private final Lanes lanes;
    private final PassManager passes;
    private final Set<Op> gathered = new HashSet<>();

    public Stencils(Builder builder, Lanes lanes, PassManager passes) {
        super(builder);
        this.lanes = lanes;
        this.passes = passes;
    }

    @Override
    protected void visit(Op op) {
        List<Window> windows =
                op instanceof Ops.CountedLoop loop ? passes.attempt(Pass.STENCILS, op, () -> windowsOf(loop)) : null;
        if (windows == null) {
            if (!gathered.contains(op)) {
                super.visit(op);
            }
            return;
        }
        Value apart = Value.of(1);
        for (Window window : windows) {
            for (Value other : window.rivals()) {
                if (other.definedBy(Opcode.NEW_ARRAY) == null || window.shadow().definedBy(Opcode.NEW_ARRAY) == null) {
                    apart = builder.select(
                            apart, builder.test(Relation.NE, map(other), map(window.shadow())), Value.of(0));
                }
            }
        }
        Supplier<List<Value>> slid = () -> slide((Ops.CountedLoop) op, windows);
        bind(op.results(), apart.is(1) ? slid.get() : builder.choose(apart, slid, () -> copy(op)));
    }

    private List<Window> windowsOf(Ops.CountedLoop loop) throws Obstacle {
        Obstacle.unless(loop.body().contains(Opcode.ADJOINT_ADD), "it adds to no shadow");
        Obstacle.unless(!loop.is(Op.Flag.SHORT), "it makes few rounds");
        Obstacle.unless(loop.body().isStraight(), "it holds a branch or a loop");
        Obstacle.unless(loop.body().size() <= MAX_SIZE, "it is too large");
        boolean calls = loop.body().contains(op -> op instanceof Ops.Invoke || op instanceof Ops.RuntimeCall);
        Obstacle.unless(!calls, "it makes a call that may use a shadow");
        LoopFacts facts = new LoopFacts(loop);
        List<Window> windows = new ArrayList<>();
        long pending = 0;
        for (LoopFacts.Group additions : facts.groups(
                access -> access.code() == Opcode.ADJOINT_ADD && facts.isInvariant(access.holder()), loop.step())) {
            if (additions.leads().size() > 1 && pending + additions.span() <= MAX_PENDING) {
                pending += additions.span();
                windows.add(new Window(additions, rivalsOf(additions, facts)));
            }
        }
        Obstacle.unless(!windows.isEmpty(), "no two of its additions reach one element within a few rounds");
        windows.removeIf(window ->
                window.rivals().stream().anyMatch(other -> other.equals(window.shadow()) || !facts.isInvariant(other)));
        Obstacle.unless(!windows.isEmpty(), "it reads the shadow that it adds to");
        return windows;
    }

    /** An addition may wait as long as nothing reads or clears its element. These are the shadows in which the loop may. */
    private Set<Value> rivalsOf(LoopFacts.Group additions, LoopFacts facts) {
        Set<Value> shadows = new LinkedHashSet<>();
        for (Op op : facts.ops()) {
            if (op instanceof Ops.ShadowAccess other
                    && op.code() != Opcode.ADJOINT_ADD
                    && !additions.index().isInOtherLane(facts.affine(other.index()), lanes)
                    && additions.leads().keySet().stream()
                            .anyMatch(addition -> facts.dependence(addition, other) != Dependence.NEVER)) {
                shadows.add(other.holder());
            }
        }
        return shadows;
    }

    private List<Value> slide(Ops.CountedLoop loop, List<Window> windows) {
        List<Value> zeros = new ArrayList<>();
        for (Window window : windows) {
            zeros.addAll(Collections.nCopies(window.additions().span(), Value.of(0.0)));
            gathered.addAll(window.additions().leads().keySet());
        }
        Iterator<Value> pending = extend(loop, zeros, Op.typesOf(zeros), carried -> {
                    visitAll(loop.body());
                    Iterator<Value> inFlight = carried.iterator();
                    List<Value> next = new ArrayList<>();
                    windows.forEach(window -> next.addAll(advance(window, map(loop.counter()), inFlight)));
                    return next;
                })
                .iterator();
        gathered.clear();
        Region flush = builder.region(() -> {
            for (Window window : windows) {
                for (int round = 0; round < window.additions().span(); round++) {
                    add(window, builder.add(map(loop.end()), round * loop.step()), pending.next());
                }
            }
            return List.of();
        });
        builder.branch(builder.test(Relation.NE, map(loop.start()), map(loop.end())), flush, new Region());
        return map(loop.results());
    }

    /** Adds this round's terms to the sums in flight, stores the finished one, and returns the others. */
    private List<Value> advance(Window window, Value counter, Iterator<Value> inFlight) {
        Map<Integer, Value> sums = new TreeMap<>();
        while (sums.size() < window.additions().span()) {
            sums.put(sums.size(), inFlight.next());
        }
        Map<Ops.MemoryAccess, Integer> leads = window.additions().leads();
        leads.forEach((addition, lead) -> sums.merge(lead, map(addition.stored()), builder::add));
        add(window, counter, Objects.requireNonNull(sums.remove(0)));
        return List.copyOf(sums.values());
    }

    private void add(Window window, Value count, Value sum) {
        Value index = window.additions().index().at(count, builder, this::map);
        builder.effect(Op.Spec.of(Opcode.ADJOINT_ADD), map(window.shadow()), index, sum);
    }
}
