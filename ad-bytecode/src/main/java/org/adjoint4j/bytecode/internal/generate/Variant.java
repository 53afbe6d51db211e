package org.adjoint4j.bytecode.internal.generate;

import org.adjoint4j.bytecode.internal.runtime.Assumptions;

/**
 * One of the classes that are generated from a program.
 *
 * @param careful whether zero times infinity is zero in the chain rule. Otherwise the code is faster, and gives NaN
 * @param speculative whether the code may give up with {@link Assumptions.Broken}, for a smaller tape
 */
public record Variant(Class<? extends Mode> mode, int directions, boolean careful, boolean speculative) {}
