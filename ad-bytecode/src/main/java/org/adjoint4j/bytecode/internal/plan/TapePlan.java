package org.adjoint4j.bytecode.internal.plan;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Linear;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Rewriter;
import org.adjoint4j.bytecode.internal.ir.TapeBlock;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.linearize.Activity;
import org.adjoint4j.bytecode.internal.pass.Pass;
import org.adjoint4j.bytecode.internal.pass.PassManager;
import org.jspecify.annotations.Nullable;

/** For one function: what is fused, what is reversed from snapshots, and what each region keeps on the tape. */
public final class TapePlan {
    /** Each level looks at all within it, so the depth is bounded to keep planning linear. */
    private static final int MAX_FUSION_DEPTH = 16;

    /** A slice is tried against each loop around it. Four serve a grid in three dimensions and time. */
    private static final int MAX_NEST = 4;

    public final Activity activity;
    public final Strategy strategy;
    final Seeds seeds;

    public final Map<Op, List<Seed>> fused = new HashMap<>();
    public final Map<Op, CheckpointPlan> checkpoints = new HashMap<>();
    /** See {@link Increments}. */
    public final Map<Op, Linear.Term> increments = new HashMap<>();
    /** The positions of the parameters that the reverse half needs again. */
    public final BitSet neededParams = new BitSet();

    /** The reads of array elements that cost tape in each round of their loop. */
    final Set<Op> keptReads = new HashSet<>();

    private final Map<Region, Layout> layouts = new HashMap<>();
    private final Map<Op, List<Slice.Kept>> slices = new HashMap<>();
    private final Set<Value> passedOn;
    private final Fusion fusion;
    private final Planning planning;
    private int failedCheckpoints;
    private int jointDepth;

    /** The FORs that are being planned and stand directly within each other, from the innermost. */
    private List<Ops.CountedLoop> nest = List.of();

    /** {@code writtenAfter} is what may change before the reverse half runs, or null if the adjoint follows at once. */
    public TapePlan(Function function, @Nullable BitSet writtenAfter, Planning planning) {
        this.activity = Activity.ofAdjoints(function);
        this.seeds = new Seeds(function, activity);
        this.fusion = new Fusion(activity, seeds, planning);
        this.planning = planning;
        this.strategy = planning.strategy();
        this.passedOn = function.passedOn(op -> true);
        if (writtenAfter == null) {
            joint(function.body());
        } else {
            split(function.body(), null, writtenAfter)
                    .keySet()
                    .forEach(param -> neededParams.set(function.params().indexOf(param)));
        }
    }

    public boolean isOn(Pass pass) {
        return planning.passes().isOn(pass);
    }

    /** Whether this makes a shadow that only accesses use. The reverse sweep can make it itself, when it needs it. */
    boolean makesLateShadow(Op op) {
        return op.allocatesLanes()
                && !strategy.tangents()
                && isOn(Pass.LATE_SHADOWS)
                && !passedOn.contains(op.result());
    }

    /** Whether the adjoint of a loop takes its rounds in their original order. */
    public boolean runsForwards(Ops.CountedLoop loop) {
        return planning.passes().admits(Pass.FORWARD_ORDER, loop, () -> ForwardOrder.require(loop, this));
    }

    public Layout layoutOf(Region region) {
        return layouts.getOrDefault(region, Layout.EMPTY);
    }

    public List<Slice.Kept> slicesAfter(Op loop) {
        return slices.getOrDefault(loop, List.of());
    }

    /** The shadows that a fused loop assumes to be free of adjoints after each round. */
    public List<Value> scratchOf(Op loop) {
        return fusion.scratchOf(loop);
    }

    /** Plans a region whose reverse follows it at once, so that all its own values are still at hand. */
    private void joint(Region region) {
        if (!region.throwsAlways()) {
            if (++jointDepth <= MAX_FUSION_DEPTH) {
                fused.putAll(fusion.in(region));
            }
            List<Ops.CountedLoop> around = nest;
            nest = List.of();
            needsOf(region, new BitSet());
            nest = around;
            jointDepth--;
        }
    }

    /** Plans a region whose reverse runs later, and returns what that needs from outside it. */
    private Map<Value, Op> split(Region region, @Nullable Op owner, BitSet writtenAfter) {
        if (region.throwsAlways()) {
            return Map.of();
        }
        List<Ops.CountedLoop> around = nest;
        List<Ops.CountedLoop> outer = around.subList(0, Math.min(around.size(), MAX_NEST - 1));
        nest = owner instanceof Ops.CountedLoop loop ? Rewriter.join(List.of(loop), outer) : List.of();
        PassManager.Finding<List<Slice>> finding = () -> Slice.of(nest, strategy.speculative());
        List<Slice> found = nest.isEmpty() ? null : planning.passes().attempt(Pass.SLICES, nest.get(0), finding);
        List<Slice> candidates = found == null ? List.of() : found;

        BitSet lost = (BitSet) writtenAfter.clone();
        lost.andNot(planning.undone());
        StoreOrRecompute choice =
                new StoreOrRecompute(region, owner, lost, needsOf(region, writtenAfter), candidates, this);
        nest = around;
        for (Slice slice : candidates) {
            Op needer = choice.keptSlices.get(slice);
            if (needer != null) {
                Value element = slice.reads().first().result();
                TapeBlock block = planning.addBlock(double.class, List.of(entry(element, needer, choice)));
                slices.computeIfAbsent(slice.home(), none -> new ArrayList<>()).add(new Slice.Kept(slice, block));
            }
        }
        choice.keptSlices.keySet().stream()
                .filter(slice -> slice.nest().size() == 1)
                .forEach(slice -> keptReads.addAll(slice.reads().leads().keySet()));
        Map<Class<?>, List<Value>> byType = new LinkedHashMap<>();
        for (Value value : choice.stored.keySet()) {
            byType.computeIfAbsent(tapeTypeOf(value), none -> new ArrayList<>()).add(value);
            if (Reasons.causeOf(value, choice).definer() instanceof Ops.ElementAccess load
                    && load.result().isFloating()) {
                keptReads.add(load);
            }
        }
        List<Layout.Group> groups = new ArrayList<>();
        byType.forEach((type, values) -> {
            List<TapeBlock.Entry> entries = new ArrayList<>();
            values.forEach(
                    value -> entries.add(entry(value, Objects.requireNonNull(choice.stored.get(value)), choice)));
            boolean whole = owner instanceof Ops.CountedLoop && !pushesWithin(region, type);
            groups.add(new Layout.Group(planning.addBlock(type, entries), values, whole));
        });
        layouts.put(region, new Layout(groups, choice.slicedReads, choice.recomputed));
        return choice.outer;
    }

    private TapeBlock.Entry entry(Value value, Op needer, StoreOrRecompute choice) {
        return new TapeBlock.Entry(needer.location(), Reasons.of(value, needer, choice, failedCheckpoints > 0));
    }

    private static Class<?> tapeTypeOf(Value value) {
        return value.isReference() ? Object.class : value.isFloating() ? double.class : value.type();
    }

    /** Whether anything nested in the region uses the stack of a type, or of any type if that is null. */
    boolean pushesWithin(Region region, @Nullable Class<?> type) {
        return region.contains(op -> op instanceof Ops.Invoke
                || checkpoints.containsKey(op)
                || (slices.containsKey(op) && (type == null || type == double.class))
                || op.regions().stream()
                        .flatMap(inner -> layoutOf(inner).stored().stream())
                        .anyMatch(group -> type == null || group.block().type() == type));
    }

    private Map<Value, Op> needsOf(Region region, BitSet writtenAfter) {
        increments.putAll(isOn(Pass.INCREMENTS) ? Increments.in(region) : Map.of());
        Map<Value, Op> needs = new LinkedHashMap<>();
        BitSet later = (BitSet) writtenAfter.clone();
        for (int i = region.ops().size() - 1; i >= 0; i--) {
            Op op = region.ops().get(i);
            if (fused.containsKey(op)) {
                op.regions().forEach(this::joint);
            } else if (activity.isReversed(op)) {
                ownNeeds(op).forEach(value -> needs.put(value, op));
                nestedNeeds(op, later).forEach(needs::putIfAbsent);
            }
            later.or(op.writes());
        }
        return needs;
    }

    private Map<Value, Op> nestedNeeds(Op op, BitSet later) {
        Map<Value, Op> needs = new LinkedHashMap<>();
        CheckpointPlan checkpoint = op instanceof Ops.Loop loop ? CheckpointPlan.of(loop, later, planning) : null;
        if (checkpoint != null) {
            checkpoints.put(op, checkpoint);
            op.regions().forEach(this::joint);
            op.freeValues().forEach(value -> needs.put(value, op));
            return needs;
        }
        int failed = CheckpointPlan.isAskedFor(op) ? 1 : 0;
        failedCheckpoints += failed;
        for (Region inner : op.regions()) {
            BitSet after = (BitSet) later.clone();
            after.or(op.isLoop() ? op.writes() : op.memory().writes());
            needs.putAll(split(inner, op, after));
        }
        failedCheckpoints -= failed;
        slicesAfter(op).forEach(kept -> kept.slice().bounds().forEach(bound -> needs.putIfAbsent(bound, op)));
        return needs;
    }

    /** The values that the reverse of an operation reads, that of its regions aside. */
    private List<Value> ownNeeds(Op op) {
        return switch (op.role()) {
            case ARITHMETIC -> {
                List<Value> needs = new ArrayList<>();
                for (Linear.Term term : Linear.termsOf(op)) {
                    if (activity.isActive(term.operand())) {
                        needs.addAll(List.of(term.coefficient(), term.condition()));
                    }
                }
                yield needs;
            }
            case ACCESS -> op.is(Op.Flag.UNDO) ? op.args() : isIdle(op) ? List.of() : ((Ops.HeapAccess) op).inShadow();
            case COPY -> ((Ops.Copy) op).betweenShadows();
            case OUTPUT -> List.of(((Ops.Output) op).shadow());
            case INVOKE ->
                Function.pick(
                        op.args(), planning.calleeNeeds().getOrDefault(((Ops.Invoke) op).function(), new BitSet()));
            case BRANCH -> List.of(((Ops.Branch) op).condition());
            case LOOP -> op instanceof Ops.CountedLoop loop ? loop.bounds() : List.of(RoundCounting.roundsOf(op));
            case PASSIVE, SHADOW, ROOM, TAPE -> throw new IllegalStateException(op.code() + " has no reverse");
        };
    }

    /** Whether a store only adds something passive, and so needs no reverse. */
    public boolean isIdle(Op store) {
        Linear.Term increment = increments.get(store);
        return increment != null && !activity.isActive(increment.operand());
    }
}
