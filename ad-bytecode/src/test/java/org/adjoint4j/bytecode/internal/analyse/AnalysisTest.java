package org.adjoint4j.bytecode.internal.analyse;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.adjoint4j.Ad;
import org.adjoint4j.ScalarFunction;
import org.adjoint4j.bytecode.internal.ir.Memory;
import org.adjoint4j.bytecode.internal.ir.Refusal;
import org.adjoint4j.bytecode.internal.lift.Catching;
import org.adjoint4j.bytecode.internal.lift.Lifter;
import org.adjoint4j.bytecode.internal.rules.RuleBodies;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;

/** Java source in, the facts of each phase out. The small static methods give names to the places that are asked about. */
class AnalysisTest {
    static double first(double value) {
        return value;
    }

    static double second(double value) {
        return value;
    }

    static Object left(Object object) {
        return object;
    }

    static Object right(Object object) {
        return object;
    }

    static double get(double[] array) {
        return array[0];
    }

    static void put(double[] array, double value) {
        array[0] = value;
    }

    static double call(ScalarFunction function, double[] x) {
        return function.value(x);
    }

    private static Analysis analyse(ScalarFunction function) {
        return analyse("call", function);
    }

    /** Takes the named method for the entry, and so for code that is generated already. */
    private static Analysis analyse(String entry, ScalarFunction function) {
        Method method = Stream.of(AnalysisTest.class.getDeclaredMethods())
                .filter(own -> own.getName().equals(entry))
                .findFirst()
                .orElseThrow();
        Lifter lifter = new Lifter();
        Bodies bodies = new Bodies(lifter, new RuleBodies(List.of(), false, lifter));
        return Analysis.of(lifter.lift(method, Catching.NO), function, new Facts(), bodies);
    }

    private static Stream<Context> contexts(Analysis analysis, String name) {
        return analysis.pointsTo.contexts.stream()
                .filter(in -> in.function.name().equals(name));
    }

    private static Context context(Analysis analysis, String name) {
        return contexts(analysis, name).findFirst().orElseThrow();
    }

    private static boolean mayAlias(Analysis analysis) {
        return !Collections.disjoint(
                context(analysis, "left").param(0).places,
                context(analysis, "right").param(0).places);
    }

    private static boolean isActive(Analysis analysis, Context in) {
        return analysis.active.contains(in, in.function.params().get(0));
    }

    private static boolean isActive(ScalarFunction function) {
        Analysis analysis = analyse(function);
        return isActive(analysis, context(analysis, "first"));
    }

    private static Memory memoryOfCall(Analysis analysis, String name) {
        return analysis.summaries.of(context(analysis, name).caller);
    }

    private static List<String> refused(Analysis analysis) {
        return analysis.pointsTo.operations.stream()
                .map(analysis.refusals::due)
                .filter(Objects::nonNull)
                .map(Refusal::what)
                .toList();
    }

    static double local(ScalarFunction unused, double[] x) {
        double[][] rows = new double[1][];
        rows[0] = new double[] {x[0]};
        return rows[0][0];
    }

    static double listed(ScalarFunction unused, double[] x) {
        List<double[]> rows = new ArrayList<>();
        rows.add(new double[] {x[0]});
        return rows.get(0)[0];
    }

    /** Keeps a square, and computes it again only when its argument has changed. */
    static final class Memo implements ScalarFunction {
        private static final long serialVersionUID = 1;
        double key;
        double square;

        @Override
        public double value(double[] x) {
            if (key != x[0]) {
                key = x[0];
                square = x[0] * x[0];
            }
            return square;
        }
    }

    @Nested
    class PointsToPhase {
        @Test
        void twoAllocationsAreApartUnlessABranchJoinsThem() {
            assertThat(mayAlias(analyse(x -> left(new double[1]) == right(new double[1]) ? 0 : x[0])))
                    .isFalse();
            assertThat(mayAlias(analyse(x -> left(x) == right(x[0] > 0 ? x : new double[1]) ? 0 : x[0])))
                    .isTrue();
        }

        @Test
        void aCollectionGivesBackWhatItWasGiven() {
            assertThat(mayAlias(analyse(x -> left(x) == right(List.of(x).get(0)) ? 0 : x[0])))
                    .isTrue();
            assertThat(mayAlias(analyse(x -> left(x) == right(List.of(x.clone()).get(0)) ? 0 : x[0])))
                    .isFalse();
        }

        @Test
        void theLiveHeapDecidesACallAndTheGuardHoldsItToThat() {
            Analysis analysis = analyse(through(AnalysisTest::first));
            assertThat(contexts(analysis, "first")).hasSize(1);
            assertThat(contexts(analysis, "second")).isEmpty();
            assertThat(analysis.guard().admits(through(AnalysisTest::second))).isFalse();
        }

        private static ScalarFunction through(DoubleUnaryOperator operator) {
            return x -> operator.applyAsDouble(x[0]);
        }
    }

    @Nested
    class ActiveValuesPhase {
        @Test
        void anActiveValueIsBothVariedAndUseful() {
            assertThat(isActive(x -> first(x[0]))).isTrue();
            assertThat(isActive(x -> first(2) * x[0])).as("not varied").isFalse();
            assertThat(isActive(x -> first(x[0]) > 0 ? x[1] : 0))
                    .as("not useful")
                    .isFalse();
        }

        @Test
        void stepsAndHeldValuesEndADependence() {
            assertThat(isActive(x -> first((int) x[0]))).isFalse();
            assertThat(isActive(x -> first(Math.floor(x[0])))).isFalse();
            assertThat(isActive(x -> first(Ad.constant(x[0])))).isFalse();
            assertThat(isActive(x -> first((float) x[0]))).isTrue();
        }

        @Test
        void eachCallHasItsOwnAnswer() {
            Analysis analysis = analyse(x -> first(x[0]) * first(2));
            assertThat(contexts(analysis, "first").map(in -> isActive(analysis, in)))
                    .containsExactly(true, false);
        }

        @Test
        void aDependencePassesThroughCapturedArraysOnlyIfTheyAreOne() {
            double[] scratch = new double[1];
            assertThat(isActive(copying(scratch, scratch))).isTrue();
            assertThat(isActive(copying(scratch, new double[1]))).isFalse();
        }

        private static ScalarFunction copying(double[] written, double[] read) {
            return x -> {
                written[0] = x[0];
                return first(read[0]);
            };
        }
    }

    @Nested
    class CachesPhase {
        @Test
        void aValueThatIsRefreshedOnlyOnAChangeMayBeStale() {
            Memo memo = new Memo();
            Analysis analysis = analyse(memo);
            assertThat(analysis.pointsTo.cells.stream()
                            .filter(analysis.caches::contains)
                            .map(cell -> ((Field) cell.key).getName()))
                    .containsExactly("square");
            assertThat(analysis.cacheHolders().around(memo)).accepts(memo).rejects(new Memo());
        }

        @Test
        void scratchThatIsAlwaysWrittenIsNoCache() {
            double[] scratch = new double[1];
            Analysis analysis = analyse(x -> {
                put(scratch, x[0]);
                return get(scratch);
            });
            assertThat(analysis.hasStaleCells()).isFalse();
            assertThat(analysis.isFreeOfEffects()).isFalse();
        }
    }

    @Nested
    class SummariesPhase {
        @Test
        void aCallTouchesWhatItsCalleeDoes() {
            Analysis analysis = analyse(x -> {
                double[] local = new double[1];
                put(local, x[0]);
                return get(local);
            });
            Memory put = memoryOfCall(analysis, "put");
            Memory get = memoryOfCall(analysis, "get");
            assertThat(put.writes().cardinality()).isOne();
            assertThat(get.reads()).isEqualTo(put.writes());
            assertThat(List.of(put.repeatable(), get.repeatable())).containsExactly(false, true);
            assertThat(analysis.isFreeOfEffects()).isTrue();
            assertThat(analysis.needsOwnInput()).isFalse();
        }

        @Test
        void aWriteToTheInputIsSeenThroughACall() {
            Analysis analysis = analyse(x -> {
                put(x, x[1]);
                return x[0];
            });
            assertThat(analysis.needsOwnInput()).isTrue();
        }
    }

    @Nested
    class ShadowLayoutPhase {
        private static Place allocation(Analysis analysis, Class<?> type) {
            return analysis.pointsTo.places.stream()
                    .filter(place -> place.type == type && place.allocator != null)
                    .findFirst()
                    .orElseThrow();
        }

        @Test
        void theRowsOfALocalArrayKeepTheirShadowsBesideThem() {
            Analysis analysis = analyse("local", x -> 0);
            assertThat(analysis.shadows.isPaired(allocation(analysis, double[][].class)))
                    .isTrue();
            assertThat(analysis.shadows.isLookedUp(allocation(analysis, double[].class)))
                    .isFalse();
        }

        @Test
        void whatComesOutOfAListIsLookedUp() {
            Analysis analysis = analyse("listed", x -> 0);
            assertThat(analysis.shadows.isShadowed(allocation(analysis, double[].class)))
                    .isTrue();
            assertThat(analysis.shadows.isLookedUp(allocation(analysis, double[].class)))
                    .isTrue();
        }
    }

    @Nested
    class LossesPhase {
        @Test
        void unreadCodeLosesOnlyADerivativeThatWouldReachTheResult() {
            assertThat(refused(analyse(x -> new BigDecimal(x[0]).doubleValue())))
                    .contains("the call to new BigDecimal");
            assertThat(refused(analyse(x -> new BigDecimal(2).doubleValue() * x[0])))
                    .isEmpty();
            assertThat(refused(analyse(x -> new BigDecimal(x[0]).signum() * x[1])))
                    .isEmpty();
        }

        @Test
        void bitsAreFollowedThroughIntegerArithmetic() {
            assertThat(refused(analyse(x -> Double.longBitsToDouble(Double.doubleToLongBits(x[0]) >>> 1))))
                    .containsExactly("the call to Double.doubleToLongBits", "the call to Double.longBitsToDouble");
        }
    }

    @Nested
    class InliningPhase {
        @Test
        void anActiveCallMustBeTransformedAndASmallOneMay() {
            Analysis analysis = analyse(x -> first(x[0]) * second(2));
            assertThat(analysis.inlining.mustTransform(context(analysis, "first")))
                    .isTrue();
            assertThat(analysis.inlining.mustTransform(context(analysis, "second")))
                    .isFalse();
            assertThat(analysis.inlining.isInlined(context(analysis, "second"))).isTrue();
            assertThat(analysis.isReadyToDifferentiate()).isFalse();
        }

        @Test
        void aStreamIsModelledOnlyIfADerivativeNeedsIt() {
            Analysis passive = analyse(x -> x[0] * Arrays.stream(new double[2]).sum());
            Analysis active = analyse(x -> Arrays.stream(x).sum());
            assertThat(passive.inlining.isInlined(context(passive, "stream"))).isFalse();
            assertThat(active.inlining.isInlined(context(active, "stream"))).isTrue();
        }
    }

    @Nested
    class RefusalsPhase {
        @Test
        void aCallbackThatComputesIsRefusedThoughNothingIsLostInIt() {
            Analysis analysis = analyse(x -> {
                double[] sum = {0};
                new ArrayList<>(List.of(1, 2)).sort((a, b) -> Double.compare(sum[0] += x[0], a - b));
                return sum[0];
            });
            assertThat(refused(analysis)).containsExactly("the call to ArrayList.sort");
            assertThat(analysis.pointsTo.operations).allMatch(at -> analysis.losses.at(at) == null);
        }

        @Test
        void unknownCodeIsRefusedBeforeWhatItCastsDoubtOn() throws NoSuchMethodException {
            Method abs = Math.class.getMethod("abs", double.class);
            Analysis analysis = analyse(x -> {
                try {
                    return new BigDecimal((Double) abs.invoke(null, x[0])).doubleValue();
                } catch (ReflectiveOperationException e) {
                    return 0;
                }
            });
            assertThat(refused(analysis))
                    .contains("the call to Method.invoke")
                    .doesNotContain("the call to new BigDecimal");
            assertThat(analysis.refusals.operations())
                    .anyMatch(at -> at.callee().owner() == BigDecimal.class);
        }
    }
}
