package org.adjoint4j.optim.internal.direction;

import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.vector.Vectors;

/** The last step s of a run and the change y of the gradient over it. */
public record Secant(Run run) implements LimitedMemoryMatrix.Pair {
    @Override
    public void write(double[] s, double[] y, int from, int to) {
        Vectors.add(s, run.current().x(), -1, run.previous().x(), from, to);
        Vectors.add(y, run.current().g(), -1, run.previous().g(), from, to);
    }

    public void write(double[] s, double[] y) {
        write(s, y, 0, s.length);
    }
}
