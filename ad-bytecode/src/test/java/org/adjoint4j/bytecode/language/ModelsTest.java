package org.adjoint4j.bytecode.language;

import static org.adjoint4j.bytecode.Differences.check;

import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.BiPredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Test;

/** Whole programs, as people write them. */
class ModelsTest {
    /** A network of layers that keep their weights and their last output. */
    static final class Network {
        interface Layer {
            int load(double[] parameters, int offset);

            double[] forward(double[] input);
        }

        static final class Dense implements Layer {
            private final double[][] weights;
            private double[] output;

            Dense(int inputs, int outputs) {
                weights = new double[outputs][inputs];
            }

            @Override
            public int load(double[] parameters, int offset) {
                int next = offset;
                for (double[] row : weights) {
                    System.arraycopy(parameters, next, row, 0, row.length);
                    next += row.length;
                }
                return next;
            }

            @Override
            public double[] forward(double[] input) {
                output = Arrays.stream(weights)
                        .mapToDouble(row -> IntStream.range(0, row.length)
                                .mapToDouble(j -> row[j] * input[j])
                                .sum())
                        .toArray();
                return output;
            }
        }

        record Elementwise(DoubleUnaryOperator function) implements Layer {
            @Override
            public int load(double[] parameters, int offset) {
                return offset;
            }

            @Override
            public double[] forward(double[] input) {
                Arrays.setAll(input, i -> function.applyAsDouble(input[i]));
                return input;
            }
        }

        private final List<Layer> layers = List.of(new Dense(2, 2), new Elementwise(Math::tanh), new Dense(2, 1));

        double loss(double[] parameters, Map<List<Double>, Double> examples) {
            int offset = 0;
            for (Layer layer : layers) {
                offset = layer.load(parameters, offset);
            }
            double loss = 0;
            for (var example : examples.entrySet()) {
                double[] signal = example.getKey().stream()
                        .mapToDouble(Double::doubleValue)
                        .toArray();
                for (Layer layer : layers) {
                    signal = layer.forward(signal);
                }
                loss += Math.pow(signal[0] - example.getValue(), 2);
            }
            return loss;
        }
    }

    @Test
    void aNeuralNetwork() {
        Network network = new Network();
        Map<List<Double>, Double> examples =
                Map.of(List.of(0.0, 1.0), 1.0, List.of(1.0, 1.0), 0.0, List.of(1.0, 0.0), 1.0);
        check(x -> network.loss(x, examples));
    }

    record Event(double time, Runnable action) {}

    static final class Clinic {
        private final PriorityQueue<Event> agenda = new PriorityQueue<>(Comparator.comparing(Event::time));
        private final Deque<Double> arrivals = new ArrayDeque<>();
        private final Random random = new Random(11);
        private final double[] rates;
        private double now;
        private double waited;
        private int served;

        Clinic(double... rates) {
            this.rates = rates;
        }

        private void after(double rate, Runnable action) {
            agenda.add(new Event(now - Math.log(random.nextDouble()) / rate, action));
        }

        private void arrive() {
            arrivals.add(now);
            if (arrivals.size() == 1) {
                after(rates[1], this::leave);
            }
            after(rates[0], this::arrive);
        }

        private void leave() {
            waited += now - arrivals.remove();
            served++;
            if (!arrivals.isEmpty()) {
                after(rates[1], this::leave);
            }
        }

        double meanWait() {
            for (arrive(); served < 8; ) {
                Event next = agenda.poll();
                now = next.time();
                next.action().run();
            }
            return waited / served;
        }
    }

    @Test
    void anEventSimulation() {
        check(x -> new Clinic(x[0], x[2]).meanWait());
    }

    record Road(String to, int index) {}

    @Test
    void shortestPaths() {
        Map<String, List<Road>> roads = Map.of(
                "a",
                List.of(new Road("b", 0), new Road("c", 2)),
                "b",
                List.of(new Road("c", 3), new Road("d", 4)),
                "c",
                List.of(new Road("d", 5)));
        check(x -> {
            Map<String, Double> settled = new HashMap<>();
            Queue<Map.Entry<String, Double>> open = new PriorityQueue<>(Map.Entry.comparingByValue());
            open.add(Map.entry("a", 0.0));
            while (!open.isEmpty()) {
                Map.Entry<String, Double> nearest = open.poll();
                if (settled.putIfAbsent(nearest.getKey(), nearest.getValue()) == null) {
                    roads.getOrDefault(nearest.getKey(), Collections.emptyList())
                            .forEach(road -> open.offer(new java.util.AbstractMap.SimpleEntry<>(
                                    road.to(), nearest.getValue() + Math.pow(x[road.index()], 2))));
                }
            }
            return settled.get("d")
                    * settled.entrySet().stream()
                            .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
                            .skip(1)
                            .map(Map.Entry::getValue)
                            .findFirst()
                            .orElseThrow();
        });
    }

    static final class Curve {
        private final TreeMap<LocalDate, Double> rates = new TreeMap<>();
        private final Map<LocalDate, Double> discounts = new HashMap<>();

        double discount(LocalDate today, LocalDate date) {
            return discounts.computeIfAbsent(
                    date,
                    d -> Math.exp(-Optional.ofNullable(rates.ceilingEntry(d))
                                    .orElse(rates.lastEntry())
                                    .getValue()
                            * today.until(d, java.time.temporal.ChronoUnit.DAYS)
                            / 3650));
        }
    }

    @Test
    void aBondPortfolio() {
        LocalDate today = LocalDate.of(2020, 1, 15);
        Curve curve = new Curve();
        check(x -> {
            curve.discounts.clear();
            for (int i = 0; i < x.length; i++) {
                curve.rates.put(today.plusYears(i + 1), x[i]);
            }
            return Stream.of(2, 5, 8)
                    .mapToDouble(years -> Stream.iterate(today.plusMonths(6), date -> date.plusMonths(6))
                                    .limit(2L * years)
                                    .mapToDouble(date -> 2 * curve.discount(today, date))
                                    .sum()
                            + 100 * curve.discount(today, today.plusYears(years)))
                    .map(Math::log)
                    .sum();
        });
    }

    enum Species {
        PREY,
        PREDATOR
    }

    record Reaction(ToDoubleFunction<Map<Species, Double>> rate, Map<Species, Integer> change) {}

    @Test
    void reactionKinetics() {
        check(x -> {
            List<Reaction> reactions = List.of(
                    new Reaction(c -> x[0] * c.get(Species.PREY), Map.of(Species.PREY, 1)),
                    new Reaction(
                            c -> x[3] * c.get(Species.PREY) * c.get(Species.PREDATOR),
                            Map.of(Species.PREY, -1, Species.PREDATOR, 1)));
            Map<Species, Double> state = new EnumMap<>(Map.of(Species.PREY, x[2], Species.PREDATOR, x[4]));
            List<Map<Species, Double>> history = new ArrayList<>();
            for (int step = 0; step < 10; step++) {
                Map<Species, Double> before = Map.copyOf(state);
                history.add(before);
                reactions.forEach(reaction -> reaction.change()
                        .forEach((species, count) -> state.merge(
                                species, 0.05 * count * reaction.rate().applyAsDouble(before), Double::sum)));
            }
            return history.stream()
                    .flatMap(snapshot -> new TreeMap<>(snapshot).values().stream())
                    .collect(Collectors.averagingDouble(v -> v * v));
        });
    }

    static final class Atom {
        private static int made;
        final int id = made++;
        final Set<Atom> bonded = new LinkedHashSet<>();
        Vec position;

        @Override
        public boolean equals(Object other) {
            return other instanceof Atom atom && atom.id == id;
        }

        @Override
        public int hashCode() {
            return Objects.hash(id);
        }

        @Override
        public String toString() {
            return "atom " + id + " at " + position;
        }
    }

    @Test
    void aMoleculeWithCycles() {
        List<Atom> atoms = Stream.generate(Atom::new).limit(3).toList();
        atoms.forEach(atom -> atoms.stream().filter(Predicate.not(atom::equals)).forEach(atom.bonded::add));
        BiPredicate<Atom, Atom> once = (a, b) -> a.id < b.id;
        check(x -> {
            Iterator<Vec> positions = List.of(Vec.pairs(x)).iterator();
            atoms.forEach(atom -> atom.position = positions.next());
            IdentityHashMap<Atom, Double> energies = new IdentityHashMap<>();
            for (Atom atom : atoms) {
                energies.put(
                        atom,
                        atom.bonded.stream()
                                .filter(other -> once.test(atom, other))
                                .mapToDouble(other -> Math.pow(
                                        atom.position.minus(other.position).length() - 1, 2))
                                .sum());
                Objects.requireNonNull(atom.position, () -> "lost " + atom);
                Objects.checkIndex(atom.bonded.size(), atoms.size());
            }
            return atoms.stream().map(energies::get).reduce(0.0, Double::sum)
                    * Objects.requireNonNullElse(energies.get(new Object()), x[0]);
        });
    }

    /** Lazy, as the cells of a spreadsheet are, and reset before each use. */
    static final class Lazy<T> implements Supplier<T> {
        private final Supplier<T> source;
        private volatile T value;

        Lazy(Supplier<T> source) {
            this.source = source;
        }

        @Override
        public T get() {
            if (value == null) {
                synchronized (this) {
                    if (value == null) {
                        value = source.get();
                    }
                }
            }
            return value;
        }
    }

    @Test
    void aSpreadsheet() {
        double[][] inputs = new double[1][];
        Lazy<Double> margin = new Lazy<>(() -> inputs[0][0] - inputs[0][1]);
        Lazy<Double> profit = new Lazy<>(() -> margin.get() * margin.get() * inputs[0][2]);
        Lazy<double[]> table = new Lazy<>(() -> new double[] {1, 2, 3});
        check(x -> {
            inputs[0] = x;
            Stream.of(margin, profit).forEach(cell -> cell.value = null);
            return profit.get() / margin.get() * table.get()[1];
        });
    }

    @Test
    void dataThatIsParsedInTheFunction() {
        check(x -> """
    1.5,2
    0.5,-1
    """.lines()
                .map(line -> line.split(",", -1))
                .map(cells ->
                        Arrays.stream(cells).mapToDouble(Double::parseDouble).toArray())
                .mapToDouble(row -> Math.pow(x[0] * row[0] + x[1] - row[1], 2))
                .sum());
    }

    @Test
    void aHiddenMarkovModel() {
        check(x -> {
            double[][] logs = IntStream.range(0, 2)
                    .mapToObj(i -> Arrays.copyOfRange(x, 2 * i, 2 * i + 2))
                    .toArray(double[][]::new);
            double[][] copy = Arrays.stream(logs).map(double[]::clone).toArray(double[][]::new);
            double[] alpha = new double[2];
            for (char symbol : "abba".toCharArray()) {
                double[] before = alpha;
                alpha = new double[2];
                Arrays.parallelSetAll(
                        alpha,
                        j -> Math.log(IntStream.range(0, 2)
                                        .mapToDouble(i -> Math.exp(before[i] + copy[i][j]))
                                        .sum())
                                + (symbol == 'a' ? x[4 + j] : 0));
            }
            return DoubleStream.of(alpha).boxed().max(Double::compare).orElseThrow();
        });
    }

    @Test
    void anArrayOfAtomicsAndAnIterableStream() {
        check(x -> {
            AtomicReferenceArray<Vec> slots = new AtomicReferenceArray<>(Vec.pairs(x));
            slots.set(0, slots.get(1).times(x[0]));
            return StreamSupport.stream(List.of(slots.get(0), slots.get(2)).spliterator(), false)
                            .mapToDouble(Vec::length)
                            .sum()
                    + StreamSupport.stream(List.of(x[0], x[1]).spliterator(), false)
                            .mapToDouble(v -> v * v)
                            .sum();
        });
    }
}
