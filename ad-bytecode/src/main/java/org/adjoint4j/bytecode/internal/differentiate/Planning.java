package org.adjoint4j.bytecode.internal.differentiate;

import java.util.BitSet;
import java.util.Map;
import org.adjoint4j.bytecode.internal.ir.Function;

/**
 * What the plans of one program's functions share.
 *
 * @param activeCells the memory that may hold active values
 * @param calleeNeeds for each function, the positions of the parameters that its reverse half needs again
 * @param undone the memory that the reverse sweep restores as it goes
 */
record Planning(
        Strategy strategy, BitSet activeCells, Map<Function, BitSet> calleeNeeds, Blocks blocks, BitSet undone) {
    Planning with(Blocks otherBlocks, BitSet undoneCells) {
        return new Planning(strategy, activeCells, calleeNeeds, otherBlocks, undoneCells);
    }
}
