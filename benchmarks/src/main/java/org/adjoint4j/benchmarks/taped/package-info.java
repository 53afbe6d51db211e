/** The workloads written for the tape, operation for operation, with its sums and dot products where they fit. */
@NullMarked
package org.adjoint4j.benchmarks.taped;

import org.jspecify.annotations.NullMarked;
