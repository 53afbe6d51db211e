/** What the libraries share below the API: the derivative rules, the checkpoint schedule and small helpers. */
package org.adjoint4j.internal;
