package org.adjoint4j.internal.tape;

import java.util.SplittableRandom;
import org.adjoint4j.TapeReport;
import org.adjoint4j.internal.report.TapeReports;
import org.jspecify.annotations.Nullable;

/**
 * Decides when a growing tape looks at the stack. Each look charges the bytes written since the last to the user's
 * line. A report looks at every entry; otherwise a few samples suffice to name the heaviest lines at an overflow.
 */
final class Meter {
    static final long HEAP_BYTES = Runtime.getRuntime().maxMemory();

    private static final int SAMPLES_OF_A_FULL_TAPE = 128; // tells a line's share to a few percent
    // A look takes about as long as writing a few kilobytes, so it must be rare on a tape that is known to fit.
    private static final long SHORTEST_STRIDE_ON_KNOWN_GROUND = 256 << 10;
    private static final long FIRST_STRIDE_ON_NEW_GROUND = 64 << 10; // a small tape never pays for a look

    private final long limit;
    private final boolean exact;
    private final long knownToFit;
    private final Ledger ledger;
    private final SplittableRandom jitter = new SplittableRandom(0);
    private long charged;
    private long due;
    private int lastEntry = -1;
    private Ledger.@Nullable Account lastAccount;

    private Meter(long limit, boolean exact, long knownToFit) {
        this.limit = limit;
        this.exact = exact;
        this.knownToFit = knownToFit;
        this.ledger = new Ledger(exact);
        this.due = exact ? 0 : stride();
    }

    static Meter exact(long limit) {
        return new Meter(limit, true, 0);
    }

    /** Returns a meter for a tape that last held {@code knownToFit} bytes. */
    static Meter sampling(long limit, long knownToFit) {
        return new Meter(limit, false, knownToFit);
    }

    long limit() {
        return limit;
    }

    /** Returns the size up to which the tape may grow without asking again. */
    long unwatchedBytes() {
        return Math.min(limit, due);
    }

    void sampleIfDue(long bytes, int entry) {
        if (bytes > due) {
            sample(bytes, entry);
        }
    }

    /** Charges the growth up to {@code bytes} to the line that is writing {@code entry}. */
    void sample(long bytes, int entry) {
        if (lastAccount == null || entry != lastEntry) {
            lastAccount = ledger.enter(Caller.find());
            lastEntry = entry;
        }
        lastAccount.bytes += bytes - charged;
        charged = bytes;
        due = exact ? bytes : bytes + stride();
    }

    TapeReport report(long shadowBytes) {
        return TapeReports.of(ledger.sites(), shadowBytes);
    }

    private long stride() {
        long even = Math.max(1, Math.min(limit, HEAP_BYTES) / SAMPLES_OF_A_FULL_TAPE);
        // New ground is sampled at each 1/32 of growth, as the heap may have far less room than its size.
        long mean = knownToFit > 0 && charged <= knownToFit
                ? Math.max(even, SHORTEST_STRIDE_ON_KNOWN_GROUND)
                : Math.min(even, Math.max(FIRST_STRIDE_ON_NEW_GROUND, charged / 32));
        return mean / 2 + jitter.nextLong(mean); // a fixed stride could hit the same line of a loop every time
    }
}
