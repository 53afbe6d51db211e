package org.adjoint4j.optim;

import java.util.List;
import org.adjoint4j.optim.internal.direction.Scaling;

/** The table of named solvers. */
final class Catalog {
    private static final List<Recipe> SOLVERS = List.of(new Lbfgs("auto", 10, Scaling.ADAPTIVE), Lbfgs.DEFAULT);

    private Catalog() {}

    static Solver named(String name) {
        for (Recipe solver : SOLVERS) {
            if (solver.name().equals(name)) {
                return solver;
            }
        }
        throw new IllegalArgumentException(
                "no solver is named \"" + name + "\"; the names are " + String.join(", ", names()));
    }

    static List<String> names() {
        return SOLVERS.stream().map(Recipe::name).toList();
    }

    static List<String> namesTakingBounds() {
        return SOLVERS.stream().filter(Recipe::takesBounds).map(Recipe::name).toList();
    }
}
