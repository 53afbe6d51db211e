package org.adjoint4j.internal.structure;

import org.adjoint4j.Objective;
import org.jspecify.annotations.Nullable;

/**
 * An element as the user gave it.
 *
 * @param rows the weights of each internal variable, or null if those are the variables themselves
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
public record StatedElement(Objective function, int[] variables, double @Nullable [][] rows) {}
