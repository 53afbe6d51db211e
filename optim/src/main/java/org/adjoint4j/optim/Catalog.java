package org.adjoint4j.optim;

import static org.adjoint4j.optim.Recipe.line;

import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.adjoint4j.optim.internal.auto.Race;
import org.adjoint4j.optim.internal.direction.Beta;
import org.adjoint4j.optim.internal.direction.ConjugateGradientDirection;
import org.adjoint4j.optim.internal.direction.DenseInverseDirection;
import org.adjoint4j.optim.internal.direction.GradientDirection;
import org.adjoint4j.optim.internal.direction.LineSearchMethod;
import org.adjoint4j.optim.internal.direction.Scaling;
import org.adjoint4j.optim.internal.direction.VariableStorageDirection;
import org.adjoint4j.optim.internal.matrix.SecantUpdate;
import org.adjoint4j.optim.internal.model.CheapestHessian;
import org.adjoint4j.optim.internal.model.ElementSource;
import org.adjoint4j.optim.internal.model.HessianSource;
import org.adjoint4j.optim.internal.model.UpdatedHessian;
import org.adjoint4j.optim.internal.model.WholeHessian;
import org.adjoint4j.optim.internal.newton.ModifiedNewtonDirection;
import org.adjoint4j.optim.internal.newton.SaddleEscape;
import org.adjoint4j.optim.internal.partitioned.PartitionedMethod;
import org.adjoint4j.optim.internal.partitioned.Work;
import org.adjoint4j.optim.internal.run.Method;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.search.Search;
import org.adjoint4j.optim.internal.trust.BoxSubproblem;
import org.adjoint4j.optim.internal.trust.Dogleg;
import org.adjoint4j.optim.internal.trust.Gltr;
import org.adjoint4j.optim.internal.trust.MoreSorensen;
import org.adjoint4j.optim.internal.trust.Steihaug;
import org.adjoint4j.optim.internal.trust.Subproblem;
import org.adjoint4j.optim.internal.trust.Subspace;
import org.adjoint4j.optim.internal.trust.TrustRegionMethod;

/** The table of named solvers: each is a direction with a line search, or a model with a subproblem solver. */
final class Catalog {
    /** The search of Gilbert and Lemaréchal (1989), §2.6. */
    private static final LineSearch PAPER = LineSearch.weakWolfe(1e-3, 0.9);

    /** For the methods that need a step near the minimum along the line. */
    private static final LineSearch ACCURATE = LineSearch.strongWolfe(1e-4, 0.1);

    /** GLTR keeps up to 128 MB of basis. */
    private static final long BASIS_ENTRIES = 1 << 24;

    private static final Recipe TRUST_CG = trust(
                    "trust-cg", CheapestHessian::new, () -> new BoxSubproblem(new Steihaug(1)))
            .withBounds(true);

    private static final List<Solver> SOLVERS = List.of(
            Recipe.whole("auto", Catalog::auto).withBounds(true),
            line("steepest-descent", GradientDirection::steepest, LineSearch.weakWolfe(1e-4, 0.9)),
            line("barzilai-borwein", GradientDirection::barzilaiBorwein, LineSearch.nonmonotone(10)),
            cg("cg-fr", Beta.FLETCHER_REEVES, ACCURATE),
            cg("cg-pr", Beta.POLAK_RIBIERE, ACCURATE),
            cg("cg-pr+", Beta.POLAK_RIBIERE_PLUS, ACCURATE),
            cg("cg-prfr", Beta.POLAK_RIBIERE_WITHIN_FLETCHER_REEVES, ACCURATE),
            cg("cg-hs", Beta.HESTENES_STIEFEL, ACCURATE),
            cg("cg-hz", Beta.HAGER_ZHANG, LineSearch.approximateWolfe()),
            line("conmin", VariableStorageDirection::conmin, LineSearch.strongWolfe(1e-4, 0.9)),
            new M1gc3(10, PAPER),
            Lbfgs.DEFAULT,
            new Lbfgs("m1qn2.a", Scaling.NEWEST_SHORT, PAPER),
            new Lbfgs("m1qn2.b", Scaling.OLDEST_SHORT, PAPER),
            new Lbfgs("m1qn2.c", Scaling.NEWEST_LONG, PAPER),
            new Lbfgs("m1qn3.a", Scaling.INVERSE_BFGS, PAPER),
            new Lbfgs("m1qn3.b", Scaling.DIRECT_BFGS, PAPER),
            new Lbfgs("m1qn3.c", Scaling.INVERSE_DFP, PAPER),
            new Lbfgs("m1qn3.b2", Scaling.RESCALED_DIRECT_BFGS, PAPER),
            new Lbfgs("m1qn3.c2", Scaling.RESCALED_INVERSE_DFP, PAPER),
            dense(line("bfgs", DenseInverseDirection::bfgs, PAPER)),
            dense(line("dfp", DenseInverseDirection::dfp, ACCURATE)),
            updated("sr1", SecantUpdate.SR1),
            updated("psb", SecantUpdate.PSB),
            denseUnlessStructured(
                    new Recipe("newton", Catalog::newton, LineSearch.curvilinear(), false, Recipe.Setup.NONE)),
            TruncatedNewton.DEFAULT,
            factored("trust-dogleg", Dogleg::new),
            factored("trust-subspace", Subspace::new),
            factored("trust-exact", () -> new MoreSorensen(MoreSorensen.ROUGH)),
            TRUST_CG,
            trust("trust-lanczos", CheapestHessian::new, () -> new Gltr(BASIS_ENTRIES)),
            Recipe.whole("pqn", run -> PartitionedMethod.start(run, new Work()))
                    .withBounds(true)
                    .withSetup(PartitionedMethod::prepare));

    private Catalog() {}

    static Solver named(String name) {
        for (Solver solver : SOLVERS) {
            if (solver.name().equals(name)) {
                return solver;
            }
        }
        throw new IllegalArgumentException(
                "no solver is named \"" + name + "\"; the names are " + String.join(", ", names()));
    }

    static List<String> names() {
        return SOLVERS.stream().map(Solver::name).toList();
    }

    static boolean isLbfgs(String name) {
        return SOLVERS.stream()
                .anyMatch(solver -> solver instanceof Lbfgs && solver.name().equals(name));
    }

    static List<String> namesTakingBounds() {
        return SOLVERS.stream()
                .map(Recipe::of)
                .filter(Recipe::takesBounds)
                .map(Recipe::name)
                .toList();
    }

    private static Recipe cg(String name, Beta beta, LineSearch search) {
        return line(name, run -> new ConjugateGradientDirection(run, beta), search);
    }

    private static Recipe trust(String name, Function<Run, HessianSource> model, Supplier<Subproblem> subproblem) {
        return Recipe.whole(name, run -> new TrustRegionMethod(run, model.apply(run), subproblem.get()));
    }

    /** An update that may leave the matrix indefinite needs a trust region. CG keeps its steps at O(n²). */
    private static Recipe updated(String name, SecantUpdate update) {
        return dense(trust(name, run -> new UpdatedHessian(run, update), () -> new Steihaug(1e-3)));
    }

    private static Recipe factored(String name, Supplier<Subproblem> subproblem) {
        return denseUnlessStructured(Recipe.whole(
                name, run -> SaddleEscape.guarding(run, whole -> new TrustRegionMethod(run, whole, subproblem.get()))));
    }

    /** For a method that holds one n by n matrix. */
    private static Recipe dense(Recipe recipe) {
        return recipe.withSetup((oracle, size) -> WholeHessian.requireRoom(recipe.name(), 1, size, oracle));
    }

    /** For a method that factors the Hessian, which is dense unless f has structure. */
    private static Recipe denseUnlessStructured(Recipe recipe) {
        return recipe.withSetup((oracle, size) -> {
            if (!ElementSource.isAvailable(oracle)) {
                WholeHessian.requireRoom(recipe.name(), WholeHessian.DENSE_MATRICES, size, oracle);
            }
        });
    }

    private static Method newton(Run run, Supplier<Search> search) {
        return SaddleEscape.guarding(
                run, whole -> new LineSearchMethod(new ModifiedNewtonDirection(run, whole), search.get()));
    }

    private static Method auto(Run run) {
        // Few variables are usually the parameters of a fit, each in its own unit, and more pairs of them cost little.
        Recipe lbfgs = Lbfgs.DEFAULT
                .scaledBy(run.size() <= 50 ? Scaling.FROM_SIZES : Scaling.ADAPTIVE)
                .memory(run.size() <= Race.SMALL ? 30 : 10)
                .recipe();
        Recipe byProducts = run.box().restricts() ? TRUST_CG : TruncatedNewton.DEFAULT.recipe();
        return new Race(run, lbfgs::start, byProducts::start, byProducts.name());
    }
}
