package org.adjoint4j;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class AdTest {
    @Test
    void constantKeepsANumberBitForBit() {
        assertThat(Double.doubleToRawLongBits(Ad.constant(-0.0))).isEqualTo(Long.MIN_VALUE);
    }

    @Test
    void constantCopiesAnArray() {
        double[] values = {1, 2};
        assertThat(Ad.constant(values)).containsExactly(1, 2).isNotSameAs(values);
    }
}
