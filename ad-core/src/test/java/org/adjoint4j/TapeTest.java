package org.adjoint4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class TapeTest {
    private final Tape tape = new Tape();

    @Test
    void differentiatesAnExpression() {
        DoubleVar a = tape.variable(2);
        DoubleVar b = tape.variable(3);
        DoubleVar y = a.times(b).sin();
        assertThat(y.value()).isEqualTo(Math.sin(6));
        assertThat(tape.gradient(y, a, b)).containsExactly(3 * Math.cos(6), 2 * Math.cos(6));
    }

    @Test
    void twoBackwardPassesGiveTheSameGradient() {
        DoubleVar a = tape.variable(3);
        DoubleVar y = a.times(a);
        assertThat(tape.gradient(y, a)).containsExactly(6);
        assertThat(tape.gradient(y, a)).containsExactly(6);
    }

    @Test
    void recordsOnAfterABackwardPass() {
        DoubleVar a = tape.variable(3);
        DoubleVar square = a.times(a);
        assertThat(tape.gradient(square, a)).containsExactly(6);
        DoubleVar b = tape.variable(5);
        DoubleVar y = square.times(b);
        assertThat(tape.gradient(y, a, b)).containsExactly(30, 9);
        assertThat(tape.gradient(square, a, b)).containsExactly(6, 0);
    }

    @Test
    void differentiatesByIntermediateResultsAndByTheOutput() {
        DoubleVar a = tape.variable(3);
        DoubleVar shifted = a.plus(1);
        DoubleVar y = shifted.times(a);
        assertThat(tape.gradient(y, shifted, a, y)).containsExactly(3, 7, 1);
    }

    @Test
    void aConstantOutputHasGradientZero() {
        assertThat(tape.gradient(DoubleVar.constant(2).exp(), tape.variable(1))).containsExactly(0);
    }

    @Test
    void aConstantIsNoInput() {
        DoubleVar a = tape.variable(1);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> tape.gradient(a, a, DoubleVar.constant(1)))
                .withMessageContaining("input 1 is a constant");
    }

    @Test
    void aChainOfFiveMillionOperationsNeedsNoRecursion() {
        DoubleVar a = tape.variable(0.5);
        DoubleVar s = DoubleVar.constant(0);
        for (int i = 0; i < 5_000_000; i++) {
            s = s.plus(a);
        }
        assertThat(tape.gradient(s, a)).containsExactly(5e6);
    }

    @Test
    void refusesAVariableOfAnotherTape() {
        DoubleVar mine = tape.variable(1);
        DoubleVar foreign = new Tape().variable(2);
        assertForeign(() -> mine.times(foreign));
        assertForeign(() -> DoubleVar.sum(mine, foreign));
        assertForeign(() -> DoubleVar.dot(new DoubleVar[] {mine}, new DoubleVar[] {foreign}));
        assertForeign(() -> mine.fma(mine, foreign));
        assertForeign(() -> tape.gradient(foreign, mine));
        assertForeign(() -> tape.gradient(mine, foreign));
        assertThat(tape.gradient(mine.times(4), mine)).containsExactly(4);
    }

    @Test
    void refusesAVariableFromBeforeAReset() {
        DoubleVar old = tape.variable(1);
        tape.reset();
        DoubleVar fresh = tape.variable(2);
        assertForeign(old::sin);
        assertForeign(() -> fresh.plus(old));
        assertForeign(() -> tape.gradient(fresh, old));
        assertThat(old.value()).isEqualTo(1);
        assertThat(tape.gradient(fresh.times(fresh), fresh)).containsExactly(4);
    }

    @Test
    void refusesAnotherThreadUntilAReset() {
        DoubleVar a = tape.variable(1);
        assertThatThrownBy(() -> CompletableFuture.supplyAsync(a::exp).join())
                .cause()
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("is used by thread");
        tape.reset();
        double[] gradient = CompletableFuture.supplyAsync(() -> {
                    DoubleVar b = tape.variable(3);
                    return tape.gradient(b.times(b), b);
                })
                .join();
        assertThat(gradient).containsExactly(6);
    }

    private static void assertForeign(Runnable use) {
        assertThatIllegalStateException().isThrownBy(use::run).withMessageContaining("from another tape");
    }
}
