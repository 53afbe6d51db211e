/** Exact derivatives for Hipparchus, and its functions as objectives. */
package org.adjoint4j.hipparchus;
