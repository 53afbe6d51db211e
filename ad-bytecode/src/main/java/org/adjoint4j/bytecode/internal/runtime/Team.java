package org.adjoint4j.bytecode.internal.runtime;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ForkJoinTask;
import org.jspecify.annotations.Nullable;

/**
 * Runs stretches of a loop side by side, on the calling thread and the common pool. How the loop is cut, and the order
 * in which the parts are added, depend only on the sizes and the number of processors, so results repeat exactly.
 */
public final class Team {
    private static final int PROCESSORS = Runtime.getRuntime().availableProcessors();

    /** The simple operations that pay for waking a thread. */
    private static final double LEAST_WORK = 300_000;

    /** And those that pay for one element of a private shadow, which is made, filled and added. */
    private static final double WORK_PER_ELEMENT = 30;

    /**
     * A loop that is compiled to run between any two bounds.
     *
     * @param shadows how many of its first references are shadows that each part needs for itself
     * @param sums how many sums it gives
     */
    public record Job(Compiled code, int step, int shadows, int sums) {}

    private final List<Frame> frames = new ArrayList<>();

    /** Into how many parts to cut a loop, given its work and the total length of its private shadows. */
    public static int parts(double work, double shadowLength) {
        return (int) Math.min(PROCESSORS, work / (LEAST_WORK + WORK_PER_ELEMENT * shadowLength));
    }

    double[] run(Job job, int count, @Nullable Object[] references, double[] numbers, long tapeLeft) {
        long rounds = (long) (numbers[1] - numbers[0]) / job.step();
        List<Part> parts = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            if (frames.size() == i) {
                frames.add(new Frame());
            }
            frames.get(i).reset(job.code(), tapeLeft / count);
            double[] own = numbers.clone();
            long first = rounds * i / count;
            long next = rounds * (i + 1) / count;
            own[0] = numbers[0] + (double) (first * job.step());
            own[1] = numbers[0] + (double) (next * job.step());
            parts.add(new Part(job, frames.get(i), references.clone(), own, i > 0));
        }
        ForkJoinTask.invokeAll(parts.stream().map(ForkJoinTask::adapt).toList());
        if (parts.stream().anyMatch(part -> part.failed)) {
            frames.clear();
            throw new Assumptions.Broken();
        }
        for (Part part : parts.subList(1, count)) {
            add(part.sums, parts.get(0).sums);
            for (int k = 0; k < job.shadows(); k++) {
                if (part.references[k] instanceof double[] shadow && references[k] instanceof double[] total) {
                    add(shadow, total);
                }
            }
        }
        return parts.get(0).sums;
    }

    private static void add(double[] terms, double[] totals) {
        for (int i = 0; i < terms.length; i++) {
            totals[i] += terms[i];
        }
    }

    private static final class Part implements Runnable {
        final Job job;
        final Frame frame;
        final @Nullable Object[] references;
        final double[] numbers;
        final double[] sums;
        final boolean needsShadows;
        boolean failed;

        Part(Job job, Frame frame, @Nullable Object[] references, double[] numbers, boolean needsShadows) {
            this.job = job;
            this.frame = frame;
            this.references = references;
            this.numbers = numbers;
            this.sums = new double[job.sums()];
            this.needsShadows = needsShadows;
        }

        @Override
        public void run() {
            try {
                for (int k = 0; needsShadows && k < job.shadows(); k++) {
                    references[k] = references[k] instanceof double[] shadow ? new double[shadow.length] : null;
                }

                job.code().kernel().run(frame, references, numbers, sums);
                frame.clear();
            } catch (Throwable thrownAgainInSequence) {
                failed = true;
            }
        }
    }
}
