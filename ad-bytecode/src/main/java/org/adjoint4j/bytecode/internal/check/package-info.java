/** The build-time check: inside javac, it gives each {@code @Differentiable} method to the generator and reports refusals. */
package org.adjoint4j.bytecode.internal.check;
