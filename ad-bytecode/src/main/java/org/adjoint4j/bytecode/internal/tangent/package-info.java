/** Forward mode, which also differentiates a reverse sweep. Start at {@link Tangent}. */
package org.adjoint4j.bytecode.internal.tangent;
