package org.adjoint4j.benchmarks.solvers;

import java.util.Locale;
import org.adjoint4j.StructuredObjective;
import org.adjoint4j.optim.Minimizer;
import org.adjoint4j.optim.Optim;
import org.adjoint4j.optim.Result;
import org.adjoint4j.optim.Solver;

/**
 * How one solver did on one problem.
 *
 * @param cost evaluations plus products; infinite for a failure, and NaN if the solver was not run
 * @param note what else the table shows
 */
record Attempt(double cost, String note) {
    static final Attempt FAILED = new Attempt(Double.POSITIVE_INFINITY, "");
    static final Attempt NOT_RUN = new Attempt(Double.NaN, "");

    private static final long MOST_CALLS = 20_000;
    private static final double LEAST_DIGITS = 4;

    boolean isSolved() {
        return Double.isFinite(cost);
    }

    boolean wasRun() {
        return !Double.isNaN(cost);
    }

    /** Counts up to the first evaluated point whose gradient is small. The solver is not told of that rule. */
    static Attempt toSmallGradient(Solver solver, TestProblem problem, StructuredObjective f) {
        if (!accepts(solver, problem, f)) {
            return NOT_RUN;
        }
        Referee referee = new Referee(f, problem);
        minimizer(solver, problem)
                .gradientTolerance(0)
                .maxEvaluations(MOST_CALLS)
                .listener(iteration -> {
                    if (referee.solvedAt().isPresent()) {
                        iteration.stop();
                    }
                })
                .minimize(referee, problem.start());
        return referee.solvedAt().isPresent()
                ? new Attempt((double) referee.solvedAt().getAsLong(), "")
                : FAILED;
    }

    /** Runs with the default settings. Where the solution is certified, four of its digits make a success. */
    static Attempt toConvergence(Solver solver, TestProblem problem, StructuredObjective f) {
        if (!accepts(solver, problem, f)) {
            return NOT_RUN;
        }
        Result result = minimizer(solver, problem).minimize(f, problem.start());
        double cost = (double) (result.evaluations() + result.hessianProducts());
        if (problem.certified().length == 0) {
            return new Attempt(
                    result.converged() ? cost : FAILED.cost, String.format(Locale.ROOT, "f=%.12g", result.value()));
        }
        double digits = problem.digits(result.point());
        return new Attempt(
                digits >= LEAST_DIGITS ? cost : FAILED.cost, String.format(Locale.ROOT, "%4.1f digits", digits));
    }

    /** A solver refuses bounds that it cannot take, and sizes that it cannot hold. */
    private static boolean accepts(Solver solver, TestProblem problem, StructuredObjective f) {
        try {
            minimizer(solver, problem).maxEvaluations(1).minimize(f, problem.start());
            return true;
        } catch (IllegalArgumentException refusal) {
            return false;
        }
    }

    private static Minimizer minimizer(Solver solver, TestProblem problem) {
        return Optim.minimizer().solver(solver).bounds(problem.lower(), problem.upper());
    }

    @Override
    public String toString() {
        String count = isSolved() ? Long.toString((long) cost) : wasRun() ? "fail" : "-";
        return note.isEmpty() ? count : count + " (" + note + ")";
    }
}
