package org.adjoint4j.bytecode.fuzz;

import java.util.Arrays;
import java.util.stream.Collectors;
import org.adjoint4j.NotDifferentiableException;

/** A broken promise. Failures of one {@code kind} are likely to have one cause. */
record Failure(String kind, String detail) {
    private static final int FRAMES_SHOWN = 8;
    private static final int LONGEST_GIST = 140;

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
            return new Failure("refused: " + gist(thrown.getMessage()), detail);
        }
        String place = Arrays.stream(frames)
                .filter(frame -> frame.getClassName().startsWith("org.adjoint4j."))
                .filter(frame -> !frame.getClassName().startsWith(Failure.class.getPackageName()))
                .findFirst()
                .map(frame -> " in " + frame.getFileName() + ":" + frame.getLineNumber())
                .orElse("");
        return new Failure(call + " throws " + root.getClass().getSimpleName() + place, detail);
    }

    /** Returns what a refusal names and why, without the places and names that vary between programs. */
    private static String gist(String message) {
        String what = message.lines().findFirst().orElse("").replaceFirst("^.*?cannot differentiate ", "");
        String why = message.lines()
                .map(String::strip)
                .filter(line -> line.startsWith("why"))
                .findFirst()
                .orElse("");
        String gist = (what + "; " + why)
                .replaceAll("Program[.$][\\w$.]+", "Program._")
                .replaceAll("\\d+", "_");
        return gist.substring(0, Math.min(gist.length(), LONGEST_GIST));
    }
}
