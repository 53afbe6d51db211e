package org.adjoint4j.bytecode.internal.differentiate;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Op.Flag;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.TapeBlock;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.jspecify.annotations.Nullable;

/** For one function: what is fused, what is replayed from snapshots, and what each region keeps on the tape. */
final class TapePlan {
    /** Each level looks at all within it, so the depth is bounded to keep planning linear. */
    private static final int MAX_FUSION_DEPTH = 16;

    private static final int MAX_NEST = 4;

    final Activity activity;
    final Seeds seeds;
    final Strategy strategy;
    final Map<Op, List<Seed>> fused = new HashMap<>();
    final Map<Op, Replay> replays = new HashMap<>();
    /** For a store that adds to what was there, the addition. The adjoint in memory then stays as it is. */
    final Map<Op, Op> increments = new HashMap<>();
    /** The positions of the parameters that the reverse half needs again. */
    final BitSet neededParams = new BitSet();

    /** The reads of array elements that cost tape in each round of their loop. */
    final Set<Op> keptReads = new HashSet<>();

    private final Map<Region, Layout> layouts = new HashMap<>();
    private final Map<Op, List<Slicing.Kept>> slices = new HashMap<>();
    private final Set<Op> lateShadows;
    private final BitSet undone;
    private final Fusion fusion;
    private final Blocks blocks;
    private final Map<Function, BitSet> calleeNeeds;
    private int failedCheckpoints;
    private int jointDepth;

    /** The FORs that are being planned and stand directly within each other, from the innermost. */
    private List<Op> nest = List.of();

    /** {@code writtenAfter} is what may change before the reverse half runs, or null if the adjoint follows at once. */
    TapePlan(Function function, @Nullable BitSet writtenAfter, Planning planning) {
        this.activity = Activity.ofAdjoints(function);
        this.seeds = new Seeds(activity);
        this.fusion = new Fusion(activity, seeds, planning);
        this.blocks = planning.blocks();
        this.calleeNeeds = planning.calleeNeeds();
        this.strategy = planning.strategy();
        this.undone = planning.undone();
        this.lateShadows = strategy.tangents() ? Set.of() : Shadowed.allocationsForAdjointsAlone(function);
        if (writtenAfter == null) {
            joint(function.body());
        } else {
            split(function.body(), null, writtenAfter)
                    .keySet()
                    .forEach(param -> neededParams.set(function.params().indexOf(param)));
        }
    }

    Layout layoutOf(Region region) {
        return layouts.getOrDefault(region, Layout.EMPTY);
    }

    List<Slicing.Kept> slicesAfter(Op loop) {
        return slices.getOrDefault(loop, List.of());
    }

    /** The shadows that a fused loop assumes to be free of adjoints after each round. */
    List<Value> scratchOf(Op loop) {
        return fusion.scratchOf(loop);
    }

    /** Plans a region whose reverse follows it at once, so that all its own values are still at hand. */
    private void joint(Region region) {
        if (!region.throwsAlways()) {
            if (++jointDepth <= MAX_FUSION_DEPTH) {
                fused.putAll(fusion.in(region));
            }
            List<Op> around = nest;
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
        List<Op> around = nest;
        nest = owner == null || owner.code() != Opcode.FOR
                ? List.of()
                : Stream.concat(Stream.of(owner), around.stream().limit(MAX_NEST - 1))
                        .toList();
        List<Slice> candidates = nest.isEmpty() ? List.of() : Slice.of(nest, strategy.speculative());

        BitSet lost = (BitSet) writtenAfter.clone();
        lost.andNot(undone);
        Recovery recovery = new Recovery(region, owner, lost, needsOf(region, writtenAfter), candidates, lateShadows);
        nest = around;
        for (Slice slice : candidates) {
            Op needer = recovery.keptSlices.get(slice);
            if (needer != null) {
                Value element = slice.offsets().keySet().iterator().next().result();
                TapeBlock block = blocks.add(double.class, List.of(entry(element, needer, recovery)));
                slices.computeIfAbsent(slice.home(), none -> new ArrayList<>()).add(new Slicing.Kept(slice, block));
            }
        }
        recovery.keptSlices.keySet().stream()
                .filter(slice -> slice.nest().size() == 1)
                .forEach(slice -> keptReads.addAll(slice.offsets().keySet()));
        recovery.stored.keySet().stream()
                .map(value -> Reasons.causeOf(value, recovery).definedBy(Opcode.LOAD))
                .filter(load -> load != null && load.result().isFloating())
                .forEach(keptReads::add);
        Map<Class<?>, List<Value>> byType = new LinkedHashMap<>();
        recovery.stored
                .keySet()
                .forEach(value -> byType.computeIfAbsent(tapeTypeOf(value), none -> new ArrayList<>())
                        .add(value));
        List<Layout.Group> groups = new ArrayList<>();
        byType.forEach((type, values) -> {
            List<TapeBlock.Entry> entries = new ArrayList<>();
            for (Value value : values) {
                entries.add(entry(value, Objects.requireNonNull(recovery.stored.get(value)), recovery));
            }
            boolean whole = owner != null && owner.code() == Opcode.FOR && !pushesWithin(region, type);
            groups.add(new Layout.Group(blocks.add(type, entries), values, whole));
        });
        layouts.put(region, new Layout(groups, recovery.slicedReads, recovery.recomputed));
        return recovery.outer;
    }

    private TapeBlock.Entry entry(Value value, Op needer, Recovery recovery) {
        return new TapeBlock.Entry(needer.location(), Reasons.of(value, needer, recovery, failedCheckpoints > 0));
    }

    static Class<?> tapeTypeOf(Value value) {
        return value.isReference() ? Object.class : value.isFloating() ? double.class : value.type();
    }

    /** Whether anything nested in the region uses the stack of a type, or of any type if that is null. */
    boolean pushesWithin(Region region, @Nullable Class<?> type) {
        boolean[] pushes = {false};
        region.walk(op -> pushes[0] |= op.code() == Opcode.INVOKE
                || replays.containsKey(op)
                || (slices.containsKey(op) && (type == null || type == double.class))
                || op.regions().stream()
                        .flatMap(inner -> layoutOf(inner).stored().stream())
                        .anyMatch(group -> type == null || group.block().type() == type));
        return pushes[0];
    }

    private Map<Value, Op> needsOf(Region region, BitSet writtenAfter) {
        findIncrements(region);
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
        Replay replay = Replay.of(op, later, blocks);
        if (replay != null) {
            replays.put(op, replay);
            joint(op.body());
            op.freeValues().forEach(value -> needs.put(value, op));
            return needs;
        }
        int failed = Replay.isAskedFor(op) ? 1 : 0;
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

    private List<Value> ownNeeds(Op op) {
        if (op.is(Flag.UNDO)) {
            return op.args();
        }
        Shadowed access = Shadowed.of(op);
        if (access != null) {
            Op increment = increments.get(op);
            boolean idle = increment != null && !activity.isActive(addend(increment, op));
            return idle ? List.of() : List.of(access.shadow(), access.index());
        }
        return switch (op.code()) {
            case MUL, TIMES ->
                IntStream.range(0, 2)
                        .filter(i -> activity.isActive(op.arg(i)))
                        .mapToObj(i -> op.arg(1 - i))
                        .toList();
            case LINEARIZED ->
                IntStream.range(0, op.args().size() / 2)
                        .filter(i -> activity.isActive(op.arg(2 * i + 1)))
                        .mapToObj(i -> op.arg(2 * i + 2))
                        .toList();
            case SELECT, IF -> List.of(op.arg(0));
            case FOR -> op.args().subList(0, 2);
            case LOOP -> List.of(RoundCounting.roundsOf(op));
            case COPY -> Shadowed.ofCopy(op);
            case OUTPUT -> List.of(op.arg(1));
            case INVOKE ->
                calleeNeeds.getOrDefault(op.attribute(Function.class), new BitSet()).stream()
                        .mapToObj(op::arg)
                        .toList();
            default -> List.of();
        };
    }

    private void findIncrements(Region region) {
        Map<Op, Integer> positions = new HashMap<>();
        Map<Integer, Integer> lastWrite = new HashMap<>();
        for (Op op : region.ops()) {
            if (op.is(Flag.UNDO)) {
                continue;
            }
            positions.put(op, positions.size());
            Shadowed store = Shadowed.of(op);
            Op sum = store == null || store.stored() == null
                    ? null
                    : store.stored().definer();
            if (sum != null && positions.containsKey(sum) && (sum.code() == Opcode.ADD || sum.code() == Opcode.SUB)) {
                Value old = sum.arg(readsSame(sum.arg(0), op) || sum.code() == Opcode.SUB ? 0 : 1);
                Integer read = readsSame(old, op) ? positions.get(old.definer()) : null;
                if (read != null && op.writes().stream().allMatch(cell -> lastWrite.getOrDefault(cell, -1) < read)) {
                    increments.put(op, sum);
                }
            }
            op.writes().stream().forEach(cell -> lastWrite.put(cell, positions.size() - 1));
        }
    }

    private static boolean readsSame(Value value, Op store) {
        Op load = value.definer();
        Shadowed read = load == null ? null : Shadowed.of(load);
        Shadowed written = Objects.requireNonNull(Shadowed.of(store));
        return read != null
                && read.shadow().equals(written.shadow())
                && read.index().equals(written.index());
    }

    /** What an increment adds to, or subtracts from, the value in memory. */
    static Value addend(Op sum, Op store) {
        return readsSame(sum.arg(0), store) ? sum.arg(1) : sum.arg(0);
    }
}
