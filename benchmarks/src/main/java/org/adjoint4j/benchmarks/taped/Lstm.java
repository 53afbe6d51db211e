package org.adjoint4j.benchmarks.taped;

import java.util.Arrays;
import org.adjoint4j.DoubleVar;

final class Lstm {
    private Lstm() {}

    static DoubleVar loss(DoubleVar[] x, double[][] initialState, double[][] sequence) {
        int layers = initialState.length / 2;
        int b = sequence[0].length;
        int extra = 8 * layers * b;
        DoubleVar[][] state =
                Arrays.stream(initialState).map(Vectors::constants).toArray(DoubleVar[][]::new);
        DoubleVar[] input = new DoubleVar[b];
        DoubleVar[] output = new DoubleVar[b];
        DoubleVar total = Vectors.ZERO;
        for (int t = 0; t + 1 < sequence.length; t++) {
            for (int i = 0; i < b; i++) {
                input[i] = x[extra + i].times(sequence[t][i]);
            }
            DoubleVar[] signal = input;
            for (int layer = 0; layer < layers; layer++) {
                advance(x, 8 * layer * b, signal, state[2 * layer], state[2 * layer + 1]);
                signal = state[2 * layer];
            }
            DoubleVar sum = DoubleVar.constant(2);
            for (int i = 0; i < b; i++) {
                output[i] = signal[i].times(x[extra + b + i]).plus(x[extra + 2 * b + i]);
                sum = sum.plus(output[i].exp());
            }
            DoubleVar logSum = sum.log();
            for (int i = 0; i < b; i++) {
                total = total.plus(output[i].minus(logSum).times(sequence[t + 1][i]));
            }
        }
        return total.unaryMinus().div((sequence.length - 1.0) * b);
    }

    private static void advance(DoubleVar[] x, int weights, DoubleVar[] input, DoubleVar[] hidden, DoubleVar[] cell) {
        int b = input.length;
        int biases = weights + 4 * b;
        for (int i = 0; i < b; i++) {
            DoubleVar forget = sigmoid(input[i].times(x[weights + i]).plus(x[biases + i]));
            DoubleVar admit = sigmoid(hidden[i].times(x[weights + b + i]).plus(x[biases + b + i]));
            DoubleVar emit = sigmoid(input[i].times(x[weights + 2 * b + i]).plus(x[biases + 2 * b + i]));
            DoubleVar change = hidden[i]
                    .times(x[weights + 3 * b + i])
                    .plus(x[biases + 3 * b + i])
                    .tanh();
            cell[i] = cell[i].times(forget).plus(admit.times(change));
            hidden[i] = emit.times(cell[i].tanh());
        }
    }

    private static DoubleVar sigmoid(DoubleVar z) {
        return Vectors.ONE.div(z.unaryMinus().exp().plus(1));
    }
}
