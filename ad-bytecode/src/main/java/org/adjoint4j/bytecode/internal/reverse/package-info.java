/** Reverse mode: writes the forward and the reverse sweep that a plan calls for. Start at {@link Reversed}. */
package org.adjoint4j.bytecode.internal.reverse;
