/** The default solver: a race between methods. Start at {@link org.adjoint4j.optim.internal.auto.Race}. */
package org.adjoint4j.optim.internal.auto;
