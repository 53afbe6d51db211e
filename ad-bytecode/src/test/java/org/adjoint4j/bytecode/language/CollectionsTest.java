package org.adjoint4j.bytecode.language;

import static org.adjoint4j.bytecode.Differences.check;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.AbstractList;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedList;
import java.util.List;
import java.util.ListIterator;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Random;
import java.util.Stack;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import org.adjoint4j.ScalarFunction;
import org.adjoint4j.bytecode.Adjoint;
import org.junit.jupiter.api.Test;

/** Boxes, collections, maps and sorting. */
@SuppressWarnings({"JdkObsolete", "DoubleBraceInitialization", "EnumOrdinal"}) // people write these too
class CollectionsTest {
    private static List<Double> listOf(double[] x) {
        List<Double> list = new ArrayList<>();
        for (double v : x) {
            list.add(v);
        }
        return list;
    }

    private static double weighted(Iterable<? extends Number> values) {
        double sum = 0;
        for (Number value : values) {
            sum = Math.sin(sum) + value.doubleValue();
        }
        return sum;
    }

    @Test
    void boxes() {
        check(x -> {
            Double sum = 0.0;
            Double[] boxes = new Double[x.length];
            Arrays.setAll(boxes, i -> x[i] * x[i]);
            for (Double box : boxes) {
                sum += box;
            }
            Object anything = sum;
            return anything instanceof Double d && !d.isNaN() ? d * boxes[1] * Integer.valueOf(3) : 0;
        });
    }

    @Test
    void optionals() {
        check(x -> {
            Optional<Vec> point = Optional.of(x[0]).filter(v -> v > 0).map(v -> new Vec(v, x[1]));
            double[] seen = {0};
            point.ifPresent(p -> seen[0] = p.length());
            return seen[0] * point.flatMap(p -> Optional.<Double>empty()).orElseGet(() -> x[2])
                    + OptionalDouble.of(x[3] * x[3]).orElse(1);
        });
    }

    @Test
    void lists() {
        check(x -> {
            List<Double> list = listOf(x);
            list.set(0, list.get(0) * list.remove(2));
            list.addAll(List.of(x[1] * x[1], 2.0));
            Collections.reverse(list.subList(1, 4));
            Collections.shuffle(list, new Random(4));
            return weighted(new LinkedList<>(Collections.unmodifiableList(list))) * Collections.max(list)
                    + Collections.nCopies(2, x[3]).get(1) * list.toArray(new Double[0])[1]
                    + list.toArray(Double[]::new)[2];
        });
    }

    @Test
    void listsThatRunLambdas() {
        check(x -> {
            List<Double> list = listOf(x);
            List<Double> linked = new LinkedList<>(list);
            double[] sum = {0};
            list.replaceAll(v -> v * x[0]);
            linked.replaceAll(Math::exp);
            list.removeIf(v -> (sum[0] += v * v) > 1 && v < 0);
            list.forEach(v -> sum[0] *= v);
            linked.iterator().forEachRemaining(v -> sum[0] += v);
            return sum[0];
        });
    }

    @Test
    void iteratorsThatWrite() {
        check(x -> {
            List<Double> list = listOf(x);
            for (ListIterator<Double> cursor = list.listIterator(); cursor.hasNext(); ) {
                double v = cursor.next();
                if (v < 0) {
                    cursor.remove();
                } else {
                    cursor.set(v * v);
                    cursor.add(Math.log(v));
                }
            }
            return weighted(list);
        });
    }

    @Test
    void dequesAndQueues() {
        check(x -> {
            Deque<Double> window = new ArrayDeque<>();
            Queue<Vec> nearest = new PriorityQueue<>(Comparator.comparingDouble(Vec::length));
            Stack<Double> stack = new Stack<>();
            for (double v : x) {
                window.addLast(v);
                if (window.size() > 2) {
                    nearest.add(new Vec(window.pollFirst(), window.peekLast()));
                }
                stack.push(stack.isEmpty() ? v : v * stack.peek());
            }
            return nearest.poll().dot(nearest.poll()) + stack.pop();
        });
    }

    @Test
    void mapsThatMerge() {
        check(x -> {
            Map<String, Double> totals = new HashMap<>();
            for (int i = 0; i < 40; i++) {
                totals.merge("k" + i * 7 % 26, Math.sin(x[i % 6] * i / 9), Double::sum);
            }
            totals.compute("k7", (key, old) -> old == null ? 0 : old * old);
            totals.computeIfPresent("k1", (key, old) -> null);
            totals.replaceAll((key, value) -> value * key.length());
            double[] sum = {0};
            totals.forEach((key, value) -> sum[0] = 0.9 * sum[0] + value);
            return sum[0] * totals.getOrDefault("none", x[0]);
        });
    }

    @Test
    void mapsOfLists() {
        check(x -> {
            Map<Integer, List<Double>> bins = new TreeMap<>();
            for (double v : x) {
                bins.computeIfAbsent((int) Math.floor(v), bin -> new ArrayList<>())
                        .add(v * v);
            }
            double sum = 0;
            for (Map.Entry<Integer, List<Double>> bin : bins.entrySet()) {
                sum += bin.getKey() * weighted(bin.getValue());
            }
            return sum;
        });
    }

    private static double paths(int n, double[] x, Map<Integer, Double> memo) {
        return n < 2
                ? x[n]
                : memo.computeIfAbsent(n, k -> Math.sin(paths(k - 1, x, memo)) + x[2] * paths(k - 2, x, memo));
    }

    @Test
    void memoizesWithinACall() {
        check(x -> paths(12, x, new TreeMap<>(Map.of(11, x[3], 10, x[4]))) + paths(2, x, new ConcurrentHashMap<>()));
    }

    @Test
    void activeKeys() {
        check(x -> {
            NavigableMap<Double, Double> knots = new TreeMap<>();
            for (Vec p : Vec.pairs(x)) {
                knots.put(p.x(), p.y());
            }
            Map.Entry<Double, Double> left = knots.floorEntry(1.0);
            Map.Entry<Double, Double> right = knots.higherEntry(1.0);
            Map<Vec, String> names = new HashMap<>(Map.of(new Vec(x[0], x[2]), "a"));
            return left.getValue()
                    + (right.getValue() - left.getValue()) * (1 - left.getKey()) / (right.getKey() - left.getKey())
                    + names.keySet().iterator().next().length()
                    + weighted(new TreeSet<>(listOf(x)).descendingSet());
        });
    }

    enum Parameter {
        RATE,
        SHAPE
    }

    @Test
    void namedParameters() {
        check(x -> {
            Map<Parameter, Double> named = new EnumMap<>(Parameter.class);
            for (Parameter parameter : Parameter.values()) {
                named.put(parameter, x[parameter.ordinal()]);
            }
            Map<String, double[]> blocks =
                    Map.ofEntries(Map.entry("w", Arrays.copyOfRange(x, 2, 5)), Map.entry("b", new double[] {x[5]}));
            blocks.get("w")[1] *= named.get(Parameter.RATE);
            return blocks.get("w")[1] * blocks.get("b")[0] * named.get(Parameter.SHAPE);
        });
    }

    @Test
    void sortsNumbers() {
        check(x -> {
            double[] sorted = x.clone();
            Arrays.sort(sorted);
            Arrays.parallelPrefix(sorted, (a, b) -> Math.sin(a) + b);
            Arrays.sort(x, 1, 5);
            return sorted[2] * sorted[5] + x[1] * x[2] * x[5];
        });
    }

    @Test
    void keepsEqualNumbersInOrder() {
        ScalarFunction f = x -> {
            Arrays.sort(x);
            return x[0] + 2 * x[1] + 3 * x[2] + 4 * x[3];
        };
        assertThat(Adjoint.of(f).gradient(new double[] {5, 0.0, 5, -0.0})).containsExactly(3, 2, 4, 1);
    }

    @Test
    void sortsFloats() {
        ScalarFunction f = x -> {
            float[] narrow = {(float) x[0], (float) x[1]};
            Arrays.sort(narrow);
            return narrow[0] + 2 * narrow[1];
        };
        assertThat(Adjoint.of(f).gradient(new double[] {5, 3})).containsExactly(2, 1);
    }

    record Scored(int index, double score) implements Comparable<Scored> {
        @Override
        public int compareTo(Scored other) {
            return Double.compare(score, other.score);
        }
    }

    @Test
    void sortsObjects() {
        check(x -> {
            Scored[] scores = new Scored[x.length];
            Arrays.setAll(scores, i -> new Scored(i, Math.cos(x[i])));
            Arrays.sort(scores);
            Vec[] points = Vec.pairs(x);
            Arrays.sort(points, Comparator.comparingDouble(Vec::length).thenComparing(Vec::y));
            List<Double> list = listOf(x);
            list.sort((a, b) -> Double.compare(Math.abs(b), Math.abs(a)));
            Integer[] order = {0, 1, 2, 3};
            Arrays.sort(order, (i, j) -> x[i] < x[j] ? -1 : 1);
            List<Scored> ranked = new ArrayList<>(List.of(scores));
            Collections.sort(ranked, Collections.reverseOrder());
            return scores[0].score() * points[0].x()
                    + weighted(list) * x[order[0]]
                    + ranked.get(1).score();
        });
    }

    @Test
    void arraysOfArrays() {
        check(x -> {
            List<double[]> rows = new ArrayList<>();
            double[] state = Arrays.copyOf(x, 2);
            for (int step = 0; step < 4; step++) {
                state[step % 2] *= x[step + 2];
                rows.add(state.clone());
            }
            double[][] table = rows.toArray(new double[0][]);
            Arrays.sort(table, Comparator.comparingDouble(row -> row[0] + row[1]));
            table[0][1] += table[3][0];
            return rows.get(1)[1] * table[0][1];
        });
    }

    @Test
    void listsOverArrays() {
        check(x -> {
            Double[] boxes = {x[0], x[1], x[2]};
            List<Double> view = Arrays.asList(boxes);
            view.set(0, x[3] * x[4]);
            boxes[1] = boxes[0] * x[5];
            return weighted(view);
        });
    }

    @Test
    void collectionsThatOutlastTheCall() {
        List<Double> scratch = new ArrayList<>();
        Map<String, Double> parameters = new HashMap<>(Map.of("fixed", 2.5));
        check(x -> {
            scratch.clear();
            parameters.put("a", x[0]);
            parameters.put("b", x[1] * x[2]);
            parameters.values().forEach(v -> scratch.add(v * v));
            return weighted(scratch);
        });
    }

    @Test
    void concurrentCollections() {
        check(x -> {
            Queue<Double> queue = new ConcurrentLinkedQueue<>(listOf(x));
            List<Double> list = new CopyOnWriteArrayList<>(queue);
            Map<Integer, Double> map = Collections.synchronizedMap(new LinkedHashMap<>());
            list.replaceAll(v -> v * v);
            list.forEach(v -> map.merge(v.intValue(), v, (a, b) -> a * b));
            AtomicReference<Double> total = new AtomicReference<>(x[0]);
            map.forEach((key, v) -> total.updateAndGet(sum -> sum + v));
            return total.accumulateAndGet(queue.poll(), (a, b) -> a * b);
        });
    }

    static final class Series extends ArrayList<Double> {
        private static final long serialVersionUID = 1L;
        final double scale;

        Series(double scale) {
            super(4);
            this.scale = scale;
        }

        double last() {
            return scale * get(size() - 1);
        }
    }

    @Test
    void subclassesOfCollections() {
        check(x -> {
            Series series = new Series(x[0]);
            series.add(x[1]);
            series.add(series.last() * x[2]);
            return series.last() + series.stream().mapToDouble(v -> v * v).sum();
        });
    }

    record Powers(double base, int count) implements Iterable<Double> {
        @Override
        public Iterator<Double> iterator() {
            return new Iterator<>() {
                private double power = 1;
                private int given;

                @Override
                public boolean hasNext() {
                    return given < count;
                }

                @Override
                public Double next() {
                    given++;
                    power *= base;
                    return power;
                }
            };
        }
    }

    @Test
    void iterablesOfTheUsers() {
        check(x -> {
            List<Double> all = new ArrayList<>();
            new Powers(x[1], 3).forEach(all::add);
            return weighted(new Powers(x[0], 4)) * weighted(all);
        });
    }

    @Test
    void listsOfTheUsers() {
        check(x -> {
            List<Double> squares = new AbstractList<>() {
                @Override
                public Double get(int i) {
                    return x[i] * x[i];
                }

                @Override
                public int size() {
                    return x.length;
                }
            };
            return squares.get(2) * weighted(squares)
                    + squares.stream().mapToDouble(Math::sin).sum();
        });
    }

    @Test
    void anAnonymousMap() {
        check(x -> {
            Map<String, Double> named = new HashMap<>() {
                private static final long serialVersionUID = 1L;

                {
                    put("a", x[0] * x[1]);
                }
            };
            Map<Integer, Double> recent = new LinkedHashMap<>(4, 0.75f, true) {
                private static final long serialVersionUID = 1L;

                @Override
                protected boolean removeEldestEntry(Map.Entry<Integer, Double> eldest) {
                    return size() > 2;
                }
            };
            for (int i = 0; i < x.length; i++) {
                recent.merge(i % 3, x[i] * named.get("a"), Double::sum);
            }
            return weighted(recent.values());
        });
    }

    @Test
    void aCopyOfAUsersListThatComputesIsRefused() {
        Refusals.refused(
                CollectionsTest.class,
                x -> new ArrayList<>(new AbstractList<Double>() {
                            @Override
                            public Double get(int i) {
                                return x[i] * x[i];
                            }

                            @Override
                            public int size() {
                                return x.length;
                            }
                        })
                        .get(0));
    }
}
