package org.adjoint4j.benchmarks.gradbench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStreamWriter;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The command line of the tool. */
@Command(
        name = "./run gradbench",
        description = {
            "Answer GradBench's messages: one JSON object a line, from standard input to standard output.",
            "The evals are hello, llsq, lse, det, ode, gmm, lstm, ba and kmeans."
        })
public final class Main implements Callable<Integer> {
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    private Main() {}

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new Main()).execute(arguments));
    }

    @Override
    public Integer call() {
        try {
            // Not System.out, which would hide that the reader has gone.
            Tool.converse(
                    new BufferedReader(new InputStreamReader(System.in, UTF_8)),
                    new BufferedWriter(new OutputStreamWriter(new FileOutputStream(FileDescriptor.out), UTF_8)));
            return 0;
        } catch (IOException e) {
            System.err.println("gradbench: " + e.getMessage());
            return 1;
        }
    }
}
