package org.adjoint4j.bytecode.internal.nan;

import java.util.List;
import org.adjoint4j.bytecode.internal.ir.Location;

/**
 * One run of an operation that gave NaN or an infinity, with no operand to blame.
 *
 * @param order how many origins came before it in the evaluation
 */
public record Origin(long order, Site site, boolean reverse, List<Double> operands, double result) {
    public Location location() {
        return site.location();
    }
}
