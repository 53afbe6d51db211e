package org.adjoint4j.benchmarks.workloads;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Tanks that drain into each other through pipes, as mutable objects in lists and maps. The inputs are the first
 * levels and then the pipes' conductances, and the result is the sum of the squares of each district's last volume.
 */
final class Reservoirs {
    static final double TIME_STEP = 0.05;
    static final int DISTRICTS = 8;

    private Reservoirs() {}

    private static final class Tank {
        final String district;
        double level;
        double inflow;

        Tank(String district, double level) {
            this.district = district;
            this.level = level;
        }

        void settle() {
            level += TIME_STEP * inflow;
            inflow = 0;
        }
    }

    private static final class Pipe {
        final Tank from;
        final Tank to;
        final double conductance;

        Pipe(Tank from, Tank to, double conductance) {
            this.from = from;
            this.to = to;
            this.conductance = conductance;
        }

        void carry() {
            double head = from.level - to.level;
            double flow = conductance * head / (1 + head * head);
            from.inflow -= flow;
            to.inflow += flow;
        }
    }

    /** Pipe p leads from tank p mod n to tank 7p + 1 + p / n mod n, and tank i is in district i mod 8. */
    static Problem problem(int tanks, int steps) {
        List<String> districts = new ArrayList<>();
        for (int i = 0; i < DISTRICTS; i++) {
            districts.add("district " + i);
        }
        return new Problem(
                x -> simulate(x, districts, tanks, steps),
                new Samples(23).uniform(3 * tanks, 0.5, 2),
                Data.NONE
                        .with("tanks", tanks)
                        .with("steps", steps)
                        .with("timeStep", TIME_STEP)
                        .with("districts", DISTRICTS));
    }

    static double simulate(double[] x, List<String> districts, int count, int steps) {
        Map<Integer, Tank> tanks = new HashMap<>();
        for (int i = 0; i < count; i++) {
            tanks.put(i, new Tank(districts.get(i % DISTRICTS), x[i]));
        }
        List<Pipe> pipes = new ArrayList<>();
        for (int p = 0; p < 2 * count; p++) {
            Tank from = Objects.requireNonNull(tanks.get(p % count));
            Tank to = Objects.requireNonNull(tanks.get((7 * p + 1 + p / count) % count));
            pipes.add(new Pipe(from, to, x[count + p]));
        }
        for (int step = 0; step < steps; step++) {
            for (Pipe pipe : pipes) {
                pipe.carry();
            }
            for (Tank tank : tanks.values()) {
                tank.settle();
            }
        }
        Map<String, Double> volumes = new HashMap<>();
        tanks.values().forEach(tank -> volumes.merge(tank.district, tank.level, Double::sum));
        double sum = 0;
        for (double volume : volumes.values()) {
            sum += volume * volume;
        }
        return sum;
    }
}
