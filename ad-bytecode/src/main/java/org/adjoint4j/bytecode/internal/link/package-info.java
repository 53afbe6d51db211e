/** Reaches the running program: its class files, the methods behind its lambdas, and handles for its private members. */
package org.adjoint4j.bytecode.internal.link;
