package org.adjoint4j.benchmarks;

import org.adjoint4j.Objective;
import org.adjoint4j.benchmarks.workloads.Problem;
import org.adjoint4j.bytecode.Adjoint;

/** Our ways to a gradient. */
public enum Engine {
    GENERATED,
    PARALLEL,
    MANUAL,
    TAPE;

    Objective objective(Subject subject, Problem problem) {
        return switch (this) {
            case GENERATED -> Adjoint.of(problem.function());
            case PARALLEL -> Adjoint.of(problem.function()).parallel();
            case MANUAL -> subject.manual().apply(problem);
            case TAPE -> subject.taped().apply(problem);
        };
    }
}
