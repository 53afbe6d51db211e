package org.adjoint4j.bytecode.internal.lift;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Helper;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Relation;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.lift.Structurer.State;
import org.adjoint4j.bytecode.internal.runtime.Probes;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LookupSwitchInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TableSwitchInsnNode;

/** One attempt at lifting a method: the instructions that end blocks, and the method's entry and exit. */
final class MethodLifter {
    /** A larger switch is bisected, so that neither its time nor its nesting grows with its cases. */
    private static final int MAX_CHAINED_CASES = 16;

    private static final Helper CASE = Helper.pure(Probes.class, "caseOf");

    private final Function function;
    private final Class<?> owner;
    private final FlowGraph graph;
    private final DebugInfo debug;
    private final Builder builder;
    private final Structurer structurer;

    MethodLifter(Function function, Class<?> owner, FlowGraph graph, DebugInfo debug, Map<Object, Class<?>> loopTypes) {
        this.function = function;
        this.owner = owner;
        this.graph = graph;
        this.debug = debug;
        this.builder = new Builder(function.body());
        this.structurer = new Structurer(builder, graph, loopTypes, this::emit);
    }

    /** Fills the function, and returns whether the types assumed for its loops held. */
    boolean lift(MethodNode method, boolean catching) {
        Map<Integer, Value> params = new TreeMap<>();
        int slot = 0;
        for (Value param : function.params()) {
            params.put(Variables.local(slot, param.type()), param);
            slot += param.type() == long.class || param.type() == double.class ? 2 : 1;
        }
        builder.at(debug.at(method.instructions.getFirst()));
        Supplier<State> start = () -> emit(graph.entry, params);
        boolean isStatic = (method.access & Opcodes.ACC_STATIC) != 0;
        Value monitor = isStatic ? Value.object(owner) : function.params().get(0);
        State end = (method.access & Opcodes.ACC_SYNCHRONIZED) != 0
                ? structurer.locked(monitor, 0, start)
                : structurer.proceed(start.get());
        for (Class<?> type : function.resultTypes()) {
            boolean exception = catching
                    && function.yields().size() == function.resultTypes().size() - 1;
            Value result = end.variables().get(exception ? Variables.THROWN : Variables.RESULT);
            function.yields().add(result == null ? Value.undefined(type) : builder.coerce(result, type));
        }
        return !structurer.typesChanged();
    }

    private State emit(Block block, Map<Integer, Value> variables) {
        Map<Integer, Value> locals = new TreeMap<>(variables);
        Operands stack = new Operands();
        structurer.operands(block, variables).forEach(stack::push);
        Instructions instructions = new Instructions(builder, owner, debug, stack, locals);
        Supplier<State> next =
                () -> structurer.jump(block.successors.get(block.successors.size() - 1), locals, stack.values());
        for (AbstractInsnNode instruction : block.instructions) {
            builder.at(debug.at(instruction));
            int opcode = instruction.getOpcode();
            if (opcode == Opcodes.ATHROW) {
                return handle(stack.pop(), block.handlers, locals);
            } else if (opcode >= Opcodes.IRETURN && opcode <= Opcodes.RETURN) {
                return leave(opcode == Opcodes.RETURN ? Value.NULL : stack.pop());
            } else if (opcode == Opcodes.MONITORENTER) {
                return structurer.locked(stack.pop(), block.monitorsHeld + 1, next);
            } else if (opcode == Opcodes.MONITOREXIT) {
                stack.pop();
            } else if (instruction instanceof JumpInsnNode && opcode != Opcodes.GOTO) {
                Supplier<State> taken = () -> structurer.jump(block.successors.get(0), locals, stack.values());
                return structurer.branch(instructions.fallsThrough(opcode), next, taken);
            } else if (opcode == Opcodes.TABLESWITCH || opcode == Opcodes.LOOKUPSWITCH) {
                Value key = stack.pop();
                return block.successors.size() <= MAX_CHAINED_CASES
                        ? choose(key, instruction, block.successors, locals, stack)
                        : bisect(positionOf(key, instruction, block.successors), 0, block.successors, locals, stack);
            } else if (instruction == block.last() && !block.handlers.isEmpty()) {
                return attempt(block, instructions, stack, locals, next);
            } else if (opcode != Opcodes.GOTO) {
                instructions.execute(instruction);
            }
        }
        return next.get();
    }

    private State leave(Value result) {
        return structurer.jump(graph.exit, Map.of(Variables.RESULT, result, Variables.THROWN, Value.NULL), List.of());
    }

    /** An instruction whose exception may be caught. Only a call really throws; the others are asked first. */
    private State attempt(
            Block block, Instructions instructions, Operands stack, Map<Integer, Value> locals, Supplier<State> next) {
        AbstractInsnNode instruction = block.last();
        Map<Integer, Value> before = new TreeMap<>(locals);
        CallLifter calls = instructions.calls();
        boolean probed = instruction instanceof MethodInsnNode call
                ? CallLifter.isProbed(call)
                : !(instruction instanceof InvokeDynamicInsnNode);
        Value thrown;
        if (instruction instanceof MethodInsnNode call) {
            thrown = probed ? calls.probe(call) : calls.invoke(call, graph.catchingAt(block));
        } else if (instruction instanceof InvokeDynamicInsnNode site) {
            thrown = calls.invokeDynamic(site, graph.catchingAt(block));
        } else {
            thrown = Exceptions.probe(builder, instruction, stack, owner);
        }
        Supplier<State> succeeded = () -> {
            if (probed) {
                instructions.execute(instruction);
            }
            return next.get();
        };
        Value none = builder.test(Relation.EQ, thrown, Value.NULL);
        return structurer.branch(none, succeeded, () -> handle(thrown, block.handlers, before));
    }

    private State handle(Value thrown, List<Block.Handler> handlers, Map<Integer, Value> locals) {
        if (handlers.isEmpty()) {
            builder.effect(Op.Spec.of(Opcode.THROW), thrown);
            return State.dead();
        }
        Block.Handler first = handlers.get(0);
        Supplier<State> caught = () -> first.target() == graph.exit
                ? structurer.jump(graph.exit, Map.of(Variables.THROWN, thrown), List.of())
                : structurer.jump(first.target(), locals, List.of(thrown));
        if (first.type() == null) {
            return caught.get();
        }
        Value fits = builder.value(Op.Spec.of(Opcode.INSTANCE_OF, first.type()), int.class, thrown);
        return structurer.branch(fits, caught, () -> handle(thrown, handlers.subList(1, handlers.size()), locals));
    }

    private State choose(
            Value key, AbstractInsnNode instruction, List<Block> targets, Map<Integer, Value> locals, Operands stack) {
        Supplier<State> first = () -> structurer.jump(targets.get(0), locals, stack.values());
        if (targets.size() == 1) {
            return first.get();
        }
        Value matches = Value.of(0);
        for (int label : labelsOf(targets.get(0), instruction)) {
            Value equal = builder.test(Relation.EQ, key, Value.of(label));
            matches = matches.is(0) ? equal : builder.apply(Opcode.OR, matches, equal);
        }
        return structurer.branch(
                matches, first, () -> choose(key, instruction, targets.subList(1, targets.size()), locals, stack));
    }

    private Value positionOf(Value key, AbstractInsnNode instruction, List<Block> targets) {
        Map<Integer, Integer> positions = new TreeMap<>();
        for (int i = 0; i < targets.size(); i++) {
            for (int label : labelsOf(targets.get(i), instruction)) {
                positions.put(label, i);
            }
        }
        int[][] table = {
            positions.keySet().stream().mapToInt(Integer::intValue).toArray(),
            positions.values().stream().mapToInt(Integer::intValue).toArray()
        };
        return builder.call(CASE, key, Value.object(table), Value.of(targets.size() - 1));
    }

    private State bisect(Value position, int first, List<Block> targets, Map<Integer, Value> locals, Operands stack) {
        if (targets.size() == 1) {
            return structurer.jump(targets.get(0), locals, stack.values());
        }
        int half = targets.size() / 2;
        return structurer.branch(
                builder.test(Relation.LT, position, Value.of(first + half)),
                () -> bisect(position, first, targets.subList(0, half), locals, stack),
                () -> bisect(position, first + half, targets.subList(half, targets.size()), locals, stack));
    }

    private List<Integer> labelsOf(Block target, AbstractInsnNode instruction) {
        TableSwitchInsnNode table = instruction instanceof TableSwitchInsnNode dense ? dense : null;
        List<LabelNode> targets = table != null ? table.labels : ((LookupSwitchInsnNode) instruction).labels;
        List<Integer> labels = new ArrayList<>();
        for (int i = 0; i < targets.size(); i++) {
            if (graph.at(targets.get(i)) == target) {
                labels.add(table != null ? table.min + i : ((LookupSwitchInsnNode) instruction).keys.get(i));
            }
        }
        return labels;
    }
}
