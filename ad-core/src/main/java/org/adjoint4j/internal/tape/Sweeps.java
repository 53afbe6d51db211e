package org.adjoint4j.internal.tape;

import static java.lang.Double.longBitsToDouble;
import static org.adjoint4j.internal.Rules.times;

import java.util.Arrays;
import java.util.List;
import org.adjoint4j.internal.tape.Entries.Chunk;

/** The reverse sweeps. Each chunk is one call, so that the JIT compiles the loop early and whole. */
final class Sweeps {
    private Sweeps() {}

    /**
     * Passes the seeded {@code adjoints} back through a first-order tape, and returns how many leading ones may be other
     * than zero. With {@code wipe}, those of the results are zeroed for the next sweep while they are still in the cache.
     */
    static int firstOrder(Entries entries, double[] adjoints, boolean wipe) {
        List<Chunk> chunks = entries.chunks();
        int entry = entries.count();
        int dirty = entry;
        for (int i = chunks.size() - 1; i >= 0; i--) {
            entry = firstOrder(chunks.get(i).words, chunks.get(i).used, entry, adjoints);
            if (wipe && entry + 1 < dirty) { // the earliest entry may have more pieces in the chunk before
                Arrays.fill(adjoints, entry + 1, dirty, 0);
                dirty = entry + 1;
            }
        }
        return dirty;
    }

    /** Passes the seeded {@code adjoints}, and their {@code tangents}, back through a second-order tape. */
    static void secondOrder(Entries entries, double[] adjoints, double[] tangents) {
        List<Chunk> chunks = entries.chunks();
        int entry = entries.count();
        for (int i = chunks.size() - 1; i >= 0; i--) {
            entry = secondOrder(chunks.get(i).words, chunks.get(i).used, entry, adjoints, tangents);
        }
    }

    private static int firstOrder(long[] words, int top, int entry, double[] adjoints) {
        while (top > 0) {
            long header = words[--top];
            if (Piece.endsEntry(header)) { // a branch, so that the next load need not wait for this header
                entry--;
            }
            double w = adjoints[entry];
            int a = Piece.first(header);
            int kind = Piece.kind(header);
            if (kind == Piece.SUM) {
                adjoints[a] += w;
                adjoints[Piece.second(header)] += w;
            } else if (kind == Piece.UNARY) {
                adjoints[a] += times(w, longBitsToDouble(words[--top]));
            } else if (kind == Piece.BINARY) {
                top -= 2;
                adjoints[a] += times(w, longBitsToDouble(words[top]));
                adjoints[Piece.second(header)] += times(w, longBitsToDouble(words[top + 1]));
            } else if (kind == Piece.DIFFERENCE) {
                adjoints[a] += w;
                adjoints[Piece.second(header)] -= w;
            } else if (kind == Piece.COPY) {
                adjoints[a] += w;
            }
        }
        return entry;
    }

    private static int secondOrder(long[] words, int top, int entry, double[] adjoints, double[] tangents) {
        while (top > 0) {
            long header = words[--top];
            if (Piece.endsEntry(header)) {
                entry--;
            }
            double w = adjoints[entry];
            double dw = tangents[entry];
            int a = Piece.first(header);
            int b = Piece.second(header);
            int kind = Piece.kind(header);
            if (kind == Piece.BINARY) {
                top -= 4;
                passBack(words, top, w, dw, a, adjoints, tangents);
                passBack(words, top + 2, w, dw, b, adjoints, tangents);
            } else if (kind == Piece.UNARY) {
                top -= 2;
                passBack(words, top, w, dw, a, adjoints, tangents);
            } else if (kind != Piece.INPUT) {
                adjoints[a] += w;
                tangents[a] += dw;
                if (kind == Piece.SUM) {
                    adjoints[b] += w;
                    tangents[b] += dw;
                } else if (kind == Piece.DIFFERENCE) {
                    adjoints[b] -= w;
                    tangents[b] -= dw;
                }
            }
        }
        return entry;
    }

    private static void passBack(
            long[] words, int at, double w, double dw, int operand, double[] adjoints, double[] tangents) {
        double partial = longBitsToDouble(words[at]);
        adjoints[operand] += times(w, partial);
        tangents[operand] += times(dw, partial) + times(w, longBitsToDouble(words[at + 1]));
    }
}
