package org.adjoint4j.benchmarks.taped;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.adjoint4j.DoubleVar;
import org.adjoint4j.benchmarks.workloads.Data;

final class Reservoirs {
    private static final class Tank {
        final int district;
        DoubleVar level;
        DoubleVar inflow = Vectors.ZERO;

        Tank(int district, DoubleVar level) {
            this.district = district;
            this.level = level;
        }

        void settle(double timeStep) {
            level = level.plus(inflow.times(timeStep));
            inflow = Vectors.ZERO;
        }
    }

    private record Pipe(Tank from, Tank to, DoubleVar conductance) {
        void carry() {
            DoubleVar head = from.level.minus(to.level);
            DoubleVar flow = conductance.times(head).div(head.times(head).plus(1));
            from.inflow = from.inflow.minus(flow);
            to.inflow = to.inflow.plus(flow);
        }
    }

    private Reservoirs() {}

    static DoubleVar simulate(DoubleVar[] x, Data data) {
        int count = data.integer("tanks");
        int districts = data.integer("districts");
        double timeStep = data.number("timeStep");
        List<Tank> tanks = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            tanks.add(new Tank(i % districts, x[i]));
        }
        List<Pipe> pipes = new ArrayList<>();
        for (int p = 0; p < 2 * count; p++) {
            pipes.add(new Pipe(tanks.get(p % count), tanks.get((7 * p + 1 + p / count) % count), x[count + p]));
        }
        for (int step = data.integer("steps"); step > 0; step--) {
            pipes.forEach(Pipe::carry);
            tanks.forEach(tank -> tank.settle(timeStep));
        }
        Map<Integer, DoubleVar> volumes = new HashMap<>();
        tanks.forEach(tank -> volumes.merge(tank.district, tank.level, DoubleVar::plus));
        return volumes.values().stream().map(volume -> volume.times(volume)).reduce(Vectors.ZERO, DoubleVar::plus);
    }
}
