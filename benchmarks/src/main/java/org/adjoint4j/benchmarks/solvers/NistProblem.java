package org.adjoint4j.benchmarks.solvers;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** The nonlinear regressions of NIST's Statistical Reference Datasets, as plain sums of squares. */
final class NistProblem {
    private static final int FIRST_PARAMETER_LINE = 40;
    private static final int FIRST_DATA_LINE = 60;

    private interface Model {
        double predict(double[] b, double x, double[] row);
    }

    private NistProblem() {}

    /** Reads every {@code .dat} file of a folder, with both its starts. */
    static List<TestProblem> readAll(Path folder) throws IOException {
        List<TestProblem> problems = new ArrayList<>();
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.filter(path -> path.toString().endsWith(".dat"))
                    .sorted()
                    .toList()) {
                problems.addAll(read(file));
            }
        }
        return problems;
    }

    private static List<TestProblem> read(Path file) throws IOException {
        String name = String.valueOf(file.getFileName()).replace(".dat", "");
        List<String> lines = Files.readAllLines(file);
        List<double[]> parameters = lines.stream()
                .skip(FIRST_PARAMETER_LINE)
                .takeWhile(line -> line.contains("="))
                .map(line -> numbers(line.substring(line.indexOf('=') + 1)))
                .toList();
        double[][] rows = lines.stream()
                .skip(FIRST_DATA_LINE)
                .filter(line -> !line.isBlank())
                .map(NistProblem::numbers)
                .toArray(double[][]::new);
        if (name.equals("Nelson")) {
            Arrays.stream(rows).forEach(row -> row[0] = Math.log(row[0]));
        }
        Model model = model(name);
        return Stream.of(1, 2)
                .map(start -> TestProblem.of(
                                name + "/" + start, b -> sumOfSquares(model, b, rows), column(parameters, start - 1))
                        .solvedBy(column(parameters, 2)))
                .toList();
    }

    private static double[] numbers(String line) {
        return Arrays.stream(line.trim().split("\\s+"))
                .mapToDouble(Double::parseDouble)
                .toArray();
    }

    private static double[] column(List<double[]> rows, int index) {
        return rows.stream().mapToDouble(row -> row[index]).toArray();
    }

    private static double sumOfSquares(Model model, double[] b, double[][] rows) {
        double sum = 0;
        for (double[] row : rows) {
            double residual = row[0] - model.predict(b, row[1], row);
            sum += residual * residual;
        }
        return sum;
    }

    private static Model model(String name) {
        return switch (name) {
            case "Bennett5" -> (b, x, row) -> b[0] * Math.pow(b[1] + x, -1 / b[2]);
            case "BoxBOD", "Misra1a" -> (b, x, row) -> b[0] * (1 - Math.exp(-b[1] * x));
            case "Chwirut1", "Chwirut2" -> (b, x, row) -> Math.exp(-b[0] * x) / (b[1] + b[2] * x);
            case "DanWood" -> (b, x, row) -> b[0] * Math.pow(x, b[1]);
            case "ENSO" ->
                (b, x, row) ->
                        b[0] + wave(b[1], b[2], x / 12) + wave(b[4], b[5], x / b[3]) + wave(b[7], b[8], x / b[6]);
            case "Eckerle4" -> (b, x, row) -> b[0] / b[1] * Math.exp(-0.5 * Math.pow((x - b[2]) / b[1], 2));
            case "Gauss1", "Gauss2", "Gauss3" ->
                (b, x, row) -> b[0] * Math.exp(-b[1] * x) + b[2] * peak(x - b[3], b[4]) + b[5] * peak(x - b[6], b[7]);
            case "Hahn1", "Thurber" ->
                (b, x, row) -> (b[0] + x * (b[1] + x * (b[2] + x * b[3]))) / (1 + x * (b[4] + x * (b[5] + x * b[6])));
            case "Kirby2" -> (b, x, row) -> (b[0] + x * (b[1] + x * b[2])) / (1 + x * (b[3] + x * b[4]));
            case "Lanczos1", "Lanczos2", "Lanczos3" ->
                (b, x, row) -> b[0] * Math.exp(-b[1] * x) + b[2] * Math.exp(-b[3] * x) + b[4] * Math.exp(-b[5] * x);
            case "MGH09" -> (b, x, row) -> b[0] * (x * x + x * b[1]) / (x * x + x * b[2] + b[3]);
            case "MGH10" -> (b, x, row) -> b[0] * Math.exp(b[1] / (x + b[2]));
            case "MGH17" -> (b, x, row) -> b[0] + b[1] * Math.exp(-x * b[3]) + b[2] * Math.exp(-x * b[4]);
            case "Misra1b" -> (b, x, row) -> b[0] * (1 - Math.pow(1 + b[1] * x / 2, -2));
            case "Misra1c" -> (b, x, row) -> b[0] * (1 - Math.pow(1 + 2 * b[1] * x, -0.5));
            case "Misra1d" -> (b, x, row) -> b[0] * b[1] * x / (1 + b[1] * x);
            case "Nelson" -> (b, x, row) -> b[0] - b[1] * x * Math.exp(-b[2] * row[2]);
            case "Rat42" -> (b, x, row) -> b[0] / (1 + Math.exp(b[1] - b[2] * x));
            case "Rat43" -> (b, x, row) -> b[0] / Math.pow(1 + Math.exp(b[1] - b[2] * x), 1 / b[3]);
            case "Roszman1" -> (b, x, row) -> b[0] - b[1] * x - Math.atan(b[2] / (x - b[3])) / Math.PI;
            default -> throw new IllegalArgumentException(name + " is not one of NIST's nonlinear regressions");
        };
    }

    private static double wave(double cosine, double sine, double turns) {
        return cosine * Math.cos(2 * Math.PI * turns) + sine * Math.sin(2 * Math.PI * turns);
    }

    private static double peak(double distance, double width) {
        return Math.exp(-distance * distance / (width * width));
    }
}
