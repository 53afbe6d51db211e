/** Methods that correct their steps on coarser versions of the problem. */
package org.adjoint4j.optim.internal.multilevel;
