/** Measures the cost of generated gradients, and how the solver scales. */
@NullMarked
package org.adjoint4j.benchmarks;

import org.jspecify.annotations.NullMarked;
