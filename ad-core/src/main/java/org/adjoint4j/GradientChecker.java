package org.adjoint4j;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import org.adjoint4j.GradientCheck.Component;
import org.adjoint4j.GradientCheck.Verdict;

/** Chooses the directions in which a gradient is checked, and words the outcome. */
final class GradientChecker {
    private static final int CHECKED_SINGLY = 256; // up to here, checking all costs about three searches
    private static final int GROUPS = 64; // several times SHOWN, so that most sound variables are ruled out
    private static final int SAMPLES = 16; // so that a gradient with no suspect still has entries to show
    private static final int SHOWN = 10; // a table that is read at a glance

    /** The variables from one index up to another, with what the differences along them say. */
    private record Group(int from, int to, double claimed, StepLadder.Slope slope) {
        double discrepancy() {
            double size = Math.abs(claimed) + Math.abs(slope.middle()) + slope.uncertainty();
            double relative = (Math.abs(claimed - slope.middle()) + slope.uncertainty()) / size;
            return Double.isNaN(relative) ? 0 : relative;
        }
    }

    private static final Comparator<Group> WORST_FIRST = Comparator.comparing(
                    (Group group) -> group.slope().verdict())
            .thenComparingDouble(Group::discrepancy)
            .reversed();

    private final Objective f;
    private final double[] x;
    private final double[] gradient;
    private final double value;

    /** Each variable's share in a direction. Random shares keep the errors of a group from cancelling. */
    private final double[] weights;

    private double noise;
    private double steepest;

    GradientChecker(Objective f, double[] x) {
        this.f = f;
        this.x = x;
        this.gradient = new double[x.length];
        this.value = f.value(x.clone());
        this.weights = new double[x.length];
        SplittableRandom random = new SplittableRandom(1);
        Arrays.setAll(weights, i -> (random.nextBoolean() ? 1 : -1) * (1 + random.nextInt(64) / 64.0) * scale(i));
    }

    /** A power of two, so that a step adds to x without rounding. */
    private double scale(int i) {
        return Math.scalb(1.0, Math.getExponent(Math.max(1, Math.abs(x[i]))));
    }

    GradientCheck check() {
        double valueWithGradient = f.valueAndGradient(x.clone(), gradient);
        if (!Double.isFinite(value)) {
            return new GradientCheck(Verdict.NOT_FINITE, "the value is " + value + " at this point", List.of());
        }
        noise = ValueNoise.of(value, this::valueOnRelativeLine);
        // The two may add up in different orders, so only a gap far above noise and rounding counts.
        if (!(Math.abs(valueWithGradient - value) <= 100 * noise + 1e-9 * Math.abs(value))) {
            return wrong("value() gives " + value + " but valueAndGradient() gives " + valueWithGradient
                    + ": they must compute the same function");
        }
        int kept = entryNotOverwritten();
        if (kept >= 0) {
            return wrong("valueAndGradient() does not overwrite gradient[" + kept
                    + "]: solvers reuse that array, so clear it before adding to it");
        }
        for (int i = 0; i < x.length; i++) {
            steepest = Double.isFinite(gradient[i]) ? Math.max(steepest, Math.abs(gradient[i]) * scale(i)) : steepest;
        }
        return conclude(x.length <= CHECKED_SINGLY ? split(x.length) : search());
    }

    private static GradientCheck wrong(String finding) {
        return new GradientCheck(Verdict.WRONG, finding, List.of());
    }

    private int entryNotOverwritten() {
        double[] used = new double[x.length];
        Arrays.fill(used, Double.NaN);
        f.valueAndGradient(x.clone(), used);
        for (int i = 0; i < x.length; i++) {
            if (Double.isNaN(used[i]) && !Double.isNaN(gradient[i])) {
                return i;
            }
        }
        return -1;
    }

    private List<Group> split(int parts) {
        List<Group> groups = new ArrayList<>();
        for (long part = 0; part < parts; part++) {
            groups.add(measure((int) (part * x.length / parts), (int) ((part + 1) * x.length / parts)));
        }
        groups.sort(WORST_FIRST);
        return groups;
    }

    /** Single variables: an even sample with both ends, where faults gather, and the worst of each suspect group. */
    private List<Group> search() {
        Map<Integer, Group> singles = new TreeMap<>();
        for (long k = 0; k < SAMPLES; k++) {
            int i = (int) (k * (x.length - 1) / (SAMPLES - 1));
            singles.put(i, measure(i, i + 1));
        }
        for (Group suspect : split(GROUPS).subList(0, SHOWN)) {
            if (suspect.slope().verdict() != Verdict.CORRECT) {
                Group single = narrow(suspect);
                singles.put(single.from(), single);
            }
        }
        return singles.values().stream().sorted(WORST_FIRST).toList();
    }

    private Group narrow(Group suspect) {
        Group group = suspect;
        while (group.to() - group.from() > 1) {
            int middle = (group.from() + group.to()) >>> 1;
            Group lower = measure(group.from(), middle);
            Group upper = measure(middle, group.to());
            group = WORST_FIRST.compare(lower, upper) <= 0 ? lower : upper;
        }
        return group;
    }

    private Group measure(int from, int to) {
        double[] direction = to - from == 1 ? new double[] {scale(from)} : Arrays.copyOfRange(weights, from, to);
        double claimed = 0;
        double smallest = 1;
        for (int i = from; i < to; i++) {
            claimed += gradient[i] * direction[i - from];
            smallest = x[i] == 0 ? smallest : Math.min(smallest, Math.abs(x[i]));
        }
        DoubleUnaryOperator line = step -> {
            double[] point = x.clone();
            for (int i = from; i < to; i++) {
                point[i] += step * direction[i - from];
            }
            return valueNear(point);
        };
        // A slope far below the steepest one, or below what moves the value, need not be known to three digits.
        double negligible = Math.max(1e-2 * steepest, 1e-7 * Math.abs(value));
        return new Group(from, to, claimed, new StepLadder(line, value, noise, claimed).judge(smallest, negligible));
    }

    private double valueOnRelativeLine(double step) {
        double[] point = x.clone();
        for (int i = 0; i < x.length; i++) {
            // Upwards from zero, which is the usual edge of a domain.
            point[i] += step * (x[i] == 0 ? Math.abs(weights[i]) : weights[i] / scale(i) * x[i]);
        }
        return valueNear(point);
    }

    private double valueNear(double[] point) {
        try {
            return f.value(point);
        } catch (RuntimeException outsideDomain) {
            return Double.NaN;
        }
    }

    private GradientCheck conclude(List<Group> singles) {
        List<Component> worst =
                singles.stream().limit(SHOWN).map(this::inUsersUnits).toList();
        Verdict verdict = worst.isEmpty() ? Verdict.CORRECT : worst.get(0).verdict();
        long count = singles.stream()
                .filter(single -> single.slope().verdict() == verdict)
                .count();
        String entries = String.format(
                Locale.ROOT, "%s%,d of %,d", singles.size() < x.length ? "at least " : "", count, x.length);
        String finding = switch (verdict) {
            case CORRECT -> "the gradient agrees with differences of the value";
            case NOISY ->
                String.format(Locale.ROOT, "noise in the value, about %.0e, hides the slope in ", noise) + entries
                        + " variables; nothing speaks against the gradient, but a solver needs a more accurate value";
            case KINK ->
                "the function has a kink or a jump here in " + entries + " variables; check the gradient at a point"
                        + " nearby, and smooth the function if a solver stalls on it";
            case NOT_FINITE ->
                "the gradient, or the value on both sides of this point, is not finite in " + entries + " variables";
            case WRONG ->
                "the gradient is not the slope of the value in " + entries + " variables" + commonFactor(worst);
        };
        return new GradientCheck(verdict, finding, worst);
    }

    private Component inUsersUnits(Group single) {
        int i = single.from();
        return new Component(i, gradient[i], single.slope().dividedBy(scale(i)));
    }

    /** A lost sign or a lost 2 shows as one ratio, to the three digits that are checked, in all the wrong entries. */
    private static String commonFactor(List<Component> worst) {
        double factor = worst.get(0).claimed() / worst.get(0).above();
        boolean common = worst.stream()
                .filter(entry -> entry.verdict() == Verdict.WRONG)
                .allMatch(entry -> Math.abs(entry.claimed() / entry.above() - factor) < 1e-3 * Math.abs(factor));
        return common && Math.abs(factor - 1) > 0.01
                ? String.format(Locale.ROOT, "; it is %.4g times the slope there", factor)
                : "";
    }
}
