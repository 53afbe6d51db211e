/** Sparse symmetric matrices, their ordering, and their complete and incomplete Cholesky factors. */
package org.adjoint4j.optim.internal.sparse;
