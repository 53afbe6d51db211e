package org.adjoint4j.bytecode.internal.pass;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.util.List;
import java.util.Set;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Verifier.Stage;
import org.junit.jupiter.api.Test;

class SwitchesTest {
    @Test
    void everyTestRunsWithTheVerifier() {
        assertThat(Switches.ofSystem().verifies()).isTrue();
    }

    @Test
    void passesAreNamedBetweenCommas() {
        assertThat(Switches.parse("dead-code,reverse")).containsExactlyInAnyOrder(Pass.DEAD_CODE, Pass.REVERSE);
        assertThat(Switches.parse("all")).containsExactlyInAnyOrder(Pass.values());
        assertThat(Switches.parse("")).isEmpty();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Switches.parse("hoisting,fusoin"))
                .withMessageContainingAll("'fusoin'", "fusion");
    }

    @Test
    void onlyAnOptimisationCanBeSwitchedOff() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new Switches(Set.of(Pass.REVERSE), Set.of(), true, text -> {}))
                .withMessageContaining("reverse");
    }

    @Test
    void aBreachNamesThePassThatMadeIt() {
        Function yieldsNothing = new Function("f", List.of(), List.of(double.class));
        PassManager passes = new PassManager(Switches.ofSystem(), Stage.PRIMAL);
        assertThatIllegalStateException()
                .isThrownBy(() -> passes.run(Pass.HOISTING, yieldsNothing, program -> program))
                .withMessage("after hoisting, f has yields [], but needs [double]");
    }
}
