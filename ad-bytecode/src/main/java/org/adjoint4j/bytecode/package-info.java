/** Derivatives of ordinary Java, generated from its bytecode. Start at {@link org.adjoint4j.bytecode.Adjoint}. */
package org.adjoint4j.bytecode;
