/** The trust-region method, and the solvers of its subproblem. */
package org.adjoint4j.optim.internal.trust;
