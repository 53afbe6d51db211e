package org.adjoint4j.optim;

import java.io.Console;
import java.io.PrintStream;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.adjoint4j.optim.internal.Text;
import org.jspecify.annotations.Nullable;

/** Shows how one run is going: as a line that a terminal redraws, or as lines of a log that grow rarer. */
final class ProgressLine {
    private static final long REDRAW_NANOS = 100_000_000; // looks live, and costs a fast run nothing
    private static final long FIRST_LOG_NANOS = 1_000_000_000; // a short run logs only its two ends
    private static final long RAREST_LOG_NANOS = 60 * FIRST_LOG_NANOS; // a long one still shows life

    /** A carriage return cannot take back a line that has wrapped. */
    private static final int WIDEST_LINE = 79;

    private final Consumer<String> out;
    private final boolean redraws;
    private final LongSupplier clock;
    private final long start;
    private long due;
    private int drawnWidth;
    private @Nullable Progress unshown;

    ProgressLine(Consumer<String> out, boolean redraws, LongSupplier clock) {
        this.out = out;
        this.redraws = redraws;
        this.clock = clock;
        this.start = clock.getAsLong();
    }

    /** Writes to standard output, the only stream of which Java can tell whether it is a terminal. */
    static ProgressLine onStandardOutput() {
        PrintStream stream = System.out;
        if (!isTerminal()) {
            return inLog(stream::println);
        }
        return new ProgressLine(text -> stream.append(text).flush(), true, System::nanoTime);
    }

    static ProgressLine inLog(Consumer<String> log) {
        return new ProgressLine(log, false, System::nanoTime);
    }

    @SuppressWarnings("SystemConsoleNull") // it is null without a terminal, except on JDK 22 to 24
    private static boolean isTerminal() {
        Console console = System.console();
        if (console == null || "dumb".equals(System.getenv("TERM"))) {
            return false;
        }
        try {
            return (Boolean) Console.class.getMethod("isTerminal").invoke(console);
        } catch (ReflectiveOperationException beforeJdk22) {
            return true;
        }
    }

    /** Takes the figures of the start, or of a step. */
    void show(Progress row) {
        long elapsed = clock.getAsLong() - start;
        if (elapsed < due) {
            unshown = row;
            return;
        }
        write(row, elapsed);
        due = elapsed + (redraws ? REDRAW_NANOS : Math.min(Math.max(FIRST_LOG_NANOS, elapsed / 2), RAREST_LOG_NANOS));
    }

    /** Shows the last step and ends the line. Call it however the run ends. */
    void finish() {
        if (unshown != null) {
            write(unshown, clock.getAsLong() - start);
        }
        if (redraws) {
            out.accept(System.lineSeparator());
        }
    }

    private void write(Progress row, long elapsed) {
        unshown = null;
        if (!redraws) {
            out.accept(Text.format("%.1f s, %s", elapsed / 1e9, row));
            return;
        }
        long calls = row.evaluations() + row.hessianProducts();
        String pattern = "%.1f s, iteration %d: f = %.10g, gradient %.1e, %d calls";
        String line = Text.format(pattern, elapsed / 1e9, row.iteration(), row.value(), row.gradientNorm(), calls);
        line = line.substring(0, Math.min(line.length(), WIDEST_LINE));
        out.accept("\r" + line + " ".repeat(Math.max(0, drawnWidth - line.length())));
        drawnWidth = line.length();
    }
}
