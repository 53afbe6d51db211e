/** Exact derivatives for Apache Commons Math, and its functions as objectives. */
package org.adjoint4j.commonsmath;
