package org.adjoint4j.examples;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.adjoint4j.bytecode.Adjoint;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(name = "show", description = "Print a small method beside the adjoint that is generated from it.")
@SuppressWarnings("NullAway.Init") // picocli sets the field
final class ShowCommand implements Callable<Integer> {
    private static final Path SOURCE = Path.of("src/main/java/org/adjoint4j/examples/Pendulum.java");

    @Spec
    private CommandSpec command;

    @Override
    public Integer call() throws IOException, URISyntaxException {
        Path classes = Path.of(Pendulum.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toURI());
        Optional<Path> file = Stream.iterate(classes, folder -> folder != null, Path::getParent)
                .map(folder -> folder.resolve(SOURCE))
                .filter(Files::exists)
                .findFirst();
        if (file.isEmpty()) {
            command.commandLine().getErr().println("show needs the examples' sources, but there is no " + SOURCE);
            return 1;
        }
        List<String> left = method(Files.readAllLines(file.get()), "static double overshoot(", true);
        // The left column has the lines that the comments would quote.
        String adjoint = Adjoint.of(Pendulum::overshoot).source().replaceAll("(line \\d+): .*", "$1");
        List<String> right = method(adjoint.lines().toList(), "double valueAndGradient(", false);

        int width = left.stream().mapToInt(String::length).max().orElseThrow();
        Report report = new Report(command);
        for (int i = 0; i < Math.max(left.size(), right.size()); i++) {
            report.line(
                    "%-" + width + "s | %s", i < left.size() ? left.get(i) : "", i < right.size() ? right.get(i) : "");
        }
        report.line(
                "%nxBar is the gradient. The forward sweep pushes what the reverse sweep needs on the stack 'doubles'.");
        return 0;
    }

    /** The lines of a method of a top-level class, without their indent. */
    private static List<String> method(List<String> lines, String start, boolean numbered) {
        List<String> method = new ArrayList<>();
        for (int i = 0; i < lines.size(); i++) {
            String line = lines.get(i).replaceFirst("^ {4}", "");
            if (line.startsWith(start) || !method.isEmpty()) {
                method.add((numbered ? (i + 1) + "  " : "") + line);
                if (line.equals("}")) {
                    break;
                }
            }
        }
        return method;
    }
}
