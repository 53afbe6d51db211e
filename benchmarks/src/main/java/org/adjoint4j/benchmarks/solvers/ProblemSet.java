package org.adjoint4j.benchmarks.solvers;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.adjoint4j.benchmarks.nist.NistFit;

/** Problems to run. Fits are judged by where they end, since a gradient far below their first says little. */
record ProblemSet(List<TestProblem> problems, boolean isFits) {
    private static final int LEAST_SIZE = 30;

    static ProblemSet named(String name, int size) throws IOException {
        if (size < LEAST_SIZE) {
            throw new IllegalArgumentException("--size must be at least " + LEAST_SIZE + ", but is " + size);
        }
        ProblemSet set = switch (name) {
            case "classic" -> new ProblemSet(ClassicProblems.all(size), false);
            case "small" -> new ProblemSet(SmallProblems.all(), true);
            default -> read(Path.of(name), size);
        };
        if (set.problems.isEmpty()) {
            throw new IllegalArgumentException(name + " holds no problems");
        }
        return set;
    }

    private static ProblemSet read(Path path, int size) throws IOException {
        if (Files.isDirectory(path)) {
            return new ProblemSet(
                    NistFit.readAll(path).stream().map(TestProblem::of).toList(), true);
        }
        if (path.toString().endsWith(".java")) {
            return new ProblemSet(SourceProblems.read(path, size), false);
        }
        if (path.toString().endsWith(".csv")) {
            return new ProblemSet(List.of(LogisticProblem.read(path)), true);
        }
        throw new IllegalArgumentException(path + " is not classic, small, a folder, a .java file or a .csv file");
    }
}
