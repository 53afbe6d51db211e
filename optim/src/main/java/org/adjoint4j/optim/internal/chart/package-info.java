/** SVG charts for the report of a run. */
package org.adjoint4j.optim.internal.chart;
