/** Line searches: how far to go along a direction. */
package org.adjoint4j.optim.internal.search;
