package org.adjoint4j.examples;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.adjoint4j.Structure;
import org.adjoint4j.bytecode.Adjoint;
import org.adjoint4j.optim.Multilevel;
import org.adjoint4j.optim.Optim;
import org.adjoint4j.optim.Result;
import org.adjoint4j.optim.Solver;
import org.adjoint4j.optim.Transfer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** A discretised energy, on which structure and coarser grids save most of the evaluations. */
@Command(name = "surface", description = "Find a minimal surface with lbfgs, newton-cg, pqn and MG/Opt, and draw it.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class SurfaceCommand implements Callable<Integer> {
    @Spec
    private CommandSpec command;

    @Option(
            names = "--cells",
            defaultValue = "128",
            description = "Cells along each side: a power of two from 8 to 1024. Default: 128.")
    private int cells;

    @Option(
            names = "--picture",
            paramLabel = "FILE.svg",
            defaultValue = "surface.svg",
            description = "Where to draw the surface. Default: surface.svg.")
    private Path picture;

    @Option(names = "--pattern", paramLabel = "FILE.png", description = "Also draw the pattern of the Hessian.")
    private @Nullable Path pattern;

    @Override
    public Integer call() {
        if (cells < 8 || cells > 1024 || Integer.bitCount(cells) != 1) {
            throw new ParameterException(
                    command.commandLine(), "--cells must be a power of two from 8 to 1024, but is " + cells);
        }
        List<Path> taken = new ArrayList<>();
        OutputFile pictureFile = OutputFile.choose(command, "--picture", picture, taken);
        OutputFile.choose(command, "--pattern", pattern, taken);

        SoapFilm film = new SoapFilm(cells);
        Adjoint area = Adjoint.of(film::area);
        double[] flat = new double[film.variables()];
        Structure structure = area.structure(flat);
        Report report = new Report(command);
        report.line(
                "A soap film on %d by %d cells, from a flat start. Its area, as the library reads it:", cells, cells);
        report.line("%n%s%n%s", structure, area.hessian(flat));
        report.line("%n%-10s %11s %9s %8s %15s %9s", "solver", "evaluations", "products", "seconds", "area", "error");
        boolean converged = true;
        double[] solution = flat;
        for (Solver solver : List.of(Solver.lbfgs(), Solver.newtonCg(), Solver.partitioned(), mgOpt())) {
            Result result = Optim.minimizer().solver(solver).minimize(area, flat);
            print(report, result, film);
            converged &= result.converged();
            solution = result.point();
        }
        report.line("%nThe error is the largest distance from Scherk's exact surface, and comes from the grid.");
        report.line("mg-opt counts the finest grid alone. Seconds are of one run, with the JIT's warming up.");
        double[] heights = solution;
        boolean saved = pictureFile.write(() -> SurfacePicture.toSvg(film, heights));
        if (saved) {
            report.line("Saved %s", picture);
        }
        return saved && savePattern(structure, report) && converged ? 0 : 1;
    }

    private Solver mgOpt() {
        Multilevel solver = Multilevel.mgOpt();
        for (int fine = cells; fine > 4; fine /= 2) {
            solver = solver.coarser(Adjoint.of(new SoapFilm(fine / 2)::area), Transfer.interior(fine - 1, fine - 1));
        }
        return solver;
    }

    private static void print(Report report, Result result, SoapFilm film) {
        report.line(
                "%-10s %11d %9d %8.2f %15.12f %9.1e%s",
                result.solver(),
                result.evaluations(),
                result.hessianProducts(),
                result.time().toMillis() / 1e3,
                result.value(),
                film.error(result.point()),
                result.converged() ? "" : "  not converged: " + result.message());
    }

    private boolean savePattern(Structure structure, Report report) {
        try {
            if (pattern != null) {
                structure.savePattern(pattern);
                report.line("Saved %s", pattern);
            }
            return true;
        } catch (IOException e) {
            command.commandLine().getErr().println(pattern + ": cannot write the file: " + e);
            return false;
        }
    }
}
