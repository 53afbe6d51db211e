package org.adjoint4j.benchmarks;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.adjoint4j.Objective;
import org.adjoint4j.TapedObjective;
import org.adjoint4j.benchmarks.manual.ManualAdjoints;
import org.adjoint4j.benchmarks.taped.TapedWorkloads;
import org.adjoint4j.benchmarks.workloads.Loops;
import org.adjoint4j.benchmarks.workloads.ObjectWorkload;
import org.adjoint4j.benchmarks.workloads.Problem;
import org.adjoint4j.benchmarks.workloads.Workload;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;

/** A row of a table: one problem with its other versions, under a name by which a forked JVM finds it again. */
record Subject(
        String name,
        String size,
        Supplier<Problem> problem,
        Function<Problem, Objective> manual,
        Function<Problem, TapedObjective> taped) {
    private static final String LOOPS_AT = "loops:";

    static List<Subject> arrays() {
        return Arrays.stream(Workload.values())
                .map(workload -> of(workload, workload.toString(), workload.size(), workload::problem))
                .toList();
    }

    static List<Subject> all() {
        return Stream.concat(
                        arrays().stream(),
                        Arrays.stream(ObjectWorkload.values()).map(Subject::of))
                .toList();
    }

    static Subject loops(int ntimes) {
        return of(Workload.LOOPS, LOOPS_AT + ntimes, "ntimes=" + ntimes, () -> Loops.problem(ntimes));
    }

    static Subject named(String name) {
        if (name.startsWith(LOOPS_AT)) {
            return loops(Integer.parseInt(name.substring(LOOPS_AT.length())));
        }
        return all().stream()
                .filter(subject -> subject.name.equals(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("no workload '" + name + "'; choose from "
                        + all().stream().map(Subject::name).toList()));
    }

    /** Returns those that a command line names, or the usual ones if it names none. */
    static List<Subject> chosen(CommandSpec command, @Nullable List<String> names, List<Subject> usual) {
        try {
            return names == null ? usual : names.stream().map(Subject::named).toList();
        } catch (IllegalArgumentException e) {
            throw new ParameterException(command.commandLine(), e.getMessage());
        }
    }

    /** Returns whether this is one of the workloads on arrays, at its usual size. */
    boolean isOneOfTheTwelve() {
        return arrays().stream().anyMatch(subject -> subject.name.equals(name));
    }

    private static Subject of(ObjectWorkload workload) {
        return new Subject(
                workload.toString(),
                workload.size(),
                workload::problem,
                chosen -> ManualAdjoints.of(workload, chosen),
                chosen -> TapedWorkloads.of(workload, chosen.data()));
    }

    private static Subject of(Workload workload, String name, String size, Supplier<Problem> problem) {
        return new Subject(
                name,
                size,
                problem,
                chosen -> ManualAdjoints.of(workload, chosen),
                chosen -> TapedWorkloads.of(workload, chosen.data()));
    }
}
