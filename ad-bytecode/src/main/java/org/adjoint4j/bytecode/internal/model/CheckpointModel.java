package org.adjoint4j.bytecode.internal.model;

import org.adjoint4j.Checkpoint;
import org.adjoint4j.internal.BinomialSchedule;

/** {@link Checkpoint#loop}, with a mark for the reverse pass. */
final class CheckpointModel {
    private CheckpointModel() {}

    static void loop(int steps, int snapshots, double[] state, Checkpoint.Step step) {
        BinomialSchedule.checkArguments(steps, snapshots);
        for (int index = 0; index < steps; index++) {
            Intrinsics.checkpoint(snapshots, state);
            step.advance(index, state);
        }
    }
}
