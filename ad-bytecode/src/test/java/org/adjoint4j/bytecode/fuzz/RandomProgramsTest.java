package org.adjoint4j.bytecode.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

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
}
