package org.adjoint4j.internal.tape;

import java.util.ArrayList;
import java.util.List;
import org.adjoint4j.TapeOverflowException;
import org.adjoint4j.internal.report.TapeOverflows;
import org.jspecify.annotations.Nullable;

/**
 * The words of a tape, laid out as {@link Piece} says, in chunks that are kept from one recording to the next.
 *
 * <p>Appending makes one test, against {@code end}. A full chunk, a limit and the counting of bytes by line all work
 * by setting {@code end} short, so they cost nothing in between.
 */
final class Entries {
    /** Whole pieces, in {@code words[0..used)}. */
    static final class Chunk {
        final long[] words;
        int used;

        Chunk(int capacity) {
            words = new long[capacity];
        }
    }

    private static final int SMALLEST_CHUNK = 128; // a small function keeps only a kilobyte
    // Four of these, with their array headers, fill the smallest region of the G1 collector.
    private static final int LARGEST_CHUNK = 32_760;
    private static final long[] NO_WORDS = {};

    private long[] words = NO_WORDS;
    private int top;
    private int end;
    private int count;

    private final List<Chunk> chunks = new ArrayList<>();
    private int current = -1;
    private long wordsBefore;
    private Meter meter = Meter.sampling(TapeOverflows.NO_LIMIT, 0);
    private @Nullable TapeOverflowException overflow;

    /** Starts a tape whose first entries are {@code inputs} variables, which take no words. */
    void restart(int inputs, Meter newMeter) {
        rewind();
        count = inputs;
        meter = newMeter;
        overflow = null;
    }

    boolean hasRoom(int length) {
        return top + length <= end;
    }

    // The three entry methods write a whole entry, for which there must be room, and return its number.

    int entry(long header) {
        words[top++] = header | Piece.ENDS_ENTRY;
        return count++;
    }

    int entry(double p, long header) {
        int at = top;
        words[at + 1] = header | Piece.ENDS_ENTRY;
        words[at] = Double.doubleToRawLongBits(p);
        top = at + 2;
        return count++;
    }

    int entry(double p, double q, long header) {
        int at = top;
        words[at + 2] = header | Piece.ENDS_ENTRY;
        words[at + 1] = Double.doubleToRawLongBits(q);
        words[at] = Double.doubleToRawLongBits(p);
        top = at + 3;
        return count++;
    }

    void append(long header) {
        int at = reserve(1);
        words[at] = header;
    }

    void append(double p, long header) {
        int at = reserve(2);
        words[at] = Double.doubleToRawLongBits(p);
        words[at + 1] = header;
    }

    void append(double p, double q, long header) {
        int at = reserve(3);
        words[at] = Double.doubleToRawLongBits(p);
        words[at + 1] = Double.doubleToRawLongBits(q);
        words[at + 2] = header;
    }

    void append(double p, double pTangent, double q, double qTangent, long header) {
        int at = reserve(5);
        words[at] = Double.doubleToRawLongBits(p);
        words[at + 1] = Double.doubleToRawLongBits(pTangent);
        words[at + 2] = Double.doubleToRawLongBits(q);
        words[at + 3] = Double.doubleToRawLongBits(qTangent);
        words[at + 4] = header;
    }

    /** Makes one entry of the pieces appended since the last, and returns its number. */
    int endEntry() {
        words[top - 1] |= Piece.ENDS_ENTRY;
        return count++;
    }

    int count() {
        return count;
    }

    long bytes() {
        return Long.BYTES * (wordsBefore + top);
    }

    Meter meter() {
        return meter;
    }

    /** Returns the chunks in use, in the order written. */
    List<Chunk> chunks() {
        requireIntact();
        if (current >= 0) {
            chunks.get(current).used = top;
        }
        return chunks.subList(0, current + 1);
    }

    /** Gives the tape's memory back, and returns the error for a heap that was too small for it. */
    TapeOverflowException outOfHeap() {
        return abandon(TapeOverflows.NO_LIMIT);
    }

    private int reserve(int length) {
        if (!hasRoom(length)) {
            makeRoom(length);
        }
        int at = top;
        top = at + length;
        return at;
    }

    private void makeRoom(int length) {
        requireIntact();
        long needed = bytes() + (long) Long.BYTES * length;
        if (needed > meter.limit()) {
            meter.sample(needed, count);
            throw abandon(meter.limit());
        }
        try {
            meter.sampleIfDue(needed, count);
            if (top + length > words.length) {
                openNextChunk(needed);
            }
        } catch (OutOfMemoryError e) {
            throw outOfHeap();
        }
        end = (int) Math.min(words.length, meter.unwatchedBytes() / Long.BYTES - wordsBefore);
    }

    private void openNextChunk(long needed) {
        if (count > Piece.MAX_ENTRIES - LARGEST_CHUNK) { // too few numbers are left for another chunk
            throw abandon(bytes());
        }
        if (current + 1 == chunks.size()) {
            // Stop once the adjoints cannot fit beside the tape, before another thread meets a full heap.
            if (needed + (long) Double.BYTES * count > Meter.HEAP_BYTES) {
                throw outOfHeap();
            }
            chunks.add(new Chunk(Math.min(LARGEST_CHUNK, Math.max(SMALLEST_CHUNK, 2 * words.length))));
        }
        if (current >= 0) {
            chunks.get(current).used = top;
        }
        wordsBefore += top;
        words = chunks.get(++current).words;
        top = 0;
    }

    private TapeOverflowException abandon(long limit) {
        rewind();
        chunks.clear();
        overflow = TapeOverflows.of(limit, meter.report(0));
        return overflow;
    }

    /** The function may catch an overflow and go on, but its tape is gone. */
    void requireIntact() {
        if (overflow != null) {
            throw overflow;
        }
    }

    private void rewind() {
        words = NO_WORDS;
        top = 0;
        end = 0;
        current = -1;
        wordsBefore = 0;
    }
}
