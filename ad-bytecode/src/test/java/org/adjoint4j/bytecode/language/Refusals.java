package org.adjoint4j.bytecode.language;

import static org.adjoint4j.bytecode.Differences.point;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.adjoint4j.NotDifferentiableException;
import org.adjoint4j.ScalarFunction;
import org.adjoint4j.bytecode.Adjoint;
import org.assertj.core.api.AbstractThrowableAssert;

final class Refusals {
    private Refusals() {}

    /** Expects a refusal in the house form, which begins with a line of the given test class. */
    static AbstractThrowableAssert<?, ?> refused(Class<?> test, ScalarFunction f) {
        return assertThatThrownBy(() -> Adjoint.of(f).gradient(point()))
                .isInstanceOf(NotDifferentiableException.class)
                .hasMessageMatching("(?s)" + test.getSimpleName()
                        + "\\.java:\\d+: cannot differentiate .+\n  reached from: .+\n  why: .+\n  fix: .+");
    }
}
