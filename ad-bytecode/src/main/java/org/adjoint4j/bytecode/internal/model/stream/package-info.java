/** The models of the JDK's streams. A {@link BasePipeline} is one stage, and a {@link Flow} the elements that leave it. */
package org.adjoint4j.bytecode.internal.model.stream;
