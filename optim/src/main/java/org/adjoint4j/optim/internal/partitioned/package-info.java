/** The partitioned quasi-Newton method of Griewank and Toint (1982): a small matrix for each element of f. */
package org.adjoint4j.optim.internal.partitioned;
