package org.adjoint4j.benchmarks.workloads;

import java.util.Arrays;

/**
 * GradBench's {@code lstm}: the loss of a stack of elementwise LSTM layers that predicts the next row of a sequence.
 *
 * <p>With rows of width b, the variables are 4b weights and 4b biases for each layer, then three rows: the scale of
 * the input, and the scale and offset of the output.
 */
public final class Lstm {
    private final double[][] initialState;
    private final double[][] sequence;

    /** Rows 2j and 2j + 1 of {@code initialState} are the hidden and cell values of layer j. */
    public Lstm(double[][] initialState, double[][] sequence) {
        this.initialState = initialState;
        this.sequence = sequence;
    }

    static Problem problem(int layers, int length, int width) {
        Samples samples = new Samples(5);
        double[][] sequence = new double[length][];
        Arrays.setAll(sequence, t -> samples.either(width, 0, 1));
        Lstm lstm = new Lstm(samples.normalRows(2 * layers, width, 0.5), sequence);
        return new Problem(
                lstm::loss,
                samples.uniform((8 * layers + 3) * width, 0, 1),
                Data.NONE.with("state", lstm.initialState).with("sequence", sequence));
    }

    public double loss(double[] x) {
        int layers = initialState.length / 2;
        int b = sequence[0].length;
        int extra = 8 * layers * b;
        double[][] state = new double[2 * layers][];
        for (int row = 0; row < state.length; row++) {
            state[row] = initialState[row].clone();
        }
        double[] input = new double[b];
        double[] output = new double[b];
        double total = 0;
        for (int t = 0; t + 1 < sequence.length; t++) {
            for (int i = 0; i < b; i++) {
                input[i] = sequence[t][i] * x[extra + i];
            }
            double[] signal = input;
            for (int layer = 0; layer < layers; layer++) {
                advance(x, 8 * layer * b, signal, state[2 * layer], state[2 * layer + 1]);
                signal = state[2 * layer];
            }
            double sum = 2;
            for (int i = 0; i < b; i++) {
                output[i] = signal[i] * x[extra + b + i] + x[extra + 2 * b + i];
                sum += Math.exp(output[i]);
            }
            double logSum = Math.log(sum);
            for (int i = 0; i < b; i++) {
                total += sequence[t + 1][i] * (output[i] - logSum);
            }
        }
        return -total / ((sequence.length - 1) * b);
    }

    private static void advance(double[] x, int weights, double[] input, double[] hidden, double[] cell) {
        int b = input.length;
        int biases = weights + 4 * b;
        for (int i = 0; i < b; i++) {
            double forget = sigmoid(input[i] * x[weights + i] + x[biases + i]);
            double admit = sigmoid(hidden[i] * x[weights + b + i] + x[biases + b + i]);
            double emit = sigmoid(input[i] * x[weights + 2 * b + i] + x[biases + 2 * b + i]);
            double change = Math.tanh(hidden[i] * x[weights + 3 * b + i] + x[biases + 3 * b + i]);
            cell[i] = cell[i] * forget + admit * change;
            hidden[i] = emit * Math.tanh(cell[i]);
        }
    }

    private static double sigmoid(double z) {
        return 1 / (1 + Math.exp(-z));
    }
}
