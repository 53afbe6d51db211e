/** The named list of passes, and what runs each: its switches, the verifier, dumps, and remarks on loops. */
package org.adjoint4j.bytecode.internal.pass;
