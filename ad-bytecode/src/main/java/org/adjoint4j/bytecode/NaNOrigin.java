package org.adjoint4j.bytecode;

import java.util.List;
import org.adjoint4j.bytecode.internal.ir.Location;
import org.adjoint4j.bytecode.internal.nan.NaNFinder;

/** The operation that made a value or a derivative NaN or infinite. See {@link Adjoint#findNaN} and {@link Jacobian#findNaN}. */
public final class NaNOrigin {
    private final NaNFinder.Finding finding;
    private final Location location;

    NaNOrigin(NaNFinder.Finding finding) {
        this.finding = finding;
        this.location = finding.origin().location().inUserCode();
    }

    /** Returns the source file's name, which is empty if the function just returns a constant, or passes on x or data. */
    public String file() {
        return location.file();
    }

    /** Returns the line, or -1 if the class has no line numbers. */
    public int line() {
        return location.line();
    }

    /** Returns whether it arose in a derivative, from finite values, and not in the function's own arithmetic. */
    public boolean inReverseSweep() {
        return finding.origin().reverse();
    }

    /** Returns the operation's operands. For a number that was read from an array, this is its index. */
    public List<Double> operands() {
        return finding.origin().operands();
    }

    /** Returns what the operation gave: NaN or an infinity. */
    public double result() {
        return finding.origin().result();
    }

    /** Returns the line, the operation with its operands, the calls that led there, and what it spoilt. */
    @Override
    public String toString() {
        return finding.toString();
    }
}
