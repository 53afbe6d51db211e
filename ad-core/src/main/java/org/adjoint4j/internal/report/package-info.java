/** Makes tape reports and overflow errors for both engines, and lays a report out as text, JSON or a web page. */
package org.adjoint4j.internal.report;
