package org.adjoint4j.optim;

import static java.util.Objects.requireNonNull;

import org.adjoint4j.optim.internal.direction.VariableStorageDirection;

/** Buckley and LeNir's variable-storage conjugate gradients, as in Gilbert and Lemaréchal (1989), §2.3. */
public final class M1gc3 implements Solver {
    private final int memory;
    private final LineSearch search;

    M1gc3(int memory, LineSearch search) {
        this.memory = memory;
        this.search = search;
    }

    /** Returns this solver with another number of pairs (s, y), at least 2. The default is 10. */
    public M1gc3 memory(int pairs) {
        Minimizer.require(pairs >= 2, "memory must be at least 2", pairs);
        return new M1gc3(pairs, search);
    }

    @Override
    public M1gc3 lineSearch(LineSearch other) {
        return new M1gc3(memory, requireNonNull(other, "search"));
    }

    @Override
    public String name() {
        return "m1gc3";
    }

    @Override
    public String toString() {
        return name();
    }

    Recipe recipe() {
        return Recipe.line(name(), run -> VariableStorageDirection.m1gc3(run, memory), search);
    }
}
