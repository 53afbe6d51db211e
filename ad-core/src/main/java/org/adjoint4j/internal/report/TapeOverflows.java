package org.adjoint4j.internal.report;

import java.util.Locale;
import org.adjoint4j.TapeOverflowException;
import org.adjoint4j.TapeReport;

/** Words a tape overflow, alike for both engines. */
public final class TapeOverflows {
    /** The limit of a tape that only the heap bounds. */
    public static final long NO_LIMIT = Long.MAX_VALUE;

    private static final int LINES_NAMED = 3; // the shares are sampled, so only the largest are reliable

    private TapeOverflows() {}

    /**
     * Returns the error for a tape whose bytes were spread about as in {@code estimate}, and which passed {@code limit},
     * or the heap if that is {@link #NO_LIMIT}.
     */
    public static TapeOverflowException of(long limit, TapeReport estimate) {
        StringBuilder message = new StringBuilder(
                limit == NO_LIMIT
                        ? "the tape outgrew the heap"
                        : String.format(Locale.ROOT, "the tape outgrew its limit of %,d bytes", limit));
        estimate.sites().stream()
                .limit(LINES_NAMED)
                .forEach(site -> message.append(String.format(
                        Locale.ROOT,
                        "\n  %s (%s), about %d%%: %s",
                        TapeReportTable.place(site),
                        site.method(),
                        Math.round(100.0 * site.bytes() / Math.max(1, estimate.peakBytes())),
                        site.reason())));
        message.append("\n  fix: write a long time loop with Checkpoint.loop, which Adjoint.of reverses from a few")
                .append(" snapshots, or allow more memory");
        return new TapeOverflowException(message.toString());
    }
}
