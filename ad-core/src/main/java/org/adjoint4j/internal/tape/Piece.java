package org.adjoint4j.internal.tape;

/**
 * The layout of the tape, a stream of 64-bit words.
 *
 * <p>An entry stands for one result and is numbered by its place on the tape. It consists of pieces: one for an
 * ordinary operation, many for a sum or dot product. A piece is its partial derivatives, if they are not ±1, followed
 * by a header, so that it can be read backwards. On a second-order tape each partial is followed by its tangent.
 *
 * <pre>
 * header bits   63..34          33..4            3                    2..0
 *               first operand   second operand   ends its entry       kind
 * </pre>
 */
final class Piece {
    static final int INPUT = 0; // no operand
    static final int COPY = 1; // da
    static final int SUM = 2; // da + db
    static final int DIFFERENCE = 3; // da - db
    static final int UNARY = 4; // p da
    static final int BINARY = 5; // p da + q db

    static final int ENDS_ENTRY = 8;
    static final int MAX_ENTRIES = 1 << 30;

    private Piece() {}

    static long header(int kind, int first, int second) {
        return ((long) first << 34) | ((long) second << 4) | kind;
    }

    static int kind(long header) {
        return (int) header & 7;
    }

    static boolean endsEntry(long header) {
        return (header & ENDS_ENTRY) != 0;
    }

    static int first(long header) {
        return (int) (header >>> 34);
    }

    static int second(long header) {
        return (int) (header >>> 4) & (MAX_ENTRIES - 1);
    }
}
