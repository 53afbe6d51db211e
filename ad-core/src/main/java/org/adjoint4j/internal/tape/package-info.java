/** The tape behind {@code DoubleVar}: its words, its reverse sweeps, and the count of its bytes by source line. */
package org.adjoint4j.internal.tape;
