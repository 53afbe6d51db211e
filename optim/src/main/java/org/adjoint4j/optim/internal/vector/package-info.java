/** Arithmetic on long vectors, which gives the same bits with the Vector API and without. */
package org.adjoint4j.optim.internal.vector;
