/** Reads a table of numbers with a two-valued label from a CSV file, as people and spreadsheets save one. */
@NullMarked
package org.adjoint4j.examples.table;

import org.jspecify.annotations.NullMarked;
