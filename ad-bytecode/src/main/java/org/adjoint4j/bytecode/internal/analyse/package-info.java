/**
 * The analysis of a whole program, from the live function object. {@link Analysis} lists its phases.
 *
 * <p>A {@link Context} is a function as one chain of calls sees it, and {@link Effects} one operation in it. A {@link
 * Place} is an abstract object, a {@link Cell} one of its fields or all its elements, and a {@link Node} what a value
 * or a cell may point to and depend on. A {@link Guard} checks before each evaluation that the heap still fits.
 */
package org.adjoint4j.bytecode.internal.analyse;
