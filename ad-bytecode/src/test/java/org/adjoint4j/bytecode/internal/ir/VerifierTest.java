package org.adjoint4j.bytecode.internal.ir;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.util.Collections;
import java.util.List;
import org.adjoint4j.bytecode.internal.ir.Op.Spec;
import org.adjoint4j.bytecode.internal.ir.Verifier.Stage;
import org.junit.jupiter.api.Test;

class VerifierTest {
    private final Function function = new Function("f", List.of(double[].class, double.class, int.class), List.of());
    private final Builder builder = new Builder(function.body());
    private final Value array = function.params().get(0);
    private final Value number = function.params().get(1);
    private final Value index = function.params().get(2);

    private void assertRefused(Stage stage, String message) {
        assertThatIllegalStateException()
                .isThrownBy(() -> Verifier.check(function, stage, "a test"))
                .withMessageContaining(message);
    }

    private void assertAccepted(Stage stage) {
        assertThatCode(() -> Verifier.check(function, stage, "a test")).doesNotThrowAnyException();
    }

    @Test
    void aValueIsOutOfScopeAfterItsRegion() {
        Region then = new Region();
        Value inner = builder.within(then, () -> builder.apply(Opcode.MUL, number, number));
        builder.branch(index, then, new Region());
        assertAccepted(Stage.PRIMAL);
        builder.apply(Opcode.NEG, inner);
        assertRefused(Stage.PRIMAL, "not in scope");
    }

    @Test
    void aValueIsOutOfScopeBeforeItsDefinition() {
        builder.apply(Opcode.NEG, builder.apply(Opcode.MUL, number, number));
        Collections.reverse(function.body().ops());
        assertRefused(Stage.PRIMAL, "not in scope");
    }

    @Test
    void argumentsAreCounted() {
        builder.apply(Opcode.MUL, number, number, number);
        assertRefused(Stage.PRIMAL, "MUL in f has arguments [double, double, double], but needs [double, double]");
    }

    @Test
    void numbersMatchExactly() {
        builder.apply(Opcode.MUL, number, index);
        assertRefused(Stage.PRIMAL, "[double, int], but needs [double, double]");
    }

    @Test
    void anArrayHasItsElementType() {
        builder.value(Spec.of(Opcode.LOAD, int.class), int.class, array, index);
        assertRefused(Stage.PRIMAL, "[double[], int], but needs [int[], int]");
    }

    @Test
    void resultsHaveTheirTypes() {
        builder.value(Spec.of(Opcode.LENGTH), double.class, array);
        assertRefused(Stage.PRIMAL, "results [double], but needs [int]");
    }

    @Test
    void anOpcodeHasItsDetail() {
        builder.value(Spec.of(Opcode.GET_FIELD, String.class), double.class, array);
        assertRefused(Stage.PRIMAL, "wrong detail");
    }

    @Test
    void aFlagFitsItsOpcode() {
        builder.value(Spec.of(Opcode.MUL, Op.Flag.LOCKED), double.class, number, number);
        assertRefused(Stage.PRIMAL, "cannot be LOCKED");
    }

    @Test
    void aLoopYieldsWhatItCarries() {
        Region body = new Region();
        body.yields().add(body.addParam(int.class));
        body.addParam(double.class);
        builder.loop(Spec.counted(1), List.of(Value.of(0), index), List.of(number), body);
        assertRefused(Stage.PRIMAL, "yields [int], but needs [double]");
    }

    @Test
    void aCallFitsItsFunctionWhichIsCheckedToo() {
        Function callee = new Function("g", List.of(double.class), List.of(double.class));
        builder.value(Spec.invoke(callee), double.class, number);
        assertRefused(Stage.PRIMAL, "g has yields []");
        callee.body().yields().addAll(callee.params());
        assertAccepted(Stage.PRIMAL);
        builder.value(Spec.invoke(callee), double.class, index);
        assertRefused(Stage.PRIMAL, "[int], but needs [double]");
    }

    @Test
    void shadowsAreNamedBetweenLinearizationAndLowering() {
        builder.value(Spec.of(Opcode.LOAD, double.class), double.class, array, index, array);
        assertRefused(Stage.PRIMAL, "names a shadow in PRIMAL code");
        assertAccepted(Stage.LINEARIZED);
        assertAccepted(Stage.DERIVED);
        assertRefused(Stage.LOWERED, "names a shadow in LOWERED code");
    }

    @Test
    void eachStageHasItsOpcodes() {
        builder.effect(Spec.of(Opcode.ADJOINT_ADD), array, index, number);
        assertRefused(Stage.LINEARIZED, "ADJOINT_ADD in f does not belong in LINEARIZED code");
        assertAccepted(Stage.LOWERED);
        builder.apply(Opcode.HOLD, number);
        assertAccepted(Stage.DERIVED);
        assertRefused(Stage.LOWERED, "HOLD in f does not belong in LOWERED code");
    }
}
