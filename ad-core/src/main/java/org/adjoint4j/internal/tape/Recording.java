package org.adjoint4j.internal.tape;

import org.adjoint4j.internal.structure.Recorder;
import org.jspecify.annotations.Nullable;

/**
 * One evaluation on a tape. Each variable points to its recording, which is never reused, so a variable from elsewhere
 * cannot be mistaken for an entry of this one.
 *
 * <p>An operation of one piece is one call, which returns its entry. Any other appends its pieces and then calls {@link
 * #endEntry}. Operands are entry numbers, {@code p} and {@code q} are the partial derivatives by {@code a} and {@code
 * b}, and {@code paa}, {@code pab} and {@code pbb} the second ones. An append skips operands that are {@link
 * #NO_ENTRY}, and tells whether any was left. Only primitives come in, so that the JIT can do without the objects of
 * intermediate results.
 */
public final class Recording {
    /** The entry of a value whose derivative is zero or not asked for. */
    public static final int NO_ENTRY = -1;

    /** The recording of constants, which mix with every other. */
    public static final Recording CONSTANTS = withoutTape();

    private @Nullable Thread owner = Thread.currentThread();
    private @Nullable Entries entries;
    private @Nullable Entries firstOrder;
    private @Nullable Tangents tangents;
    private @Nullable Narrator narrator;

    Recording(@Nullable Entries entries, @Nullable Tangents tangents) {
        this.entries = entries;
        this.firstOrder = tangents == null ? entries : null;
        this.tangents = tangents;
    }

    /** Returns a recording for an evaluation whose variables are all {@link #NO_ENTRY}. */
    public static Recording withoutTape() {
        Recording recording = new Recording(null, null);
        recording.close();
        return recording;
    }

    /** Returns a recording that keeps no tape, and reports each operation to a recorder with a trace. */
    public static Recording reportingTo(Recorder recorder) {
        Recording recording = new Recording(null, null);
        recording.narrator = new Narrator(recorder);
        return recording;
    }

    /** Returns null if this recording keeps a tape. */
    @Nullable
    Narrator narrator() {
        if (narrator != null && owner != Thread.currentThread()) {
            throw unusable();
        }
        return narrator;
    }

    /** Ends the recording. Variables that outlive it hold on to no memory. */
    public void close() {
        owner = null;
        entries = null;
        firstOrder = null;
        tangents = null;
        narrator = null;
    }

    /** Returns the recording of a result whose operands are of this recording and of {@code other}. */
    public Recording with(Recording other) {
        if (other == this || other == CONSTANTS) {
            return this;
        }
        if (this == CONSTANTS) {
            return other;
        }
        throw foreignVariable();
    }

    /** Checks that this thread may use the recording. */
    public void requireOpen() {
        entries();
    }

    public boolean isSecondOrder() {
        return tangents != null;
    }

    /** Returns the entry of a new variable of a first-order recording. */
    public int newVariable() {
        entries().append(Piece.header(Piece.INPUT, 0, 0));
        return endEntry(true);
    }

    public int copy(int a) {
        Entries tape = shortcut(a, 1);
        return tape == null ? endEntry(appendCopy(a)) : tape.entry(Piece.header(Piece.COPY, a, 0));
    }

    public int sum(int a, int b) {
        Entries tape = shortcut(a | b, 1);
        return tape == null ? endEntry(appendSum(a, b)) : tape.entry(Piece.header(Piece.SUM, a, b));
    }

    public int difference(int a, int b) {
        Entries tape = shortcut(a | b, 1);
        return tape == null ? endEntry(appendDifference(a, b)) : tape.entry(Piece.header(Piece.DIFFERENCE, a, b));
    }

    public int product(int a, double valueOfA, int b, double valueOfB) {
        if (narrator != null) {
            return endEntry(appendProduct(a, valueOfA, b, valueOfB));
        }
        return a == b ? unary(a, 2 * valueOfA, 2) : binary(a, b, valueOfB, valueOfA, 0, 1, 0);
    }

    public int unary(int a, double p, double paa) {
        Entries tape = shortcut(a, 2);
        return tape == null ? endEntry(appendUnary(a, p, paa)) : tape.entry(p, Piece.header(Piece.UNARY, a, 0));
    }

    public int binary(int a, int b, double p, double q, double paa, double pab, double pbb) {
        Entries tape = shortcut(a | b, 3);
        return tape == null
                ? endEntry(appendBinary(a, b, p, q, paa, pab, pbb))
                : tape.entry(p, q, Piece.header(Piece.BINARY, a, b));
    }

    public boolean appendCopy(int a) {
        if (a == NO_ENTRY) {
            return false;
        }
        if (narrated(a, 1, NO_ENTRY, 0)) {
            return true;
        }
        entries().append(Piece.header(Piece.COPY, a, 0));
        if (tangents != null) {
            tangents.add(a, 1);
        }
        return true;
    }

    public boolean appendSum(int a, int b) {
        return (a == NO_ENTRY || b == NO_ENTRY) ? appendCopy(Math.max(a, b)) : appendPair(Piece.SUM, a, b, 1);
    }

    private boolean appendDifference(int a, int b) {
        if (a == NO_ENTRY || b == NO_ENTRY) {
            return appendCopy(a) || appendUnary(b, -1, 0);
        }
        return appendPair(Piece.DIFFERENCE, a, b, -1);
    }

    private boolean appendPair(int kind, int a, int b, int signOfB) {
        if (narrated(a, 1, b, signOfB)) {
            return true;
        }
        entries().append(Piece.header(kind, a, b));
        if (tangents != null) {
            tangents.add(a, 1);
            tangents.add(b, signOfB);
        }
        return true;
    }

    public boolean appendProduct(int a, double valueOfA, int b, double valueOfB) {
        Narrator listener = narrator();
        if (listener != null) {
            listener.product(a, valueOfA, b, valueOfB);
            return true;
        }
        return a == b ? appendUnary(a, 2 * valueOfA, 2) : appendBinary(a, b, valueOfB, valueOfA, 0, 1, 0);
    }

    public boolean appendUnary(int a, double p, double paa) {
        if (a == NO_ENTRY) {
            return false;
        }
        if (narrated(a, p, NO_ENTRY, 0)) {
            return true;
        }
        Entries tape = entries();
        if (tangents == null) {
            tape.append(p, Piece.header(Piece.UNARY, a, 0));
        } else {
            tangents.appendUnary(a, p, paa);
        }
        return true;
    }

    public boolean appendBinary(int a, int b, double p, double q, double paa, double pab, double pbb) {
        if (a == NO_ENTRY || b == NO_ENTRY) {
            return a == NO_ENTRY ? appendUnary(b, q, pbb) : appendUnary(a, p, paa);
        }
        if (narrated(a, p, b, q)) {
            return true;
        }
        Entries tape = entries();
        if (tangents == null) {
            tape.append(p, q, Piece.header(Piece.BINARY, a, b));
        } else {
            tangents.appendBinary(a, b, p, q, paa, pab, pbb);
        }
        return true;
    }

    /** Tells a narrator, if there is one, of a linear piece. Products and functions tell it of themselves. */
    private boolean narrated(int a, double p, int b, double q) {
        Narrator listener = narrator();
        if (listener != null) {
            listener.linear(a, p);
            listener.linear(b, q);
        }
        return listener != null;
    }

    /** Returns the entry of the result whose pieces were just appended, or {@link #NO_ENTRY} if there were none. */
    public int endEntry(boolean appended) {
        if (!appended) {
            return NO_ENTRY;
        }
        if (narrator != null) {
            return narrator.endEntry();
        }
        int entry = entries().endEntry();
        if (tangents != null) {
            tangents.endEntry(entry);
        }
        return entry;
    }

    /** Returns the tape in the usual case: no constant operand, first order, and room for {@code words}. */
    private @Nullable Entries shortcut(int operands, int words) {
        Entries tape = firstOrder;
        return operands >= 0 && owner == Thread.currentThread() && tape != null && tape.hasRoom(words) ? tape : null;
    }

    private Entries entries() {
        Entries tape = entries;
        if (owner != Thread.currentThread() || tape == null) {
            throw unusable();
        }
        return tape;
    }

    private IllegalStateException unusable() {
        Thread recorder = owner;
        if (recorder == null) {
            return foreignVariable();
        }
        return new IllegalStateException(
                """
                a tape that thread '%s' records is used by thread '%s'
                  why: a tape is one sequence of operations
                  fix: keep each evaluation on one thread, without parallel streams; threads may share a TapedObjective""".formatted(recorder.getName(), Thread.currentThread().getName()));
    }

    private static IllegalStateException foreignVariable() {
        return new IllegalStateException("""
                a variable from another tape, or from an earlier evaluation, is used here
                  why: its derivative is not on this tape; a variable ends with its evaluation or at reset(), and tapes do not nest
                  fix: compute it again from this evaluation's inputs, or hold it fixed with DoubleVar.constant(v.value())""");
    }
}
