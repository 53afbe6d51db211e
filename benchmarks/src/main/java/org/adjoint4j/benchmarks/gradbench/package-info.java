/** A tool for GradBench's protocol. Every objective is plain Java, and every derivative is generated. */
@NullMarked
package org.adjoint4j.benchmarks.gradbench;

import org.jspecify.annotations.NullMarked;
