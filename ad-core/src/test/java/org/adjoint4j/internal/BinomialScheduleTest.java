package org.adjoint4j.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.adjoint4j.internal.BinomialSchedule.Action;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BinomialScheduleTest {
    @Test
    void noScheduleAdvancesLess() {
        int most = 90;
        long[][] fewest = new long[10][most + 1];
        for (int s = 1; s < fewest.length; s++) {
            for (int steps = 0; steps <= most; steps++) {
                long best = steps * (steps - 1L) / 2;
                for (int stride = 1; s > 1 && stride < steps; stride++) {
                    best = Math.min(best, stride + fewest[s][stride] + fewest[s - 1][steps - stride]);
                }
                fewest[s][steps] = best;
                assertThat(simulate(steps, s))
                        .as("%d steps, %d slots", steps, s)
                        .isEqualTo(best);
            }
        }
    }

    @Property(tries = 200, seed = "1")
    void advancesAsOftenAsTheClosedFormSays(
            @ForAll @IntRange(min = 1, max = 20_000) int steps, @ForAll @IntRange(min = 1, max = 200) int snapshots) {
        assertThat(simulate(steps, snapshots)).isEqualTo(closedForm(steps, snapshots));
    }

    @Test
    void spareSnapshotsCostNothing() {
        assertThat(simulate(1000, Integer.MAX_VALUE)).isEqualTo(999);
    }

    /** The forward sweep splits the loop into stretches, whose least costs must add up to that of the whole. */
    @ParameterizedTest
    @CsvSource({"2147483647, 1", "2147483647, 2", "2147483647, 3", "2147483647, 40", "2147483646, 70000"})
    void theLongestLoopsAreSplitOptimally(int steps, int snapshots) {
        BinomialSchedule schedule = new BinomialSchedule(steps, snapshots);
        long advanced = 0;
        for (Action action = schedule.next(); action != Action.REVERSE; action = schedule.next()) {
            if (action == Action.ADVANCE) {
                int stretch = schedule.to() - schedule.from();
                advanced += stretch + closedForm(stretch, snapshots - schedule.slot());
            }
        }
        assertThat(schedule.from()).isEqualTo(steps - 1);
        assertThat(advanced).isEqualTo(closedForm(steps, snapshots));
    }

    @Test
    void theMostSnapshotsOnTheLongestLoopAdvanceOneStepAtATime() {
        BinomialSchedule schedule = new BinomialSchedule(Integer.MAX_VALUE, Integer.MAX_VALUE);
        for (int step = 0; step < 100; step++) {
            assertThat(schedule.next()).isEqualTo(Action.STORE);
            assertThat(schedule.next()).isEqualTo(Action.ADVANCE);
            assertThat(schedule.to()).isEqualTo(step + 1);
        }
    }

    /** Follows the schedule with a state that is its own step number, and returns how many steps were advanced. */
    private static long simulate(int steps, int snapshots) {
        BinomialSchedule schedule = new BinomialSchedule(steps, snapshots);
        int[] slots = new int[Math.min(steps, snapshots)];
        Arrays.fill(slots, -1);
        int state = 0;
        int due = steps - 1;
        long advanced = 0;
        for (Action action = schedule.next(); action != Action.DONE; action = schedule.next()) {
            boolean legal = true;
            if (action == Action.STORE) {
                slots[schedule.slot()] = state;
            } else if (action == Action.RESTORE) {
                legal = due < steps - 1;
                state = slots[schedule.slot()];
            } else if (action == Action.ADVANCE) {
                legal = schedule.from() == state && schedule.to() > state;
                advanced += schedule.to() - state;
                state = schedule.to();
            } else {
                legal = schedule.from() == state && state == due;
                due--;
                state = -1;
            }
            if (!legal) {
                throw new AssertionError(action + " is out of place while step " + due + " is due");
            }
        }
        assertThat(due).isEqualTo(-1);
        assertThat(schedule.next()).isEqualTo(Action.DONE);
        return advanced;
    }

    private static long closedForm(long steps, long s) {
        if (s == 1) {
            return steps * (steps - 1) / 2;
        }
        long r = 0;
        while (binomial(s + r, s) < steps) {
            r++;
        }
        return r * steps - binomial(s + r, s + 1);
    }

    private static long binomial(long n, long k) {
        BigInteger result = k > n ? BigInteger.ZERO : BigInteger.ONE;
        for (long i = 1; i <= Math.min(k, n - k); i++) {
            result = result.multiply(BigInteger.valueOf(n - i + 1)).divide(BigInteger.valueOf(i));
        }
        return result.longValueExact();
    }
}
