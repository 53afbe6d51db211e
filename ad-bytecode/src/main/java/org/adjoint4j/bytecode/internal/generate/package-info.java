/**
 * Runs the passes, keeps their results, and picks a variant for each call. {@link Pipeline} holds their order, and each
 * {@link Mode} is a kind of derivative.
 */
package org.adjoint4j.bytecode.internal.generate;
