package org.adjoint4j.internal.tape;

import static org.adjoint4j.internal.Rules.times;

import java.util.Arrays;

/**
 * Carries a direction forward while a second-order tape is written: it knows each entry's tangent, and so the tangent
 * of each partial derivative.
 */
final class Tangents {
    private final Entries entries;
    private double[] ofEntry = {};
    private double ofOpenEntry;

    Tangents(Entries entries) {
        this.entries = entries;
    }

    void restart(double[] direction) {
        if (ofEntry.length < direction.length) {
            ofEntry = new double[direction.length];
        }
        System.arraycopy(direction, 0, ofEntry, 0, direction.length);
        ofOpenEntry = 0;
    }

    void add(int a, int sign) {
        ofOpenEntry += sign * ofEntry[a];
    }

    void appendUnary(int a, double p, double paa) {
        double da = ofEntry[a];
        entries.append(p, times(paa, da), Piece.header(Piece.UNARY, a, 0));
        ofOpenEntry += times(p, da);
    }

    void appendBinary(int a, int b, double p, double q, double paa, double pab, double pbb) {
        double da = ofEntry[a];
        double db = ofEntry[b];
        entries.append(
                p,
                times(paa, da) + times(pab, db),
                q,
                times(pab, da) + times(pbb, db),
                Piece.header(Piece.BINARY, a, b));
        ofOpenEntry += times(p, da) + times(q, db);
    }

    void endEntry(int entry) {
        if (entry == ofEntry.length) {
            grow();
        }
        ofEntry[entry] = ofOpenEntry;
        ofOpenEntry = 0;
    }

    private void grow() {
        try {
            ofEntry = Arrays.copyOf(ofEntry, ofEntry.length + ofEntry.length / 2 + 64);
        } catch (OutOfMemoryError e) {
            throw entries.outOfHeap();
        }
    }
}
