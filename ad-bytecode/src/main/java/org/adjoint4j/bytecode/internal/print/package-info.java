/** Prints a gradient as a Java class, for {@code Adjoint.source()}. Start at {@link SourcePrinter}. */
package org.adjoint4j.bytecode.internal.print;
