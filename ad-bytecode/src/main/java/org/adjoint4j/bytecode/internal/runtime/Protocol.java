package org.adjoint4j.bytecode.internal.runtime;

import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * How a program wants its input.
 *
 * @param copies whether it must get a copy of x
 * @param looksUp whether it finds the shadow of x by identity
 * @param mayMove whether it is recursive, and may start again on another thread if the stack overflows
 * @param cacheHolders tells, for a function, which objects may hold values from earlier calls; null if none may
 */
public record Protocol(
        boolean copies,
        boolean looksUp,
        boolean mayMove,
        @Nullable Function<Object, Predicate<Object>> cacheHolders) {
    public boolean watchesCaches() {
        return cacheHolders != null;
    }
}
