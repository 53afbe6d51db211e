/** Symmetric matrices, known by their entries or by their products. Nothing here knows of a run. */
package org.adjoint4j.optim.internal.matrix;
