/** Short real programs. Each has an objective in plain Java, and a command that minimizes or measures it. */
@NullMarked
package org.adjoint4j.examples;

import org.jspecify.annotations.NullMarked;
