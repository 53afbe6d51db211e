/** Partial separability and sparse Hessians, from the operations that either engine reports or from stated elements. */
package org.adjoint4j.internal.structure;
