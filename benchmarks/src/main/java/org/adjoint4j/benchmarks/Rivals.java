package org.adjoint4j.benchmarks;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.adjoint4j.benchmarks.workloads.Problem;
import picocli.CommandLine.Option;

/** The drivers of other libraries, which {@code benchmarks/rivals/build} makes. Each runs in a process of its own. */
final class Rivals {
    static final String HOW_TO_BUILD = "benchmarks/rivals/build installs and builds the rivals";

    /** Forward mode costs a sweep for each variable, so it is given the workloads that have at most 128. */
    static final Set<String> FEW_VARIABLES = Set.of("loops", "logistic", "det-minors", "llsq", "lorenz96");

    @Option(names = "--rivals", paramLabel = "FOLDER", description = "Default: benchmarks/rivals/target.")
    Path folder = Path.of(System.getProperty("adjoint4j.home", "."), "benchmarks", "rivals", "target");

    boolean areBuilt() {
        return Files.exists(folder.resolve("classes/org/adjoint4j/rivals/BreezeIteration.class"));
    }

    List<String> adolc(String mode) {
        return List.of(file("adolc"), mode);
    }

    List<String> hipparchus() {
        return Processes.withJvmFlags(java("HipparchusGradient"), Processes.warmGrowingHeap());
    }

    List<String> breeze() {
        return java("BreezeIteration");
    }

    List<String> liblbfgs() {
        return List.of(file("liblbfgs"));
    }

    private List<String> java(String name) {
        String classPath = file("classes") + File.pathSeparator + file("jars") + File.separator + "*";
        return Processes.java(classPath, "org.adjoint4j.rivals." + name, Processes.VECTOR_API);
    }

    private String file(String name) {
        return folder.resolve(name).toAbsolutePath().toString();
    }

    /** Returns the time of a driver's gradient, having checked the gradient itself. */
    static double gradientNanos(List<String> driver, Subject subject, Jmh effort) {
        Problem problem = subject.problem().get();
        double[] expected = subject.manual().apply(problem).gradient(problem.point());
        List<String> command = Processes.with(driver, subject.name(), effort.seconds());
        double[] times = new double[effort.forks()];
        for (int fork = 0; fork < times.length; fork++) {
            double[] answer = Processes.numbersFrom(command, text(problem));
            Agreement.require("the gradient of " + command, expected, Arrays.copyOfRange(answer, 1, answer.length));
            times[fork] = answer[0];
        }
        return Figures.median(times);
    }

    /** Writes the point, named x, and the constants: each as a name, two sizes and the entries. */
    private static String text(Problem problem) {
        StringBuilder text = new StringBuilder();
        problem.data().with("x", problem.point()).matrices().forEach((name, matrix) -> {
            text.append(name)
                    .append(' ')
                    .append(matrix.length)
                    .append(' ')
                    .append(matrix[0].length)
                    .append('\n');
            Arrays.stream(matrix)
                    .flatMapToDouble(Arrays::stream)
                    .forEach(entry -> text.append(entry).append('\n'));
        });
        return text.toString();
    }
}
