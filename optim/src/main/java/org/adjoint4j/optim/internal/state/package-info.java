/** The format of a saved run. A method sees only {@link org.adjoint4j.optim.internal.state.Fields}. */
package org.adjoint4j.optim.internal.state;
