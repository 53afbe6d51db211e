/** The default stopping tests, and the reasons why a run is stuck. */
package org.adjoint4j.optim.internal.stop;
