/**
 * Decides how a function is reversed: which adjoints run at once, and what is stored, recomputed or restored for the
 * others. Start at {@link TapePlan}.
 */
package org.adjoint4j.bytecode.internal.plan;
