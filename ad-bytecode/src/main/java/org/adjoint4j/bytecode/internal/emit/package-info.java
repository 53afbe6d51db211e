/** Lowers a finished program, and writes it as a class. Start at {@link ClassEmitter}. */
package org.adjoint4j.bytecode.internal.emit;
