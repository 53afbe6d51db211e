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
        String bound = limit == NO_LIMIT ? "the heap" : String.format(Locale.ROOT, "its limit of %,d bytes", limit);
        StringBuilder message = new StringBuilder("the tape outgrew " + bound);
        for (TapeReport.Site site : estimate.sites().stream().limit(LINES_NAMED).toList()) {
            long percent = Math.round(100.0 * site.bytes() / Math.max(1, estimate.peakBytes()));
            String place = TapeReportTable.place(site) + " (" + site.method() + ")";
            message.append("\n  " + place + ", about " + percent + "%: " + site.reason());
        }
        return new TapeOverflowException(message + "\n  fix: write a long time loop with Checkpoint.loop, which"
                + " Adjoint.of reverses from a few snapshots, or allow more memory");
    }
}
