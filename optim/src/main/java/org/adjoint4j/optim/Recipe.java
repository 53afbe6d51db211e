package org.adjoint4j.optim;

import static java.util.Objects.requireNonNull;

import java.util.function.Function;
import java.util.function.Supplier;
import org.adjoint4j.Objective;
import org.adjoint4j.StructuredObjective;
import org.adjoint4j.optim.internal.direction.Direction;
import org.adjoint4j.optim.internal.direction.LineSearchMethod;
import org.adjoint4j.optim.internal.model.DenseHessian;
import org.adjoint4j.optim.internal.run.Method;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.search.Search;
import org.jspecify.annotations.Nullable;

/**
 * A solver as the driver sees it: a name, and a way to put fresh parts together for each run.
 *
 * @param search the line search, or null if the method has none to replace
 * @param matrices the number of n by n matrices that the method holds
 */
record Recipe(
        String name, Parts parts, @Nullable LineSearch search, boolean takesBounds, int matrices, Structure structure)
        implements Solver {
    /** What a method makes of an objective's structure. */
    enum Structure {
        OPTIONAL,
        /** Its matrices are sparse if the Hessian is. */
        SAVES_MEMORY,
        NEEDED
    }

    interface Parts {
        Method assemble(Run run, Supplier<Search> search);
    }

    static Recipe of(Solver solver) {
        if (solver instanceof Lbfgs lbfgs) {
            return lbfgs.recipe();
        }
        if (solver instanceof M1gc3 m1gc3) {
            return m1gc3.recipe();
        }
        if (solver instanceof Multilevel multilevel) {
            return multilevel.recipe();
        }
        return solver instanceof TruncatedNewton newton ? newton.recipe() : (Recipe) solver;
    }

    static Recipe line(String name, Function<Run, Direction> direction, LineSearch search) {
        return new Recipe(
                name,
                (run, chosen) -> new LineSearchMethod(direction.apply(run), chosen.get()),
                search,
                false,
                0,
                Structure.OPTIONAL);
    }

    static Recipe whole(String name, Function<Run, Method> method) {
        return new Recipe(name, (run, unused) -> method.apply(run), null, false, 0, Structure.OPTIONAL);
    }

    Recipe withBounds(boolean takes) {
        return new Recipe(name, parts, search, takes, matrices, structure);
    }

    Recipe dense(int count) {
        return new Recipe(name, parts, search, takesBounds, count, structure);
    }

    Recipe withStructure(Structure use) {
        return new Recipe(name, parts, search, takesBounds, matrices, use);
    }

    @Override
    public Solver lineSearch(LineSearch other) {
        if (search == null) {
            throw new IllegalArgumentException(name + " has no line search to replace; name a line-search method");
        }
        return new Recipe(name, parts, requireNonNull(other, "search"), takesBounds, matrices, structure);
    }

    Method start(Run run) {
        return parts.assemble(run, () -> requireNonNull(search).start());
    }

    /** Refuses an objective that the method cannot work on, or whose matrices cannot fit. */
    void check(Objective f, int size, boolean hasInnerProduct) {
        if (structure == Structure.NEEDED && !(f instanceof StructuredObjective)) {
            throw new IllegalArgumentException(name + " needs the elements of f, and cannot read the structure of an"
                    + " Objective with a gradient of its own. Pass the plain function, or use Tape.objective, so that"
                    + " they are found for you; or state them with ElementSum; or use lbfgs");
        }
        if (structure == Structure.NEEDED && hasInnerProduct) {
            throw new IllegalArgumentException(name
                    + " cannot take an inner product, since its elements are in the variables as given; leave it out");
        }
        if (matrices > 0
                && !(structure == Structure.SAVES_MEMORY && f instanceof StructuredObjective && !hasInnerProduct)) {
            DenseHessian.requireRoom(name, matrices, size);
        }
    }

    @Override
    public String toString() {
        return name;
    }
}
