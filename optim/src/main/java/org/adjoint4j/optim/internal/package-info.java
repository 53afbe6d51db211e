/** What several parts of the solvers share. */
package org.adjoint4j.optim.internal;
