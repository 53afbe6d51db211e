package org.adjoint4j.optim.internal.run;

/** What the user has said about the end and the start of a run. NaN, which compares as false, stands for "not set". */
public record Goals(double gradientTolerance, double targetValue, double expectedDecrease) {
    public static final Goals NONE = new Goals(Double.NaN, Double.NaN, Double.NaN);

    public boolean setsFirstStep() {
        return expectedDecrease > 0;
    }

    public boolean usesDefaultTest() {
        return Double.isNaN(gradientTolerance);
    }
}
