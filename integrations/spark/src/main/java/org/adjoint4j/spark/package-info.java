/** Objectives whose data lives in Apache Spark. Start at {@link org.adjoint4j.spark.SparkObjective}. */
@NullMarked
package org.adjoint4j.spark;

import org.jspecify.annotations.NullMarked;
