/** Turns bytecode into IR. Jumps and exception handlers become branches, so later passes meet neither. */
package org.adjoint4j.bytecode.internal.lift;
