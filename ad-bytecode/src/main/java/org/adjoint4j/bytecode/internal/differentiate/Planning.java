package org.adjoint4j.bytecode.internal.differentiate;

import java.util.BitSet;
import java.util.Map;
import org.adjoint4j.bytecode.internal.ir.Function;

/**
 * What the plans of one program's functions share.
 *
 * @param activeCells the memory that may hold active values
 * @param speculative whether the code may check an assumption as it runs, and give up if it fails
 * @param planar whether an inner loop keeps each of its values in a row of its own, as vectors want it
 * @param calleeNeeds for each function, the positions of the parameters that its reverse half needs again
 */
record Planning(
        BitSet activeCells, boolean speculative, boolean planar, Map<Function, BitSet> calleeNeeds, Blocks blocks) {}
