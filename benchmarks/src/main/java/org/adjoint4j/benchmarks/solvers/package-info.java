/** Compares solvers by what they spend on sets of problems. */
@org.jspecify.annotations.NullMarked
package org.adjoint4j.benchmarks.solvers;
