package org.adjoint4j.benchmarks.nist;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.adjoint4j.ScalarFunction;
import org.adjoint4j.VectorFunction;

/** One of NIST's nonlinear regressions from one of its starts, with the certified parameters and standard deviations. */
@SuppressWarnings("ArrayRecordComponent") // never compared
public record NistFit(
        String name,
        VectorFunction predictions,
        ScalarFunction sumOfSquares,
        double[] observed,
        double[] start,
        double[] certified,
        double[] deviations) {
    private static final int FIRST_PARAMETER_LINE = 40;
    private static final int FIRST_DATA_LINE = 60;

    private interface Model {
        double predict(double[] b, double x, double[] row);
    }

    /** Reads every {@code .dat} file of a folder, with both its starts. */
    public static List<NistFit> readAll(Path folder) throws IOException {
        List<NistFit> fits = new ArrayList<>();
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.filter(path -> path.toString().endsWith(".dat"))
                    .sorted()
                    .toList()) {
                fits.addAll(read(String.valueOf(file.getFileName()).replace(".dat", ""), Files.readAllLines(file)));
            }
        }
        return fits;
    }

    /** Returns the least number of correct digits among some values, at most the 11 that NIST certifies. */
    public static double digits(double[] values, double[] certified) {
        double digits = 11;
        for (int i = 0; i < values.length; i++) {
            digits = Math.min(digits, -Math.log10(Math.abs(values[i] / certified[i] - 1)));
        }
        return digits;
    }

    private static List<NistFit> read(String name, List<String> lines) {
        double[][] parameters = table(lines.stream()
                .skip(FIRST_PARAMETER_LINE)
                .takeWhile(line -> line.contains("="))
                .map(line -> line.substring(line.indexOf('=') + 1)));
        double[][] rows = table(lines.stream().skip(FIRST_DATA_LINE).filter(line -> !line.isBlank()));
        double[] observed = Arrays.stream(column(rows, 0))
                .map(y -> name.equals("Nelson") ? Math.log(y) : y)
                .toArray();
        Model model = model(name);
        VectorFunction predictions = b -> {
            double[] y = new double[rows.length];
            for (int i = 0; i < y.length; i++) {
                y[i] = model.predict(b, rows[i][1], rows[i]);
            }
            return y;
        };
        ScalarFunction sumOfSquares = b -> {
            double sum = 0;
            for (int i = 0; i < rows.length; i++) {
                double residual = observed[i] - model.predict(b, rows[i][1], rows[i]);
                sum += residual * residual;
            }
            return sum;
        };
        return Stream.of(1, 2)
                .map(start -> new NistFit(
                        name + "/" + start,
                        predictions,
                        sumOfSquares,
                        observed,
                        column(parameters, start - 1),
                        column(parameters, 2),
                        column(parameters, 3)))
                .toList();
    }

    private static double[][] table(Stream<String> lines) {
        return lines.map(line -> Arrays.stream(line.trim().split("\\s+"))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toArray(double[][]::new);
    }

    private static double[] column(double[][] rows, int index) {
        return Arrays.stream(rows).mapToDouble(row -> row[index]).toArray();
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
