/** Drivers of other libraries, which the benchmarks run in processes of their own. */
package org.adjoint4j.rivals;
