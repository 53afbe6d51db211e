package org.adjoint4j.bytecode.internal.plan;

import org.adjoint4j.bytecode.internal.runtime.Assumptions;

/**
 * What the reverse pass may do, and what its code is for.
 *
 * @param speculative whether the function leaves no trace, and the code may give up with {@link Assumptions.Broken}
 * @param planar whether an inner loop keeps each of its values in a row of its own, as vectors want it
 * @param tangents whether the tangent pass follows, whose forward sweep uses shadows too
 */
public record Strategy(boolean speculative, boolean planar, boolean tangents) {
    public static Strategy gradient(boolean speculative) {
        return new Strategy(speculative, false, false);
    }
}
