package org.adjoint4j.bytecode.internal.plan;

import java.util.BitSet;
import java.util.Map;
import org.adjoint4j.bytecode.internal.ir.Function;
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
        Blocks blocks,
        BitSet undone) {
    /** For a plan that is only looked at. */
    Planning trial() {
        return new Planning(strategy, passes.silent(), activeCells, calleeNeeds, new Blocks(), new BitSet());
    }
}
