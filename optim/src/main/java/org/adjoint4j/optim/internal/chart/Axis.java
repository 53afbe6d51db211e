package org.adjoint4j.optim.internal.chart;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/** A range of numbers with round ticks at its ends and between. */
record Axis(boolean logarithmic, double low, double high, List<Tick> ticks) {
    /** A label, at a position from 0 to 1. */
    record Tick(double position, String label) {}

    private static final int MOST_INTERVALS = 6; // the labels of more would crowd each other

    /** Numbers are kept below this, so that their differences do not overflow. */
    private static final double LARGEST = 1e307;

    /** Takes two positive numbers. */
    static Axis logarithmic(double min, double max) {
        int first = (int) Math.floor(Math.log10(min));
        int last = Math.max(first + 1, (int) Math.ceil(Math.log10(max)));
        int stride = (last - first + MOST_INTERVALS - 1) / MOST_INTERVALS;
        first = Math.floorDiv(first, stride) * stride;
        last = -Math.floorDiv(-last, stride) * stride;
        List<Tick> ticks = new ArrayList<>();
        for (int power = first; power <= last; power += stride) {
            ticks.add(new Tick(
                    (double) (power - first) / (last - first), label(BigDecimal.ONE.scaleByPowerOfTen(power))));
        }
        return new Axis(true, first, last, ticks);
    }

    /** Takes the smallest distance between ticks that makes sense, such as 1 for counts. */
    static Axis linear(double min, double max, double finest) {
        double from = clamp(min);
        double to = clamp(max);
        // Seven digits fit beside the chart.
        double least = Math.max(Math.max(finest, 1e-6 * Math.max(Math.abs(from), Math.abs(to))), 1e-300);
        double rough = from == 0 && to == 0 ? 1 : Math.max((to - from) / (MOST_INTERVALS - 1), least);
        int power = (int) Math.floor(Math.log10(rough));
        double digit = rough / Math.pow(10, power);
        BigDecimal step = BigDecimal.valueOf(digit <= 1 ? 1 : digit <= 2 ? 2 : digit <= 5 ? 5 : 10)
                .scaleByPowerOfTen(power);
        long first = (long) Math.floor(from / step.doubleValue());
        long last = Math.max(first + 1, (long) Math.ceil(to / step.doubleValue()));
        List<Tick> ticks = new ArrayList<>();
        for (long k = first; k <= last; k++) {
            ticks.add(new Tick((double) (k - first) / (last - first), label(step.multiply(BigDecimal.valueOf(k)))));
        }
        return new Axis(false, first * step.doubleValue(), last * step.doubleValue(), ticks);
    }

    private static double clamp(double value) {
        return Math.max(-LARGEST, Math.min(LARGEST, value));
    }

    /** Returns a position from 0 to 1. What lies outside, such as zero on a logarithmic axis, is put at the end. */
    double position(double value) {
        double fraction = ((logarithmic ? Math.log10(value) : value) - low) / (high - low);
        return fraction > 0 ? Math.min(fraction, 1) : 0;
    }

    private static String label(BigDecimal number) {
        BigDecimal digits = number.stripTrailingZeros();
        int power = digits.precision() - digits.scale() - 1;
        return digits.signum() == 0 || (power >= -3 && power <= 5)
                ? digits.toPlainString()
                : digits.scaleByPowerOfTen(-power).toPlainString() + "e" + power;
    }
}
