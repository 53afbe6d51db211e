package org.adjoint4j.bytecode.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.adjoint4j.bytecode.internal.generate.Switched;
import org.adjoint4j.bytecode.internal.pass.Pass;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the generator against dual numbers on random programs. {@link Fuzzer} runs more, and shrinks what fails. */
class RandomProgramsTest {
    @ParameterizedTest(name = "Fuzzer {0} {1} {2}")
    // The single programs reuse a variable's slot within a synchronized block.
    @CsvSource({"1, 80, 1", "1, 60, 2", "1, 60, 3", "200348, 1, 2", "202909, 1, 2"})
    void everyDerivativeIsRight(long seed, int count, int level) {
        Fuzzer fuzzer = new Fuzzer(Fuzzer.ADJOINT);
        fuzzer.run(seed, count, Feature.upTo(level));
        assertThat(fuzzer.kinds()).as(fuzzer::summary).isEmpty();
        assertThat(fuzzer.checked()).isGreaterThan(count * 9 / 10);
    }

    /** Each optimisation is off for a few programs, and then all are. */
    @Test
    void noDerivativeRestsOnAnOptimisation() {
        List<Pass> optional =
                Arrays.stream(Pass.values()).filter(Pass::isOptional).toList();
        Iterator<Set<Pass>> off = Stream.iterate(0, i -> (i + 1) % (optional.size() + 1))
                .map(i -> Set.copyOf(i == optional.size() ? optional : optional.subList(i, i + 1)))
                .iterator();
        Fuzzer fuzzer = new Fuzzer(f -> new Switched(f, off.next(), Set.of()));
        fuzzer.run(1000, 3 * (optional.size() + 1), Feature.upTo(2));
        assertThat(fuzzer.kinds()).as(fuzzer::summary).isEmpty();
        assertThat(fuzzer.checked()).isGreaterThan(2 * optional.size());
    }
}
