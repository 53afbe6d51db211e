package org.adjoint4j.bytecode.internal.analyse;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A body that a call may run.
 *
 * @param classes the receiver classes that lead here; empty if the call is bound statically or this is a model
 * @param initializes the class that the call would initialize first, if any
 */
public record Target(
        Instance instance, Set<Class<?>> classes, @Nullable Class<?> initializes) {}
