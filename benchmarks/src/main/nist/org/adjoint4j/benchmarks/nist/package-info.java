/** NIST's nonlinear regressions. The tests of the math libraries compile this folder too, so it needs only the API. */
package org.adjoint4j.benchmarks.nist;
