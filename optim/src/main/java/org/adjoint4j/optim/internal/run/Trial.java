package org.adjoint4j.optim.internal.run;

/**
 * What one point of a {@link Line} showed.
 *
 * @param step the multiple of the direction
 * @param change f there minus f at the current point, taken from the slopes where rounding hides it; NaN if the value
 *     or the gradient is not finite
 * @param slope the derivative along the line
 * @param firstSlope the slope at the current point, of the variables that no bound has stopped by this step
 * @param linear the change that the gradient at the current point predicts
 * @param moved whether the step was long enough to change x
 */
public record Trial(double step, double change, double slope, double firstSlope, double linear, boolean moved) {
    public boolean isFinite() {
        return !Double.isNaN(change);
    }

    /** Armijo's condition. */
    public boolean decreasesBy(double fraction) {
        return change < 0 && change <= fraction * linear;
    }
}
