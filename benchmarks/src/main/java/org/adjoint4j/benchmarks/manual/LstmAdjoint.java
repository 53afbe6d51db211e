package org.adjoint4j.benchmarks.manual;

import java.util.Arrays;

/**
 * The results of the gates are stored, so the reverse sweep calls no function and divides nothing. The output layer's
 * adjoint does not depend on later steps, and is taken in the forward sweep.
 */
final class LstmAdjoint implements ManualAdjoint {
    /** Input, hidden value and cell before the step; forget, admit, emit, change; tanh of the new cell. */
    private static final int KEPT = 8;

    private final double[][] initialState;
    private final double[][] sequence;
    private final int layers;
    private final int b;
    private final int extra;
    private final double[][] state;
    private final double[][] stateBar;
    private final double[][][] kept;
    private final double[][] signalBar;
    private final double[] input;
    private final double[] output;
    private final double[] exponentials;

    LstmAdjoint(double[][] initialState, double[][] sequence) {
        this.initialState = initialState;
        this.sequence = sequence;
        layers = initialState.length / 2;
        b = sequence[0].length;
        extra = 8 * layers * b;
        state = new double[2 * layers][b];
        stateBar = new double[2 * layers][b];
        kept = new double[sequence.length - 1][layers][KEPT * b];
        signalBar = new double[sequence.length - 1][b];
        input = new double[b];
        output = new double[b];
        exponentials = new double[b];
    }

    @Override
    public double valueAndGradient(double[] x, double[] gradient) {
        Arrays.fill(gradient, 0);
        for (int row = 0; row < state.length; row++) {
            System.arraycopy(initialState[row], 0, state[row], 0, b);
            Arrays.fill(stateBar[row], 0);
        }
        double total = 0;
        for (int t = 0; t < kept.length; t++) {
            for (int i = 0; i < b; i++) {
                input[i] = sequence[t][i] * x[extra + i];
            }
            double[] signal = input;
            for (int layer = 0; layer < layers; layer++) {
                advance(x, layer, signal, kept[t][layer]);
                signal = state[2 * layer];
            }
            total = predict(x, t, signal, total, gradient);
        }
        for (int t = kept.length - 1; t >= 0; t--) {
            for (int layer = layers - 1; layer >= 0; layer--) {
                reverseAdvance(x, layer, signalBar[t], kept[t][layer], gradient);
            }
            for (int i = 0; i < b; i++) {
                gradient[extra + i] += sequence[t][i] * signalBar[t][i];
            }
        }
        return -total / (kept.length * b);
    }

    private double predict(double[] x, int t, double[] signal, double total, double[] gradient) {
        double[] next = sequence[t + 1];
        double sum = 2;
        for (int i = 0; i < b; i++) {
            output[i] = signal[i] * x[extra + b + i] + x[extra + 2 * b + i];
            exponentials[i] = Math.exp(output[i]);
            sum += exponentials[i];
        }
        double logSum = Math.log(sum);
        double targets = 0;
        for (int i = 0; i < b; i++) {
            total += next[i] * (output[i] - logSum);
            targets += next[i];
        }
        double totalBar = -1.0 / (kept.length * b);
        double share = targets / sum;
        for (int i = 0; i < b; i++) {
            double outputBar = totalBar * (next[i] - share * exponentials[i]);
            gradient[extra + b + i] += outputBar * signal[i];
            gradient[extra + 2 * b + i] += outputBar;
            signalBar[t][i] = outputBar * x[extra + b + i];
        }
        return total;
    }

    private void advance(double[] x, int layer, double[] signal, double[] keep) {
        double[] hidden = state[2 * layer];
        double[] cell = state[2 * layer + 1];
        int weights = 8 * layer * b;
        int biases = weights + 4 * b;
        for (int i = 0; i < b; i++) {
            int at = KEPT * i;
            keep[at] = signal[i];
            keep[at + 1] = hidden[i];
            keep[at + 2] = cell[i];
            keep[at + 3] = sigmoid(signal[i] * x[weights + i] + x[biases + i]);
            keep[at + 4] = sigmoid(hidden[i] * x[weights + b + i] + x[biases + b + i]);
            keep[at + 5] = sigmoid(signal[i] * x[weights + 2 * b + i] + x[biases + 2 * b + i]);
            keep[at + 6] = Math.tanh(hidden[i] * x[weights + 3 * b + i] + x[biases + 3 * b + i]);
            cell[i] = cell[i] * keep[at + 3] + keep[at + 4] * keep[at + 6];
            keep[at + 7] = Math.tanh(cell[i]);
            hidden[i] = keep[at + 5] * keep[at + 7];
        }
    }

    /** Turns the adjoint of the layer's output, in {@code bar}, into that of its input. */
    private void reverseAdvance(double[] x, int layer, double[] bar, double[] keep, double[] gradient) {
        double[] hiddenBar = stateBar[2 * layer];
        double[] cellBar = stateBar[2 * layer + 1];
        int weights = 8 * layer * b;
        int biases = weights + 4 * b;
        for (int i = 0; i < b; i++) {
            int at = KEPT * i;
            double forget = keep[at + 3];
            double admit = keep[at + 4];
            double emit = keep[at + 5];
            double change = keep[at + 6];
            double squashed = keep[at + 7];
            double outBar = hiddenBar[i] + bar[i];
            double newCellBar = cellBar[i] + outBar * emit * (1 - squashed * squashed);
            double forgetBar = newCellBar * keep[at + 2] * forget * (1 - forget);
            double admitBar = newCellBar * change * admit * (1 - admit);
            double emitBar = outBar * squashed * emit * (1 - emit);
            double changeBar = newCellBar * admit * (1 - change * change);
            cellBar[i] = newCellBar * forget;
            hiddenBar[i] = admitBar * x[weights + b + i] + changeBar * x[weights + 3 * b + i];
            bar[i] = forgetBar * x[weights + i] + emitBar * x[weights + 2 * b + i];
            gradient[weights + i] += forgetBar * keep[at];
            gradient[weights + b + i] += admitBar * keep[at + 1];
            gradient[weights + 2 * b + i] += emitBar * keep[at];
            gradient[weights + 3 * b + i] += changeBar * keep[at + 1];
            gradient[biases + i] += forgetBar;
            gradient[biases + b + i] += admitBar;
            gradient[biases + 2 * b + i] += emitBar;
            gradient[biases + 3 * b + i] += changeBar;
        }
    }

    private static double sigmoid(double z) {
        return 1 / (1 + Math.exp(-z));
    }
}
