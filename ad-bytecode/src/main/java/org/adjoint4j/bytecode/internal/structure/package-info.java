/** Generated code that reports its operations, from which the elements of a function are found. */
package org.adjoint4j.bytecode.internal.structure;
