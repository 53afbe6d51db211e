package org.adjoint4j.internal.tape;

import static org.adjoint4j.internal.Rules.times;
import static org.adjoint4j.internal.tape.Recording.NO_ENTRY;

import org.adjoint4j.internal.Rules;

/** The functions of two arguments: each one's two rules, and its second derivatives by aa, ab and bb. */
@SuppressWarnings("ImmutableEnumChecker") // the formulas are stateless
public enum BinaryFunction {
    QUOTIENT(
            Rules::quotientByDividend,
            Rules::quotientByDivisor,
            (a, b, y) -> 0,
            (a, b, y) -> -1 / b / b,
            (a, b, y) -> 2 * times(times(y, 1 / b), 1 / b)),
    POW(
            Rules::powByBase,
            Rules::powByExponent,
            (a, b, y) -> times(b * (b - 1), Math.pow(a, b - 2)),
            (a, b, y) -> times(Math.pow(a, b - 1), 1 + times(b, Math.log(a))),
            (a, b, y) -> times(times(y, Math.log(a)), Math.log(a))),
    ATAN2(
            Rules::atan2ByFirst,
            Rules::atan2BySecond,
            (a, b, y) -> 2 * times(Rules.atan2ByFirst(a, b, y), Rules.atan2BySecond(a, b, y)),
            (a, b, y) -> differenceOfSquares(Rules.atan2BySecond(a, b, y), Rules.atan2ByFirst(a, b, y)),
            (a, b, y) -> -2 * times(Rules.atan2ByFirst(a, b, y), Rules.atan2BySecond(a, b, y))),
    HYPOT(
            Rules::hypotByFirst,
            Rules::hypotBySecond,
            (a, b, y) -> y == 0 ? 0 : (b / y) * (b / y) / y,
            (a, b, y) -> y == 0 ? 0 : -(a / y) * (b / y) / y,
            (a, b, y) -> y == 0 ? 0 : (a / y) * (a / y) / y),
    REMAINDER(Rules::remainderByDividend, Rules::remainderByDivisor),
    MAX(Rules::maxByFirst, Rules::maxBySecond),
    MIN(Rules::minByFirst, Rules::minBySecond);

    /** A derivative, from the arguments and the result. */
    private interface Formula {
        double at(double a, double b, double y);
    }

    private final Formula byA;
    private final Formula byB;
    private final Formula byAa;
    private final Formula byAb;
    private final Formula byBb;

    /** A piecewise linear function. */
    BinaryFunction(Formula byA, Formula byB) {
        this(byA, byB, (a, b, y) -> 0, (a, b, y) -> 0, (a, b, y) -> 0);
    }

    BinaryFunction(Formula byA, Formula byB, Formula byAa, Formula byAb, Formula byBb) {
        this.byA = byA;
        this.byB = byB;
        this.byAa = byAa;
        this.byAb = byAb;
        this.byBb = byBb;
    }

    /** Records y = f(a, b), as the methods of {@link Recording} do. No derivative by a constant is computed. */
    public int record(Recording recording, int entryOfA, double a, int entryOfB, double b, double y) {
        boolean aVaries = entryOfA != NO_ENTRY;
        boolean bVaries = entryOfB != NO_ENTRY;
        double p = aVaries ? byA.at(a, b, y) : 0;
        double q = bVaries ? byB.at(a, b, y) : 0;
        Narrator narrator = recording.narrator();
        if (narrator != null) {
            narrator.binary(this, entryOfA, p, entryOfB, q);
            return narrator.endEntry();
        }
        boolean curved = recording.isSecondOrder();
        return recording.binary(
                entryOfA,
                entryOfB,
                p,
                q,
                curved && aVaries ? byAa.at(a, b, y) : 0,
                curved && aVaries && bVaries ? byAb.at(a, b, y) : 0,
                curved && bVaries ? byBb.at(a, b, y) : 0);
    }

    private static double differenceOfSquares(double u, double v) {
        return times(u - v, u + v);
    }
}
