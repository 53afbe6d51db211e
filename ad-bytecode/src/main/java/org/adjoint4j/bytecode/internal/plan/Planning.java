package org.adjoint4j.bytecode.internal.plan;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.TapeBlock;
import org.adjoint4j.bytecode.internal.pass.PassManager;

/**
 * What the plans of one program's functions share.
 *
 * @param activeCells the memory that may hold active values
 * @param calleeNeeds for each function, the positions of the parameters that its reverse half needs again
 * @param undone the memory that the reverse sweep restores as it goes
 */
public record Planning(
        Strategy strategy,
        PassManager passes,
        BitSet activeCells,
        Map<Function, BitSet> calleeNeeds,
        List<TapeBlock> blocks,
        BitSet undone) {
    /** Gives a new block of the tape the next number. */
    TapeBlock addBlock(Class<?> type, List<TapeBlock.Entry> entries) {
        blocks.add(new TapeBlock(blocks.size(), type, entries));
        return blocks.get(blocks.size() - 1);
    }

    /** For a plan that is only looked at. */
    Planning trial() {
        return new Planning(strategy, passes.silent(), activeCells, calleeNeeds, new ArrayList<>(), new BitSet());
    }
}
