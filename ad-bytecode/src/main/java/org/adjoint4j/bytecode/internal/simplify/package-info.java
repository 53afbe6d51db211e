/**
 * Inlining, and the passes that make a program smaller or plainer. Each keeps values bit for bit, and effects in order.
 */
package org.adjoint4j.bytecode.internal.simplify;
