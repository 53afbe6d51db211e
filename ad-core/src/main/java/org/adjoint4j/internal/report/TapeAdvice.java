package org.adjoint4j.internal.report;

import java.util.Optional;
import org.adjoint4j.TapeReport;
import org.adjoint4j.TapeReport.Site;

/** Says how to shrink a tape, from the reasons that the engines give for keeping a value. */
final class TapeAdvice {
    /** A tape that fits in a processor's cache costs next to nothing. */
    private static final long SMALL_TAPE = 1 << 18;

    private TapeAdvice() {}

    /** Returns a remark if the tape is too small to need advice. */
    static Optional<String> needless(TapeReport report) {
        if (report.peakBytes() == 0) {
            return Optional.of("This gradient needs no tape.");
        }
        return report.peakBytes() < SMALL_TAPE
                ? Optional.of("This tape is small. The advice matters only if it grows with your problem.")
                : Optional.empty();
    }

    static String on(Site site) {
        String reason = site.reason();
        if (reason.contains("Checkpoint.loop cannot")) {
            return "Let the step of `Checkpoint.loop` write only to its state, and to arrays that it makes itself."
                    + " As it is, every step is kept.";
        } else if (reason.contains("snapshot")) {
            return "These are the snapshots of `Checkpoint.loop`. Fewer of them take less memory, and repeat more"
                    + " steps.";
        } else if (reason.contains("a record of each")) {
            return "A `DoubleVar` tape keeps every operation. `DoubleVar.sum` and `dot` keep less; the same"
                    + " function in ordinary Java under `Adjoint.of` keeps far less, and can use `Checkpoint.loop`.";
        } else if (reason.contains("number of rounds")) {
            return "A `for` loop whose bounds are known when it starts runs backwards with no record.";
        } else if (reason.contains("another one each time")) {
            return "Each array or object that is made in a loop lives until the reverse sweep. Make one before the"
                    + " loop and reuse it, or put the loop in `Checkpoint.loop`.";
        } else if (reason.contains("overwritten")) {
            return "The reverse sweep needs values that the loop overwrites. If it is a time loop, write it with"
                    + " `Checkpoint.loop`, which keeps a few snapshots of the state and repeats steps from them.";
        }
        return "A loop that only adds independent terms to the result keeps nothing, so look for that form. A"
                + " loop whose rounds depend on each other can be written with `Checkpoint.loop`.";
    }
}
