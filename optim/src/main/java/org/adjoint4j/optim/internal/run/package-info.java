/** What every method works with: the iterate, the oracle, the feasible set and the budget. It knows no method. */
package org.adjoint4j.optim.internal.run;
