package org.adjoint4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.api.Test;

class CheckpointTest {
    private static final Checkpoint.Step APPEND_DIGIT = (index, state) -> state[0] = 10 * state[0] + index;

    @Test
    void runsEachStepOnceAndInOrder() {
        double[] state = {9};
        Checkpoint.loop(0, 1, state, APPEND_DIGIT);
        Checkpoint.loop(5, 2, state, APPEND_DIGIT);
        assertThat(state).containsExactly(901234);
    }

    @Test
    void refusesNegativeStepsAndNoSnapshot() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Checkpoint.loop(-1, 2, new double[1], APPEND_DIGIT))
                .withMessageContainingAll("steps", "-1");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Checkpoint.loop(3, 0, new double[1], APPEND_DIGIT))
                .withMessageContainingAll("snapshots", "0");
    }
}
