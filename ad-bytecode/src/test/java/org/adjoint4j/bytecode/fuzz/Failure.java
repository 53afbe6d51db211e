package org.adjoint4j.bytecode.fuzz;

import java.util.Arrays;
import java.util.stream.Collectors;
import org.adjoint4j.NotDifferentiableException;

/** A broken promise. Failures of one {@code kind} are likely to have one cause. */
record Failure(String kind, String detail) {
    private static final int FRAMES_SHOWN = 8;

    static Failure thrownBy(String call, Throwable thrown) {
        Throwable root = thrown;
        while (root.getCause() != null) {
            root = root.getCause();
        }
        StackTraceElement[] frames = root.getStackTrace();
        String trace = Arrays.stream(frames)
                .limit(FRAMES_SHOWN)
                .map(frame -> "\n    at " + frame)
                .collect(Collectors.joining());
        String detail = thrown + (root == thrown ? "" : "\ncaused by " + root) + trace;
        if (thrown instanceof NotDifferentiableException) {
            // The first line without its place and without the names that vary between programs.
            String what = thrown.getMessage().lines().findFirst().orElse("");
            return new Failure(
                    "refused: " + what.replaceFirst("^\\S*: ", "").replaceAll("helper[A-Z]|\\b\\w?\\d+", "_"), detail);
        }
        String place = Arrays.stream(frames)
                .filter(frame -> frame.getClassName().startsWith("org.adjoint4j."))
                .filter(frame -> !frame.getClassName().startsWith(Failure.class.getPackageName()))
                .findFirst()
                .map(frame -> " in " + frame.getFileName() + ":" + frame.getLineNumber())
                .orElse("");
        return new Failure(call + " throws " + root.getClass().getSimpleName() + place, detail);
    }
}
