package org.adjoint4j.optim;

/** What a listener sees after a step. It is a copy, and may be kept. */
public final class Iteration extends Progress {
    private final double[] point;
    private final double[] gradient;
    private boolean stopped;

    Iteration(Progress figures, double[] point, double[] gradient) {
        super(
                figures.iteration(),
                figures.value(),
                figures.gradientNorm(),
                figures.evaluations(),
                figures.hessianProducts());
        this.point = point.clone();
        this.gradient = gradient.clone();
    }

    /** Returns the point that the step reached, in a new array. */
    public double[] point() {
        return point.clone();
    }

    /** Returns the gradient there, in a new array. */
    public double[] gradient() {
        return gradient.clone();
    }

    /** Ends the run with {@link Status#STOPPED} as soon as the listener returns. */
    public void stop() {
        stopped = true;
    }

    boolean isStopped() {
        return stopped;
    }
}
