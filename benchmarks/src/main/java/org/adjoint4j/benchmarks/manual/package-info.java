/**
 * The fastest adjoints that we could write for the workloads: the generator's target.
 *
 * <p>Those on arrays return the plain value bit for bit. Each follows the chain rule through the plain code, with no algebra on the
 * formula. It may fuse loops, keep its buffers between calls, and add up a gradient in any order. None is thread-safe.
 */
@NullMarked
package org.adjoint4j.benchmarks.manual;

import org.jspecify.annotations.NullMarked;
