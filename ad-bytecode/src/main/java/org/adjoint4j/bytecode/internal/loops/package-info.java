/** The one analysis of loops: affine indices, the dependence test, and sums. Start at {@link LoopFacts}. */
package org.adjoint4j.bytecode.internal.loops;
