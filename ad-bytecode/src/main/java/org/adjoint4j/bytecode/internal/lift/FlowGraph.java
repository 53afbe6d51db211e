package org.adjoint4j.bytecode.internal.lift;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.adjoint4j.bytecode.internal.link.Members;
import org.adjoint4j.bytecode.internal.link.Unsupported;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LookupSwitchInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TableSwitchInsnNode;
import org.objectweb.asm.tree.TryCatchBlockNode;

/**
 * A method's basic blocks, with their loops and live variables.
 *
 * <p>An instruction whose exception can be caught ends its block, so that a throw is an edge like any other.
 */
final class FlowGraph {
    final Block entry = new Block();
    final Block exit = new Block();
    /** In reverse postorder. */
    final List<Block> blocks = new ArrayList<>();

    private final MethodNode method;
    private final Class<?> owner;
    private final Catching catching;
    private final Map<LabelNode, Block> labelled = new HashMap<>();

    /** An exception that the method leaves to a try block of its caller's leads to the exit. */
    FlowGraph(MethodNode method, Class<?> owner, Catching catching) {
        this.method = method;
        this.owner = owner;
        this.catching = catching;
        cutIntoBlocks();
        order();
        findLoops();
        findLiveVariables();
    }

    Block at(LabelNode label) {
        return labelled.computeIfAbsent(label, unseen -> new Block());
    }

    /** What the call that ends a block must return rather than throw. */
    Catching catchingAt(Block block) {
        Set<Class<?>> faults = new HashSet<>(catching.faults());
        for (Block.Handler handler : block.handlers) {
            Class<?> caught = handler.type() == null ? Throwable.class : handler.type();
            if (handler.target() != exit) {
                Exceptions.FAULTS.stream().filter(caught::isAssignableFrom).forEach(faults::add);
            }
        }
        return new Catching(true, Set.copyOf(faults));
    }

    private void cutIntoBlocks() {
        List<TryCatchBlockNode> clauses =
                method.tryCatchBlocks.stream().filter(this::matters).toList();
        clauses.forEach(clause -> at(clause.handler));
        method.instructions.forEach(instruction -> jumpTargets(instruction).forEach(this::at));
        Block block = entry;
        for (AbstractInsnNode instruction : method.instructions) {
            Block started = instruction instanceof LabelNode label ? labelled.get(label) : null;
            if (started != null) {
                block.successors.add(started);
                block = started;
            }
            if (instruction.getOpcode() >= 0) {
                block.instructions.add(instruction);
                block = link(block, instruction, clauses);
            }
        }
    }

    /** Gives the block its edges if the instruction ends it, and returns the block of the next instruction. */
    private Block link(Block block, AbstractInsnNode instruction, List<TryCatchBlockNode> clauses) {
        int opcode = instruction.getOpcode();
        if (opcode == Opcodes.JSR || opcode == Opcodes.RET) {
            throw new Unsupported("it uses subroutines, which date from Java 5", "compile it again");
        }
        addHandlers(block, instruction, clauses);
        Set<Block> targets = new LinkedHashSet<>();
        for (LabelNode label : jumpTargets(instruction)) {
            targets.remove(at(label)); // keeps a switch's default last
            targets.add(at(label));
        }
        block.successors.addAll(targets);
        boolean returns = opcode >= Opcodes.IRETURN && opcode <= Opcodes.RETURN;
        if (returns) {
            block.successors.add(exit);
        }
        boolean conditional = instruction instanceof JumpInsnNode && opcode != Opcodes.GOTO;
        if (returns || opcode == Opcodes.ATHROW || (!targets.isEmpty() && !conditional)) {
            return new Block();
        }
        boolean locking = opcode == Opcodes.MONITORENTER || opcode == Opcodes.MONITOREXIT;
        if (conditional || locking || !block.handlers.isEmpty()) {
            Block next = new Block();
            block.successors.add(next);
            return next;
        }
        return block;
    }

    private void addHandlers(Block block, AbstractInsnNode instruction, List<TryCatchBlockNode> clauses) {
        List<Class<?>> possible = clauses.isEmpty() && !catching.isOn() ? List.of() : Exceptions.thrownBy(instruction);
        if (possible.isEmpty()) {
            return;
        }
        for (TryCatchBlockNode clause : clauses) {
            if (!covers(clause, instruction)) {
                continue;
            }
            Class<?> type = clause.type == null ? Throwable.class : Members.type(clause.type, owner);
            if (type == Throwable.class) {
                block.handlers.add(new Block.Handler(null, at(clause.handler)));
                return;
            }
            if (possible.stream().anyMatch(thrown -> type.isAssignableFrom(thrown) || thrown == Throwable.class)) {
                block.handlers.add(new Block.Handler(type, at(clause.handler)));
            }
        }
        boolean wanted = possible.contains(Throwable.class) || !Collections.disjoint(possible, catching.faults());
        if (catching.isOn() && (wanted || !block.handlers.isEmpty())) {
            block.handlers.add(new Block.Handler(null, exit));
        }
    }

    private boolean covers(TryCatchBlockNode clause, AbstractInsnNode instruction) {
        int index = method.instructions.indexOf(instruction);
        return method.instructions.indexOf(clause.start) <= index && index < method.instructions.indexOf(clause.end);
    }

    /** A clause that only unlocks a monitor and throws on does not: a locked region does that by itself. */
    private boolean matters(TryCatchBlockNode clause) {
        AbstractInsnNode instruction = clause.handler;
        for (int expected :
                new int[] {Opcodes.ASTORE, Opcodes.ALOAD, Opcodes.MONITOREXIT, Opcodes.ALOAD, Opcodes.ATHROW}) {
            do {
                instruction = instruction.getNext();
            } while (instruction != null && instruction.getOpcode() < 0);
            if (instruction == null || instruction.getOpcode() != expected) {
                return true;
            }
        }
        AbstractInsnNode rethrow = instruction;
        return catching.isOn()
                || method.tryCatchBlocks.stream().anyMatch(outer -> covers(outer, rethrow) && matters(outer));
    }

    private static List<LabelNode> jumpTargets(AbstractInsnNode instruction) {
        List<LabelNode> targets = new ArrayList<>(0);
        if (instruction instanceof JumpInsnNode jump) {
            targets.add(jump.label);
        } else if (instruction instanceof TableSwitchInsnNode table) {
            targets.addAll(table.labels);
            targets.add(table.dflt);
        } else if (instruction instanceof LookupSwitchInsnNode lookup) {
            targets.addAll(lookup.labels);
            targets.add(lookup.dflt);
        }
        return targets;
    }

    private void order() {
        Set<Block> seen = new HashSet<>(List.of(entry, exit));
        Deque<Block> path = new ArrayDeque<>(List.of(entry));
        Deque<Iterator<Block>> remaining =
                new ArrayDeque<>(List.of(entry.allSuccessors().iterator()));
        blocks.add(exit);
        entry.monitorsHeld = 0;
        exit.monitorsHeld = 0;
        while (!path.isEmpty()) {
            Block block = path.element();
            if (!remaining.element().hasNext()) {
                blocks.add(path.pop());
                remaining.pop();
                continue;
            }
            Block next = remaining.element().next();
            next.predecessors.add(block);
            if (seen.add(next)) {
                int opcode = block.instructions.isEmpty()
                        ? Opcodes.NOP
                        : block.last().getOpcode();
                next.monitorsHeld = block.monitorsHeld
                        + (opcode == Opcodes.MONITORENTER ? 1 : opcode == Opcodes.MONITOREXIT ? -1 : 0);
                path.push(next);
                remaining.push(next.allSuccessors().iterator());
            }
        }
        Collections.reverse(blocks);
        for (int i = 0; i < blocks.size(); i++) {
            blocks.get(i).position = i;
        }
    }

    private void findLoops() {
        for (Block header : blocks) {
            for (Block predecessor : header.predecessors) {
                if (predecessor.position < header.position) {
                    header.forwardEdges++;
                } else {
                    header.loop.set(header.position);
                    markBackwards(predecessor, header.loop);
                }
            }
            if (header.loop.get(entry.position)) {
                throw new Unsupported(
                        "it jumps into the middle of a loop, as a coroutine does",
                        "write the loop with a single entry");
            }
        }
        BitSet returning = new BitSet();
        markBackwards(exit, returning);
        returning.stream().forEach(position -> blocks.get(position).canReturn = true);
    }

    private static void markBackwards(Block from, BitSet marked) {
        Deque<Block> work = new ArrayDeque<>(List.of(from));
        while (!work.isEmpty()) {
            Block block = work.pop();
            if (!marked.get(block.position)) {
                marked.set(block.position);
                work.addAll(block.predecessors);
            }
        }
    }

    private void findLiveVariables() {
        for (Block block : blocks) {
            for (AbstractInsnNode instruction : block.instructions) {
                int read = Variables.read(instruction);
                if (read != Variables.NONE && !block.assigned.get(read)) {
                    block.live.set(read);
                }
                if (Variables.written(instruction) != Variables.NONE) {
                    block.assigned.set(Variables.written(instruction));
                }
            }
        }
        for (boolean changed = true; changed; ) {
            changed = false;
            for (int i = blocks.size() - 1; i >= 0; i--) {
                Block block = blocks.get(i);
                BitSet later = new BitSet();
                block.allSuccessors().forEach(next -> later.or(next.live));
                later.andNot(block.assigned);
                later.andNot(block.live);
                block.live.or(later);
                changed |= !later.isEmpty();
            }
        }
    }
}
