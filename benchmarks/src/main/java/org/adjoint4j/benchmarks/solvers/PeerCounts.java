package org.adjoint4j.benchmarks.solvers;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * One column of another program's costs, from a table of tab-separated values whose first column names the problem. A
 * cell is a count, "fail", or "-" for not run. A column of the same name ending in "_hv" holds products, and is added.
 */
record PeerCounts(Map<String, Attempt> byProblem) {
    static List<PeerCounts> read(Path file, List<String> columns) throws IOException {
        List<List<String>> rows = Files.readAllLines(file).stream()
                .filter(line -> !line.isBlank() && !line.startsWith("#"))
                .map(line -> List.of(line.split("\t", -1)))
                .toList();
        return columns.stream().map(column -> column(file, rows, column)).toList();
    }

    private static PeerCounts column(Path file, List<List<String>> rows, String name) {
        List<String> header = rows.isEmpty() ? List.of() : rows.get(0);
        int evaluations = header.indexOf(name);
        int products = header.indexOf(name + "_hv");
        if (evaluations < 0) {
            throw new IllegalArgumentException(file + " has no column " + name + "; it has " + header);
        }
        Map<String, Attempt> byProblem = new HashMap<>();
        for (List<String> row : rows.subList(1, rows.size())) {
            try {
                double cost = count(row.get(evaluations)) + (products < 0 ? 0 : count(row.get(products)));
                byProblem.put(row.get(0), new Attempt(cost, ""));
            } catch (NumberFormatException | IndexOutOfBoundsException e) {
                throw new IllegalArgumentException(file + ": the row " + row.get(0) + " has no count for " + name, e);
            }
        }
        return new PeerCounts(byProblem);
    }

    private static double count(String cell) {
        return switch (cell) {
            case "fail" -> Attempt.FAILED.cost();
            case "-" -> Attempt.NOT_RUN.cost();
            default -> Integer.parseInt(cell);
        };
    }

    Attempt on(String problem) {
        return byProblem.getOrDefault(problem, Attempt.NOT_RUN);
    }
}
