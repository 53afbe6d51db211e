package org.adjoint4j.benchmarks;

import static org.adjoint4j.benchmarks.MarkdownTable.count;
import static org.adjoint4j.benchmarks.MarkdownTable.microseconds;
import static org.adjoint4j.benchmarks.MarkdownTable.ratio;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

@Command(
        name = "iteration",
        description = "Time an iteration of L-BFGS, without the objective, against two plain reads of its history.",
        footer = "%n" + Rivals.HOW_TO_BUILD + ".")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class IterationCommand implements Runnable {
    private static final int MEMORY = 10;
    private static final int ITERATIONS = 40;

    @Spec
    private CommandSpec command;

    @Mixin
    private Jmh effort = new Jmh();

    @Mixin
    private Rivals rivals = new Rivals();

    @Option(
            names = "--sizes",
            split = ",",
            paramLabel = "N",
            defaultValue = "100000,1000000",
            description = "Variables, from 100. Default: ${DEFAULT-VALUE}.")
    private List<Integer> sizes;

    @Override
    public void run() {
        if (sizes.stream().anyMatch(n -> n < 100)) {
            throw new ParameterException(command.commandLine(), "--sizes must be at least 100, but are " + sizes);
        }
        Map<String, List<String>> solvers = solvers();
        List<String> header = new ArrayList<>(List.of("n", "two reads µs"));
        header.addAll(solvers.keySet());
        MarkdownTable table = new MarkdownTable(
                command.commandLine().getOut(),
                "L-BFGS's own time for an iteration with memory " + MEMORY
                        + ", as a multiple of two reads of its history",
                1,
                header);
        for (int n : sizes) {
            double reads = nanos(Processes.with(Processes.java(IterationProbe.class), "reads"), n);
            List<String> cells = new ArrayList<>(List.of(count(n), microseconds(reads)));
            solvers.values().forEach(solver -> cells.add(ratio(nanos(solver, n) / reads)));
            table.row(cells);
        }
        if (!rivals.areBuilt()) {
            table.note("No rival was timed: " + Rivals.HOW_TO_BUILD + ".");
        }
    }

    private Map<String, List<String>> solvers() {
        // A kilobyte for each variable holds the history five times over.
        long heap = Math.max(1000, Collections.max(sizes) / 1000);
        Map<String, List<String>> solvers = new LinkedHashMap<>();
        solvers.put("adjoint4j", lbfgs(heap, Processes.VECTOR_API));
        solvers.put("without the Vector API", lbfgs(heap));
        if (rivals.areBuilt()) {
            solvers.put("Breeze", Processes.onWarmHeap(rivals.breeze(), heap));
            solvers.put("libLBFGS", rivals.liblbfgs());
        }
        return solvers;
    }

    private static List<String> lbfgs(long heap, String... flags) {
        return Processes.with(Processes.onWarmHeap(Processes.java(IterationProbe.class, flags), heap), "lbfgs");
    }

    private double nanos(List<String> program, int n) {
        List<String> line = Processes.with(program, n, MEMORY, ITERATIONS, effort.seconds());
        double[] times = new double[effort.forks()];
        Arrays.setAll(times, fork -> Processes.numbersFrom(line, "")[0]);
        return Figures.median(times);
    }
}
