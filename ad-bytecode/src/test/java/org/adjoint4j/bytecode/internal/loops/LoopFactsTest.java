package org.adjoint4j.bytecode.internal.loops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Relation;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.junit.jupiter.api.Test;

class LoopFactsTest {
    private final Function function = new Function("f", List.of(double[].class, int.class), List.of());
    private final Builder builder = new Builder(function.body());
    private final Value array = function.params().get(0);
    private final Value unknown = function.params().get(1);

    /** The index stride × counter + constant, read in every round or only in some. */
    private record Read(int stride, int constant, boolean always) {
        int at(int count) {
            return stride * count + constant;
        }
    }

    private Ops.Loop loop(int start, int end, int step, List<Value> initial, UnaryOperator<List<Value>> round) {
        Region body = new Region();
        body.addParam(int.class);
        initial.forEach(value -> body.addParam(value.type()));
        body.yields().addAll(builder.within(body, () -> round.apply(body.params())));
        builder.loop(Op.Spec.counted(step), List.of(Value.of(start), Value.of(end)), initial, body);
        return (Ops.Loop) builder.region().ops().get(builder.region().ops().size() - 1);
    }

    private Value load(Value index) {
        return builder.value(Op.Spec.of(Opcode.LOAD, double.class), double.class, array, index);
    }

    private Dependence test(int start, int end, int step, Read a, Read b) {
        List<Ops.MemoryAccess> loads = new ArrayList<>();
        Ops.Loop loop = loop(start, end, step, List.of(), params -> {
            for (Read read : List.of(a, b)) {
                Value index =
                        new Affine(read.stride(), Map.of(), read.constant()).at(params.get(0), builder, value -> value);
                Region arm = read.always() ? builder.region() : new Region();
                loads.add((Ops.MemoryAccess)
                        builder.within(arm, () -> load(index)).definer());
                if (!read.always()) {
                    builder.branch(unknown, arm, new Region());
                }
            }
            return List.of();
        });
        return new LoopFacts(loop).dependence(loads.get(0), loads.get(1));
    }

    @Test
    void theDependenceTestNeverDeniesWhatTryingEveryPairOfRoundsFinds() {
        SplittableRandom random = new SplittableRandom(12);
        Map<Dependence, Integer> verdicts = new EnumMap<>(Dependence.class);
        for (int trial = 0; trial < 20_000; trial++) {
            int step = random.nextInt(1, 4) * (random.nextBoolean() ? 1 : -1);
            int start = random.nextInt(-4, 5);
            int end = start + step * random.nextInt(8);
            Read a = new Read(random.nextInt(-2, 3), random.nextInt(-3, 4), random.nextBoolean());
            Read b = new Read(random.nextInt(-2, 3), random.nextInt(-3, 4), random.nextBoolean());
            Dependence truth = Dependence.NEVER;
            for (int i = start; i != end; i += step) {
                for (int j = start; j != end; j += step) {
                    if (a.at(i) == b.at(j) && truth != Dependence.CARRIED) {
                        truth = i == j ? Dependence.SAME_ROUND : Dependence.CARRIED;
                    }
                }
            }
            Dependence verdict = test(start, end, step, a, b);
            assertThat(verdict)
                    .as("%s and %s from %d to %d by %d", a, b, start, end, step)
                    .isGreaterThanOrEqualTo(truth);
            verdicts.merge(verdict, 1, Integer::sum);
        }
        assertThat(verdicts.values()).hasSize(3).allMatch(count -> count > 200);
    }

    @Test
    void theUsualIdiomsAreToldApart() {
        assertThat(test(0, 9, 1, new Read(1, 0, true), new Read(1, 0, false))).isEqualTo(Dependence.SAME_ROUND);
        assertThat(test(0, 9, 1, new Read(1, 0, true), new Read(1, 1, true))).isEqualTo(Dependence.CARRIED);
        assertThat(test(0, 9, 1, new Read(2, 0, true), new Read(2, 1, true))).isEqualTo(Dependence.NEVER);
        assertThat(test(4, 9, 1, new Read(1, 0, true), new Read(0, 3, true))).isEqualTo(Dependence.NEVER);
    }

    @Test
    void anIndexThatIsNotCheckedInEachRoundMayWrapRound() {
        Read sometimes = new Read(1 << 16, 0, false);
        assertThat(sometimes.at(1 << 16)).isEqualTo(sometimes.at(0));
        assertThat(test(0, 1 << 17, 1, sometimes, sometimes)).isEqualTo(Dependence.CARRIED);
    }

    private Ops.Loop carrying(BiFunction<Value, Value, Value> next) {
        return loop(
                0,
                9,
                1,
                List.of(Value.of(0.0)),
                params -> List.of(next.apply(params.get(1).named("s"), load(params.get(0)))));
    }

    @Test
    void aSumIsOnlyAddedTo() {
        Ops.Loop subtracts =
                carrying((sum, term) -> builder.apply(Opcode.SUB, builder.apply(Opcode.ADD, term, sum), term));
        Ops.Loop sometimes = carrying((sum, term) -> builder.branch(
                        unknown,
                        builder.region(() -> List.of(builder.apply(Opcode.ADD, sum, term))),
                        builder.region(() -> List.of(sum)))
                .get(0));
        Ops.Loop nested = carrying((sum, term) -> loop(
                        0, 9, 1, List.of(sum), params -> List.of(builder.apply(Opcode.ADD, params.get(1), term)))
                .result());
        for (Ops.Loop loop : List.of(subtracts, sometimes, nested)) {
            assertThatCode(() -> LoopFacts.requireSums(loop)).doesNotThrowAnyException();
        }
    }

    @Test
    void anythingElseIsNoSum() {
        List<Ops.Loop> others = List.of(
                carrying((sum, term) -> builder.apply(Opcode.SUB, term, sum)),
                carrying((sum, term) -> builder.apply(Opcode.ADD, sum, sum)),
                carrying((sum, term) -> builder.apply(Opcode.MUL, sum, term)),
                carrying((sum, term) -> term),
                carrying((sum, term) -> builder.convert(
                        builder.convert(builder.apply(Opcode.ADD, sum, term), float.class), double.class)),
                carrying((sum, term) -> builder.branch(
                                unknown, builder.region(() -> List.of(term)), builder.region(() -> List.of(sum)))
                        .get(0)),
                carrying((sum, term) -> builder.apply(Opcode.ADD, sum, load(builder.test(Relation.GT, sum, term)))));
        for (Ops.Loop loop : others) {
            assertThatThrownBy(() -> LoopFacts.requireSums(loop))
                    .hasMessage("each round needs `s` from the one before");
        }
    }
}
