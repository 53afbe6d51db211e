/**
 * Scalar functions written as a user would write them, with no thought for the generator. Those that GradBench also
 * poses follow its formulas.
 */
@NullMarked
package org.adjoint4j.benchmarks.workloads;

import org.jspecify.annotations.NullMarked;
