/** Objectives, the {@link org.adjoint4j.DoubleVar} tape, checkpointing, and the tools that check and measure a gradient. */
package org.adjoint4j;
