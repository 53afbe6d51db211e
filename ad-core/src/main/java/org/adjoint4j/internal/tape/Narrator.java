package org.adjoint4j.internal.tape;

import org.adjoint4j.internal.structure.Recorder;

/** Passes the pieces of each entry to a {@link Recorder}, in place of a tape. An entry is its node less one. */
final class Narrator {
    private final Recorder recorder;
    private long open = Recorder.CONSTANT;

    Narrator(Recorder recorder) {
        this.recorder = recorder;
    }

    private static long name(int entry) {
        return entry + 1L;
    }

    void linear(int a, double factor) {
        if (factor == -1) {
            open = recorder.difference(open, name(a));
        } else {
            add(factor == 1 ? name(a) : recorder.scaled(name(a), factor));
        }
    }

    void product(int a, double valueOfA, int b, double valueOfB) {
        add(a == b ? recorder.curved(name(a), 2 * valueOfA) : recorder.product(name(a), valueOfB, name(b), valueOfA));
    }

    void unary(UnaryFunction function, int a, double p) {
        add(
                switch (function) {
                    case TO_RADIANS, TO_DEGREES, NEIGHBOUR -> recorder.scaled(name(a), p);
                    case ABS -> recorder.kinked(name(a), p, Recorder.CONSTANT, 0);
                    default -> recorder.curved(name(a), p);
                });
    }

    void binary(BinaryFunction function, int a, double p, int b, double q) {
        add(
                switch (function) {
                    case QUOTIENT -> recorder.quotient(name(a), p, name(b), q);
                    case REMAINDER, MAX, MIN -> recorder.kinked(name(a), p, name(b), q);
                    case POW, ATAN2, HYPOT -> recorder.curved(name(a), p, name(b), q);
                });
    }

    private void add(long piece) {
        open = recorder.sum(open, piece);
    }

    /** After an overflow a name is no node, and any entry will do. */
    int endEntry() {
        long name = open;
        open = Recorder.CONSTANT;
        return name == Recorder.CONSTANT ? Recording.NO_ENTRY : (int) (name - 1) & Integer.MAX_VALUE;
    }
}
