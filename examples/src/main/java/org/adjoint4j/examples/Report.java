package org.adjoint4j.examples;

import java.io.PrintWriter;
import java.util.Locale;
import org.adjoint4j.optim.Result;
import picocli.CommandLine.Model.CommandSpec;

/** A command's standard output, with numbers written alike in every locale. */
final class Report {
    private final PrintWriter out;

    Report(CommandSpec command) {
        out = command.commandLine().getOut();
    }

    @SuppressWarnings("AnnotateFormatMethod") // the annotation would be a dependency
    void line(String format, Object... arguments) {
        out.println(String.format(Locale.ROOT, format, arguments));
        out.flush();
    }

    void outcome(Result result) {
        line("%-14s%s", "converged", result.converged() ? "yes" : "no: " + result.message());
        line("%-14s%d", "evaluations", result.evaluations());
    }
}
