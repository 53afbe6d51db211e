/** Solvers, their results and reports. Start at {@link org.adjoint4j.optim.Optim}. */
package org.adjoint4j.optim;
