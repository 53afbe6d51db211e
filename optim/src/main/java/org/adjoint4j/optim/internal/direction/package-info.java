/** Line-search methods, and their directions from gradients alone: steepest descent, CG and quasi-Newton. */
package org.adjoint4j.optim.internal.direction;
