package org.adjoint4j.optim.internal.partitioned;

import java.util.Objects;
import java.util.SplittableRandom;
import org.adjoint4j.internal.structure.Partition;
import org.adjoint4j.optim.internal.matrix.Hessian;
import org.adjoint4j.optim.internal.model.ElementSource.Elements;
import org.adjoint4j.optim.internal.model.HessianSource;
import org.adjoint4j.optim.internal.run.Point;
import org.adjoint4j.optim.internal.run.Run;
import org.adjoint4j.optim.internal.vector.Vectors;
import org.jspecify.annotations.Nullable;

/** The partitioned quasi-Newton model at the current point. It follows the structure when that changes. */
final class PartitionedSource implements HessianSource {
    /** A probe moves each variable by about this share of its size: local, yet far above rounding. */
    private static final double PROBE = 1e-6;

    private final Run run;
    private final Work work;
    private final SplittableRandom random = new SplittableRandom(1);
    private final double[] step;
    private double[] stepByForm = {};
    private ElementMatrices matrices;
    private @Nullable PartitionedHessian hessian;
    private double learningWork;
    private boolean needsProbe = true;
    private boolean assembled;
    private long probedAt = -1;

    PartitionedSource(Run run, Work work) {
        this.run = run;
        this.work = work;
        step = new double[run.size()];
        matrices = new ElementMatrices(here().partition(), run.budget().heap());
        learningWork = Work.ofLearning(matrices.partition);
    }

    @Override
    public Hessian hessian() {
        follow(here().partition());
        if (needsProbe) {
            probe();
            needsProbe = false;
        }
        if (hessian == null) {
            hessian = new PartitionedHessian(matrices, work, run.budget().heap());
        }
        if (!assembled) {
            hessian.assemble();
            assembled = true;
        }
        return hessian.new Face(null);
    }

    private Elements here() {
        return Objects.requireNonNull(run.current().reading(Elements.class));
    }

    @SuppressWarnings("ReferenceEquality") // the partition is the same object while the path is the same
    private void follow(Partition partition) {
        if (partition != matrices.partition) {
            hessian = null;
            assembled = false;
            ElementMatrices next = new ElementMatrices(partition, run.budget().heap());
            needsProbe |= !next.inherit(matrices, Matching.of(partition, matrices.partition));
            matrices = next;
            learningWork = Work.ofLearning(partition);
            work.add(Work.ofDetection(partition));
        }
    }

    /**
     * Gives every element its first curvature, from a short step in a random direction. A step downhill would not do:
     * it leaves all those elements unmoved on which the gradient is still level.
     */
    private void probe() {
        Point here = run.current();
        for (int i = 0; i < step.length; i++) {
            double move = random.nextDouble(0.25, 1) * run.iterate().sizes().generous(i);
            double up = run.box().room(i, here.x()[i], 1);
            double down = run.box().room(i, here.x()[i], -1);
            boolean upwards = Math.min(up, down) > PROBE * move ? random.nextBoolean() : up > down;
            step[i] = upwards ? move : -move;
        }
        Point there = run.sampler().probeWithReading(PROBE, step);
        if (there != null) {
            learnFrom(there);
        }
        probedAt = run.budget().iterations();
    }

    @Override
    public void learn() {
        if (run.current().reading(Elements.class) != null) {
            follow(here().partition());
            learnFrom(run.iterate().previous());
        }
    }

    @SuppressWarnings("ReferenceEquality")
    private void learnFrom(Point other) {
        Elements there = other.reading(Elements.class);
        if (there == null) {
            return;
        }
        double[] x = run.current().x();
        Partition own = matrices.partition;
        Partition theirs = there.partition();
        double[] gradients = theirs == own
                ? there.gradients()
                : Matching.align(own, Matching.of(own, theirs), theirs, there.gradients());
        if (stepByForm.length != own.formCount()) {
            stepByForm = new double[own.formCount()];
        }
        Vectors.add(step, x, -1, other.x());
        own.toForms(step, stepByForm);
        matrices.learn(
                x, stepByForm, gradients, here().gradients(), run.iterate().scale());
        work.add(learningWork);
        assembled = false;
    }

    @Override
    public boolean restart() {
        if (probedAt == run.budget().iterations()) {
            return false;
        }
        matrices.forget();
        needsProbe = true;
        assembled = false;
        return true;
    }
}
