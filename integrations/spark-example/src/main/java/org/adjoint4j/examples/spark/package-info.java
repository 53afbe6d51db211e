/** The commands that need Apache Spark. */
@NullMarked
package org.adjoint4j.examples.spark;

import org.jspecify.annotations.NullMarked;
