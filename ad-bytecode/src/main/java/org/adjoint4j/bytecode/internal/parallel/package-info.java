/** Threads and vectors, for a function that leaves no trace: any exception there means a rerun in sequence. */
package org.adjoint4j.bytecode.internal.parallel;
