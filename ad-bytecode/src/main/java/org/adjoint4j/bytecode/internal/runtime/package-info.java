/** What generated code runs on and calls: the frame of an evaluation, the stacks of its tape, and its shadow table. */
package org.adjoint4j.bytecode.internal.runtime;
