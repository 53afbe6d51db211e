/** Newton's direction, factored or truncated, and the escape from a saddle. */
package org.adjoint4j.optim.internal.newton;
