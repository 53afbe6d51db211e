/** Where a method's model comes from: products, whole Hessians, secant updates or the elements of f. */
package org.adjoint4j.optim.internal.model;
