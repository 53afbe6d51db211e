/** The NaN finder: a gradient that is instrumented to trace each NaN and infinity back to its origin. */
package org.adjoint4j.bytecode.internal.nan;
