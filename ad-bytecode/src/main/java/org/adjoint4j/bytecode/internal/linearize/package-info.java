/** Writes what the analysis found into the IR, as shadows and partial derivatives, and reads activity back from it. */
package org.adjoint4j.bytecode.internal.linearize;
