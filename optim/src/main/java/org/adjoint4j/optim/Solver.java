package org.adjoint4j.optim;

import java.util.List;

/** A minimization method. Solvers are immutable and hold no state between runs. */
public sealed interface Solver permits Lbfgs, M1gc3, Multilevel, TruncatedNewton, Recipe {
    /** Returns the default, which needs no tuning. {@link Result#solver()} says which methods it chose. */
    static Solver auto() {
        return named("auto");
    }

    /** Returns L-BFGS with ten pairs and a diagonal initial matrix. */
    static Lbfgs lbfgs() {
        return Lbfgs.DEFAULT;
    }

    /** Returns the truncated Newton method with its default settings. */
    static Solver newtonCg() {
        return truncatedNewton();
    }

    /**
     * Returns the partitioned quasi-Newton method, {@code pqn}, which keeps a small matrix for each element of the
     * function. It takes bounds, and needs a plain function or a {@link org.adjoint4j.StructuredObjective}.
     */
    static Solver partitioned() {
        return named("pqn");
    }

    /** Returns {@link #newtonCg()} as the type on which its settings live. */
    static TruncatedNewton truncatedNewton() {
        return TruncatedNewton.DEFAULT;
    }

    /**
     * Returns the solver with one of the {@link #names()}. The {@code m1qn} names give an {@link Lbfgs}, and {@code m1gc3} an {@link M1gc3}.
     *
     * @throws IllegalArgumentException if there is none
     */
    static Solver named(String name) {
        return Catalog.named(name);
    }

    /** Returns the names of all solvers. */
    static List<String> names() {
        return Catalog.names();
    }

    /** Returns this solver's name. */
    String name();

    /**
     * Returns this solver with another line search.
     *
     * @throws IllegalArgumentException for {@code auto} and the trust-region methods, which have none to replace
     */
    Solver lineSearch(LineSearch search);
}
