package org.adjoint4j.bytecode.internal.lift;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.AbstractInsnNode;

/** A basic block of bytecode. */
final class Block {
    /** A catch clause; {@code type} is null for one that takes everything. */
    record Handler(@Nullable Class<?> type, Block target) {}

    final List<AbstractInsnNode> instructions = new ArrayList<>();
    /** Where control goes normally. A conditional jump lists its target first, and a switch its default last. */
    final List<Block> successors = new ArrayList<>();
    /** Where control goes if the last instruction throws, in the order in which the clauses are tried. */
    final List<Handler> handlers = new ArrayList<>();

    final List<Block> predecessors = new ArrayList<>();
    /** The variables, as {@link Variables} numbers them, that are read before they are written from here on. */
    final BitSet live = new BitSet();

    final BitSet assigned = new BitSet();
    /** For a loop's header, the positions of the loop's blocks. */
    final BitSet loop = new BitSet();

    /** The position in reverse postorder. */
    int position = -1;

    int forwardEdges;
    int monitorsHeld = -1;
    boolean canReturn;

    List<Block> allSuccessors() {
        List<Block> all = new ArrayList<>(successors);
        handlers.forEach(handler -> all.add(handler.target()));
        return all;
    }

    AbstractInsnNode last() {
        return instructions.get(instructions.size() - 1);
    }
}
