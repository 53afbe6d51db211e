package org.adjoint4j.bytecode.language;

import static org.adjoint4j.bytecode.Differences.check;
import static org.adjoint4j.bytecode.Differences.point;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Spliterators;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.logging.Logger;
import java.util.stream.Collector;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.adjoint4j.ScalarFunction;
import org.adjoint4j.bytecode.Adjoint;
import org.adjoint4j.bytecode.Differences;
import org.junit.jupiter.api.Test;

/** Streams of primitives and of objects. */
class StreamsTest {
    private static final double[] DATA = {0.3, 1.1, -0.8, 2.5, 0.9, -1.7};
    private static final List<Sample> SAMPLES = List.of(
            new Sample("a", 0.5, 1.2),
            new Sample("b", 1.5, 0.1),
            new Sample("a", -0.3, 2.0),
            new Sample("c", 2.2, -1.0));

    record Sample(String group, double input, double target) {}

    @Test
    void sumsAMappedArray() {
        check(x -> Arrays.stream(x).map(v -> v * v * v).sum());
    }

    @Test
    void sumsOverARange() {
        check(x -> IntStream.range(0, x.length - 1)
                .mapToDouble(i -> 100 * Math.pow(x[i + 1] - x[i] * x[i], 2) + Math.pow(1 - x[i], 2))
                .sum());
    }

    @Test
    void keepsTheBitsOfACompensatedSum() {
        double[] x = new Random(1)
                .doubles(1000)
                .map(v -> Math.exp(40 * v) * (v - 0.97))
                .toArray();
        double plain = 0;
        for (double v : x) {
            plain += v;
        }
        assertThat(plain).isNotEqualTo(Arrays.stream(x).sum());
        List<ScalarFunction> sums = List.of(
                w -> Arrays.stream(w).sum(),
                w -> Arrays.stream(w).average().orElseThrow(),
                w -> Arrays.stream(w).summaryStatistics().getSum(),
                w -> Arrays.stream(w).boxed().collect(Collectors.summingDouble(v -> v)),
                w -> Arrays.stream(w).boxed().collect(Collectors.averagingDouble(v -> v)));
        for (ScalarFunction sum : sums) {
            assertThat(Adjoint.of(sum).valueAndGradient(x, new double[x.length]))
                    .isEqualTo(sum.value(x));
        }
    }

    @Test
    void sumsInfinitiesAsTheJdkDoes() {
        double[] gradient = new double[2];
        assertThat(Adjoint.of(x -> DoubleStream.of(x).sum())
                        .valueAndGradient(new double[] {Double.POSITIVE_INFINITY, 1}, gradient))
                .isEqualTo(Double.POSITIVE_INFINITY);
        assertThat(gradient).containsExactly(1, 1);
    }

    @Test
    void findsExtremesAndAverages() {
        check(x -> {
            double top = Arrays.stream(x).max().getAsDouble();
            double mean = Arrays.stream(x).filter(v -> v > 0).average().orElse(0);
            return top
                    + Math.log(Arrays.stream(x).map(v -> Math.exp(v - top)).sum())
                    + mean * DoubleStream.of(x).min().orElseThrow();
        });
    }

    @Test
    void reduces() {
        check(x -> Arrays.stream(x).reduce(1, (a, b) -> a * b)
                + Arrays.stream(x).reduce((a, b) -> Math.sin(a) + b).orElse(0));
    }

    @Test
    void sortsAndCuts() {
        check(x -> {
            double[] middle = Arrays.stream(x).sorted().skip(1).limit(4).toArray();
            return middle[0] * middle[3]
                    + Math.exp(middle[1])
                    + Arrays.stream(x, 1, 4)
                            .dropWhile(v -> v < 0)
                            .takeWhile(v -> v > 0)
                            .map(Math::log)
                            .sum();
        });
    }

    @Test
    void growsAnArrayOfUnknownLength() {
        check(x -> {
            double[] kept = IntStream.range(0, 200)
                    .filter(i -> i % 3 > 0)
                    .mapToDouble(i -> Math.sin(x[i % 6] * i / 50))
                    .toArray();
            return kept[0] * kept[100] + kept[kept.length - 1];
        });
    }

    @Test
    void streamsCapturedObjects() {
        check(x -> SAMPLES.stream()
                .mapToDouble(s -> x[0] * s.input() + x[1] - s.target())
                .map(r -> r * r)
                .average()
                .orElseThrow());
    }

    @Test
    void nestsStreams() {
        check(x -> IntStream.range(0, 3)
                .mapToDouble(i -> IntStream.rangeClosed(0, i)
                        .mapToDouble(j -> Arrays.stream(DATA)
                                .map(d -> Math.sin(d * x[i] + x[j + 3]))
                                .sum())
                        .sum())
                .map(Math::tanh)
                .sum());
    }

    @Test
    void flattens() {
        check(x -> {
            Vec[] points = Vec.pairs(x);
            double[][] rows = {x, DATA};
            return IntStream.range(0, points.length)
                            .boxed()
                            .flatMap(i -> IntStream.range(0, i).mapToObj(j -> points[i].minus(points[j])))
                            .mapToDouble(Vec::length)
                            .sum()
                    * Arrays.stream(rows)
                            .flatMapToDouble(Arrays::stream)
                            .flatMap(v -> DoubleStream.of(v, v * v))
                            .limit(15)
                            .sum();
        });
    }

    @Test
    void mapsToSeveral() {
        check(x -> Arrays.stream(x)
                .mapMulti((v, out) -> {
                    if (v > 0) {
                        out.accept(v);
                        out.accept(Math.log(v));
                    }
                })
                .boxed()
                .<Double>mapMulti((v, out) -> out.accept(v * v))
                .reduce(0.0, Double::sum));
    }

    @Test
    void reducesObjects() {
        check(x -> {
            List<Vec> points = Arrays.asList(Vec.pairs(x));
            Vec centre = points.stream().reduce(Vec.ZERO, Vec::plus).times(1.0 / points.size());
            Vec farthest = points.stream()
                    .max(Comparator.comparingDouble(p -> p.minus(centre).length()))
                    .orElseThrow();
            return farthest.dot(centre)
                    + points.stream().map(Vec::length).reduce(Double::sum).orElseThrow()
                    + points.stream().reduce(1.0, (product, p) -> product * p.x(), (a, b) -> a * b);
        });
    }

    @Test
    void sortsObjects() {
        check(x -> {
            Vec[] sorted = Stream.of(Vec.pairs(x))
                    .sorted(Comparator.comparing(Vec::y).reversed())
                    .map(p -> p.times(p.x()))
                    .toArray(Vec[]::new);
            return sorted[0].dot(sorted[1])
                    + sorted[2].y()
                            * Arrays.stream(x)
                                    .boxed()
                                    .sorted()
                                    .distinct()
                                    .findFirst()
                                    .orElseThrow();
        });
    }

    @Test
    void collectsIntoLists() {
        check(x -> {
            List<Double> squares = Arrays.stream(x).map(v -> v * v).boxed().collect(Collectors.toList());
            List<Double> roots = squares.stream().map(v -> Math.sqrt(1 + v)).toList();
            Deque<Double> queue = roots.stream().collect(Collectors.toCollection(ArrayDeque::new));
            return squares.get(1) * roots.get(2)
                    + queue.getLast()
                            * roots.stream()
                                    .collect(Collectors.toUnmodifiableList())
                                    .get(0)
                    + (Double) roots.stream().toArray()[3];
        });
    }

    @Test
    void groups() {
        check(x -> {
            Map<String, Double> errors = SAMPLES.stream()
                    .collect(Collectors.groupingBy(
                            Sample::group,
                            Collectors.summingDouble(s -> Math.pow(x[0] * s.input() - s.target() * x[1], 2))));
            Map<Boolean, List<Double>> signs = Arrays.stream(x).boxed().collect(Collectors.partitioningBy(v -> v > 0));
            return errors.values().stream().mapToDouble(Math::sqrt).sum()
                    + signs.get(true).get(1) * signs.get(false).get(1);
        });
    }

    @Test
    void collectsIntoMaps() {
        check(x -> {
            Map<Integer, Double> byRemainder = IntStream.range(0, x.length)
                    .boxed()
                    .collect(Collectors.toMap(i -> i % 4, i -> x[i], (a, b) -> a * b, TreeMap::new));
            return byRemainder.entrySet().stream()
                    .mapToDouble(e -> (1 + e.getKey()) * Math.sin(e.getValue()))
                    .sum();
        });
    }

    @Test
    void composesCollectors() {
        check(x -> {
            double ratio = Arrays.stream(x)
                    .boxed()
                    .collect(Collectors.teeing(
                            Collectors.mapping(v -> v * v, Collectors.reducing(0.0, Double::sum)),
                            Collectors.maxBy(Comparator.<Double>naturalOrder()),
                            (sum, max) -> sum / max.orElseThrow()));
            double own = Arrays.stream(x)
                    .boxed()
                    .collect(Collector.of(
                            () -> new double[] {1},
                            (product, v) -> product[0] *= v,
                            (a, b) -> a,
                            product -> product[0]));
            return ratio * own
                    + Arrays.stream(x)
                            .boxed()
                            .collect(Collectors.collectingAndThen(
                                    Collectors.summarizingDouble(v -> v * v), s -> s.getMax() * s.getAverage()));
        });
    }

    @Test
    void collectsIntoAnAccumulator() {
        check(x -> {
            double[] moments = Arrays.stream(x)
                    .collect(
                            () -> new double[2],
                            (m, v) -> {
                                m[0] += v;
                                m[1] += v * v;
                            },
                            (a, b) -> {});
            DoubleSummaryStatistics statistics = Arrays.stream(x).summaryStatistics();
            return moments[1] - moments[0] * moments[0] + statistics.getMin() * statistics.getAverage();
        });
    }

    @Test
    void iteratesAndGenerates() {
        check(x -> {
            double[] state = {x[2]};
            return DoubleStream.iterate(x[0], v -> Math.cos(v * x[1])).limit(8).sum()
                    + Stream.iterate(new Vec(x[3], x[4]), p -> p.length() < 20, p -> p.times(x[2]))
                            .mapToDouble(Vec::x)
                            .sum()
                    + DoubleStream.generate(() -> state[0] = Math.sqrt(state[0]))
                            .limit(3)
                            .sum();
        });
    }

    @Test
    void concatenatesAndBuilds() {
        check(x -> {
            DoubleStream.Builder builder = DoubleStream.builder();
            builder.add(x[0] * x[1]).accept(x[2]);
            return DoubleStream.concat(builder.build(), Arrays.stream(DATA))
                            .map(v -> v * v)
                            .sum()
                    + Stream.concat(Stream.<Double>builder().add(x[3]).build(), Optional.of(x[4]).stream())
                            .reduce(1.0, (a, b) -> a * b);
        });
    }

    @Test
    void writesFromForEach() {
        check(x -> {
            double[] out = new double[x.length];
            IntStream.range(1, x.length).forEach(i -> out[i] = Math.sin(out[i - 1] + x[i]));
            LongStream.rangeClosed(1, 3).peek(k -> out[0] += x[0] / k).forEachOrdered(k -> out[1] *= out[0]);
            return out[5] * out[1];
        });
    }

    @Test
    void continuesAStreamOfTheJdks() {
        check(x -> new Random(3).doubles(20).map(u -> Math.exp(u * x[0])).sum()
                + "abc".chars().mapToDouble(c -> Math.sin(c * x[1] / 100)).sum()
                + BitSet.valueOf(new long[] {0b101100}).stream()
                        .mapToDouble(i -> x[i] * x[i])
                        .sum()
                + "1\n2"
                        .lines()
                        .mapToDouble(Double::parseDouble)
                        .map(d -> d * x[4])
                        .sum());
    }

    @Test
    void decidesWithPassiveStreams() {
        check(x -> {
            int best = IntStream.range(0, x.length)
                    .boxed()
                    .max(Comparator.comparingDouble(i -> x[i]))
                    .orElseThrow();
            long positive = Arrays.stream(x).filter(v -> v > 0).count();
            boolean finite = Arrays.stream(x).allMatch(Double::isFinite)
                    && Arrays.stream(x).noneMatch(v -> v > 9);
            String text = Arrays.stream(x).mapToObj(Double::toString).collect(Collectors.joining(", "));
            Logger.getGlobal().finest(text);
            return finite
                    ? x[best]
                            * x[best]
                            * positive
                            * Arrays.stream(DATA).parallel().max().orElseThrow()
                    : 0;
        });
    }

    private static DoubleStream residuals(double[] x) {
        return SAMPLES.stream().mapToDouble(s -> Math.exp(x[0] * s.input()) - s.target());
    }

    private static DoubleStream data() {
        return Arrays.stream(DATA).filter(d -> d > 0).map(Math::sqrt);
    }

    @Test
    void passesStreamsBetweenMethods() {
        Supplier<DoubleStream> later = StreamsTest::data;
        check(x -> residuals(x).map(Math::abs).sum() * data().sum()
                + later.get().map(d -> Math.sin(d * x[1])).sum());
    }

    @Test
    void buildsAPipelineInALoop() {
        check(x -> {
            DoubleStream stream = x[0] > 0 ? Arrays.stream(x) : data();
            for (int i = 0; i < 3; i++) {
                double factor = x[i];
                stream = i == 1 ? stream.filter(v -> v < 0.8) : stream.map(v -> Math.sin(v * factor));
            }
            return stream.sum();
        });
    }

    record Tree(double weight, List<Tree> children) {
        double value() {
            return weight * Math.cos(children.stream().mapToDouble(Tree::value).sum());
        }

        Stream<Tree> nodes() {
            return Stream.concat(Stream.of(this), children.stream().flatMap(Tree::nodes));
        }
    }

    @Test
    void recursesThroughStreams() {
        check(x -> {
            Tree tree = new Tree(
                    x[0], List.of(new Tree(x[1], List.of(new Tree(x[2], List.of()))), new Tree(x[3], List.of())));
            return tree.value() * tree.nodes().mapToDouble(Tree::weight).sum();
        });
    }

    @Test
    void runsAParallelStreamInSequence() {
        ScalarFunction f = x -> IntStream.range(0, 500)
                        .parallel()
                        .mapToDouble(i -> Math.sin(x[i % 6] + i))
                        .sum()
                + SAMPLES.parallelStream()
                        .mapToDouble(s -> s.input() * x[0] * x[1])
                        .sum();
        Adjoint adjoint = Adjoint.of(f);
        assertThat(adjoint.valueAndGradient(point(), new double[6])).isCloseTo(f.value(point()), within(1e-12));
        Differences.checkDerivatives(f, adjoint, point());
    }

    @Test
    void runsEachStageAsOftenAsTheJdkDoes() {
        int[] calls = new int[3];
        ScalarFunction f = x -> {
            try (DoubleStream stream = Arrays.stream(x).onClose(() -> calls[2]++)) {
                return stream.peek(v -> calls[0]++)
                        .filter(v -> v > 0)
                        .limit(2)
                        .peek(v -> calls[1]++)
                        .sum();
            }
        };
        assertThat(Adjoint.of(f).gradient(point())).containsExactly(1, 0, 1, 0, 0, 0);
        assertThat(calls).containsExactly(3, 2, 1);
    }

    @Test
    void throwsIfAStreamIsUsedTwice() {
        Adjoint adjoint = Adjoint.of(x -> {
            DoubleStream stream = Arrays.stream(x);
            return stream.sum() * stream.sum();
        });
        assertThatThrownBy(() -> adjoint.gradient(point())).isInstanceOf(IllegalStateException.class);
    }

    @Test
    void refusesAnIteratorOverActiveValues() {
        Refusals.refused(StreamsTest.class, x -> Arrays.stream(x).iterator().nextDouble())
                .hasMessageContaining("iterator");
        Refusals.refused(
                StreamsTest.class, x -> Arrays.stream(x).boxed().iterator().next());
        Refusals.refused(
                StreamsTest.class,
                x -> Spliterators.iterator(Arrays.spliterator(x)).nextDouble());
        Refusals.refused(
                StreamsTest.class,
                x -> StreamSupport.doubleStream(Arrays.spliterator(x), false)
                        .map(v -> v * v)
                        .sum());
        Refusals.refused(
                StreamsTest.class,
                x -> new Random(1).doubles(3, x[0], x[2]).map(v -> v * v).sum());
    }
}
