package org.adjoint4j.bytecode.internal.lift;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Relation;
import org.adjoint4j.bytecode.internal.ir.Types;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.TypeInsnNode;

/**
 * Turns a flow graph into nested IFs and LOOPs in SSA form.
 *
 * <p>A jump emits nothing: it leaves its target pending. A block is emitted in the innermost region that holds all
 * the jumps to it. If other targets are pending there too, as after a break or an early return, a variable says which
 * one control is heading for, and the block goes under a test of it.
 */
final class Structurer {
    /** Past this depth blocks follow each other under tests, so that long chains of exits do not nest. */
    private static final int MAX_NESTING = 48;

    /**
     * Where control may be heading, with the number of edges that lead to each place, and the variables that are live
     * there. No place at all means that this point is never reached.
     */
    record State(Map<Block, Integer> pending, Map<Integer, Value> variables) {
        static State dead() {
            return new State(Map.of(), Map.of());
        }
    }

    /** Emits a block's instructions, and then its jumps through this structurer. */
    interface BlockEmitter {
        State emit(Block block, Map<Integer, Value> variables);
    }

    private record Carried(Block header, int variable) {}

    private final Builder builder;
    private final FlowGraph graph;
    private final BlockEmitter emitter;
    private final Map<Object, Class<?>> loopTypes;
    private final Map<Block, List<Integer>> stacks = new HashMap<>();

    /** Objects that wait for their constructor. They go round the merges, which would hide what they are. */
    private final Map<Block, Map<Integer, Value>> unconstructed = new HashMap<>();

    private final Set<Block> openLoops = new HashSet<>();
    private Predicate<Block> scope = block -> true;
    private int nesting;
    private boolean typesChanged;

    /** {@code loopTypes} holds what earlier attempts have learnt about the types of carried references. */
    Structurer(Builder builder, FlowGraph graph, Map<Object, Class<?>> loopTypes, BlockEmitter emitter) {
        this.builder = builder;
        this.graph = graph;
        this.loopTypes = loopTypes;
        this.emitter = emitter;
    }

    /** Whether a loop carried a wider type than it began with, so that the method must be lifted again. */
    boolean typesChanged() {
        return typesChanged;
    }

    State jump(Block target, Map<Integer, Value> locals, List<Value> operands) {
        Map<Integer, Value> variables = new TreeMap<>(locals);
        List<Integer> stack = new ArrayList<>();
        for (Value operand : operands) {
            stack.add(Variables.operand(stack.size(), operand.type()));
            variables.put(stack.get(stack.size() - 1), operand);
        }
        stacks.put(target, stack);
        variables.forEach((variable, value) -> {
            if (value.constant() instanceof TypeInsnNode && isLive(variable, target)) {
                unconstructed.computeIfAbsent(target, none -> new HashMap<>()).put(variable, value);
            }
        });
        variables.values().removeIf(value -> value.constant() instanceof TypeInsnNode);
        return headingFor(Map.of(target, 1), variables);
    }

    List<Value> operands(Block block, Map<Integer, Value> variables) {
        return stacks.getOrDefault(block, List.of()).stream()
                .map(variable -> Objects.requireNonNull(variables.get(variable)))
                .toList();
    }

    /** Emits every block that belongs in the current region. */
    State proceed(State start) {
        State state = start;
        for (Block next = pick(state); next != null; next = pick(state)) {
            Block block = next;
            State before = state;
            if (before.pending().size() == 1) {
                state = enter(block, before.variables());
            } else {
                Map<Integer, Value> live =
                        headingFor(Map.of(block, 1), before.variables()).variables();
                state = branch(isHeadingFor(block, before), () -> enter(block, live), () -> without(block, before));
            }
        }
        return state;
    }

    State branch(Value condition, Supplier<State> then, Supplier<State> otherwise) {
        Region first = new Region();
        Region second = new Region();
        boolean nest = nesting++ < MAX_NESTING;
        State a = builder.within(first, () -> nest ? proceed(then.get()) : then.get());
        State b = builder.within(second, () -> nest ? proceed(otherwise.get()) : otherwise.get());
        nesting--;
        return merge(Op.Spec.of(Opcode.IF), List.of(condition), first, a, second, b);
    }

    /** Emits the blocks that hold at least {@code monitors} monitors, with {@code monitor} locked. */
    State locked(Value monitor, int monitors, Supplier<State> start) {
        Region inside = new Region();
        State state = inScope(inside, block -> block.monitorsHeld >= monitors, start);
        Op.Spec spec = Op.Spec.of(Opcode.IF, Op.Flag.LOCKED);
        return merge(spec, List.of(Value.of(1), monitor), inside, state, new Region(), State.dead());
    }

    private State inScope(Region region, Predicate<Block> blocks, Supplier<State> start) {
        Predicate<Block> outer = scope;
        scope = blocks;
        State state = builder.within(region, () -> proceed(start.get()));
        scope = outer;
        return state;
    }

    private State merge(Op.Spec spec, List<Value> args, Region first, State a, Region second, State b) {
        Map<Block, Integer> pending = new LinkedHashMap<>(a.pending());
        b.pending().forEach((block, edges) -> pending.merge(block, edges, Integer::sum));
        Builder.Arm<Integer> then = new Builder.Arm<>(first, a.variables());
        Builder.Arm<Integer> otherwise = new Builder.Arm<>(second, b.variables());
        return new State(pending, builder.merge(spec, args, then, otherwise, value -> Value.undefined(value.type())));
    }

    private @Nullable Block pick(State state) {
        Block first = null;
        for (Map.Entry<Block, Integer> entry : state.pending().entrySet()) {
            Block block = entry.getKey();
            boolean ready = entry.getValue() == block.forwardEdges && block != graph.exit;
            boolean earlier = first == null || block.position < first.position;
            if (ready && earlier && !openLoops.contains(block) && scope.test(block)) {
                first = block;
            }
        }
        return first;
    }

    private State enter(Block block, Map<Integer, Value> merged) {
        Map<Integer, Value> variables = new TreeMap<>(merged);
        variables.putAll(unconstructed.getOrDefault(block, Map.of()));
        return block.loop.isEmpty() ? emitter.emit(block, variables) : loop(block, variables);
    }

    private State loop(Block header, Map<Integer, Value> outside) {
        BitSet assigned = new BitSet();
        header.loop.stream().forEach(position -> assigned.or(graph.blocks.get(position).assigned));
        Region body = new Region();
        List<Integer> carried = new ArrayList<>();
        List<Value> initial = new ArrayList<>();
        Map<Integer, Value> inside = new TreeMap<>(outside);
        outside.forEach((variable, value) -> {
            boolean primitive = value.type().isPrimitive();
            if (variable >= 0 ? assigned.get(variable) : variable != Variables.TARGET && primitive) {
                Class<?> learnt = loopTypes.getOrDefault(new Carried(header, variable), value.type());
                inside.put(variable, body.addParam(Types.join(learnt, value.type())));
                carried.add(variable);
                initial.add(value);
            }
        });

        // A block that can only throw stays in the loop, where it does not count as an exit.
        openLoops.add(header);
        Predicate<Block> belongs = block ->
                header.loop.get(block.position) || (!block.canReturn && block.monitorsHeld >= header.monitorsHeld);
        State end = inScope(body, belongs, () -> emitter.emit(header, inside));
        openLoops.remove(header);

        for (Value param : body.params()) {
            int variable = carried.get(body.yields().size());
            Value next = end.variables().getOrDefault(variable, param);
            body.yields().add(next);
            if (Types.join(param.type(), next.type()) != param.type()) {
                loopTypes.put(new Carried(header, variable), Types.join(param.type(), next.type()));
                typesChanged = true;
            }
        }
        State after = without(header, end);
        after.variables().forEach((variable, value) -> {
            if (value.owner() == body && !carried.contains(variable)) {
                body.addParam(value.type()).named(value.name());
                body.yields().add(value);
                carried.add(variable);
                initial.add(Value.undefined(value.type()));
            }
        });
        body.yields().add(builder.within(body, () -> isHeadingFor(header, end)));
        // A loop has the line of its test, and not that of the statement before it.
        builder.at(body.ops().isEmpty() ? builder.location() : body.ops().get(0).location());
        List<Value> results = builder.loop(Op.Spec.of(Opcode.LOOP), List.of(), initial, body);
        Map<Integer, Value> variables = new TreeMap<>(after.variables());
        variables.replaceAll(
                (variable, value) -> value.owner() == body ? results.get(carried.indexOf(variable)) : value);
        return new State(after.pending(), variables);
    }

    private Value isHeadingFor(Block block, State state) {
        Value target = state.variables().getOrDefault(Variables.TARGET, Value.of(-1));
        return builder.test(Relation.EQ, target, Value.of(block.position));
    }

    private State without(Block block, State state) {
        Map<Block, Integer> others = new LinkedHashMap<>(state.pending());
        others.remove(block);
        return headingFor(others, state.variables());
    }

    private State headingFor(Map<Block, Integer> pending, Map<Integer, Value> variables) {
        Map<Integer, Value> live = new TreeMap<>();
        variables.forEach((variable, value) -> {
            if (pending.keySet().stream().anyMatch(block -> isLive(variable, block))) {
                live.put(variable, value);
            }
        });
        if (pending.size() == 1) {
            live.put(Variables.TARGET, Value.of(pending.keySet().iterator().next().position));
        }
        return new State(pending, live);
    }

    private boolean isLive(int variable, Block block) {
        return switch (variable) {
            case Variables.TARGET -> true;
            case Variables.RESULT, Variables.THROWN -> block == graph.exit;
            default ->
                variable >= 0
                        ? block.live.get(variable)
                        : stacks.getOrDefault(block, List.of()).contains(variable);
        };
    }
}
