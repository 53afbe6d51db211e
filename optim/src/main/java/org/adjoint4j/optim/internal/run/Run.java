package org.adjoint4j.optim.internal.run;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.regex.Pattern;
import org.adjoint4j.internal.structure.Partition;
import org.adjoint4j.optim.Status;
import org.adjoint4j.optim.internal.state.Fields;
import org.adjoint4j.optim.internal.state.SavedFile;
import org.adjoint4j.optim.internal.state.Snapshot;
import org.adjoint4j.optim.internal.vector.Vectors;
import org.jspecify.annotations.Nullable;

/** The points of one minimization: the current one, a trial, and the lowest so far. */
public final class Run {
    private static final String FINDER = " (for ordinary Java, Adjoint.of(f).findNaN(start) names the line)";

    /** Gradients are kept between this and its inverse, so that products of a few of them stay in range. */
    private static final double LARGEST_GRADIENT = 0x1p200;

    private final Evaluator evaluator;
    private final Box box;
    private final Goals goals;
    private final Mover mover;
    private final Noise noise;
    private final Sizes sizes;
    private final long boxFingerprint;
    private final Set<String> choices = new LinkedHashSet<>();

    private double userStartValue;
    private Runnable searchListener = () -> {};
    private Point current;
    private Point trial;
    private @Nullable Point lowest;
    private @Nullable Point aside;
    private double lastFall;
    private boolean currentIsLowest = true;
    private boolean sawMinusInfinity;
    private boolean sawNonFinite;

    /** Evaluates the start, after moving it into the box. */
    public Run(Evaluator evaluator, double[] start, Box box, Goals goals) {
        this(evaluator, start, box, goals, false);
    }

    /** If it is {@code resumed}, the start is a saved point, and {@link #restore} must follow. */
    public Run(Evaluator evaluator, double[] start, Box box, Goals goals, boolean resumed) {
        this.evaluator = evaluator;
        this.box = box;
        this.goals = goals;
        mover = new Mover(evaluator, box);
        noise = new Noise(start.length);
        current = new Point(start.length);
        trial = new Point(start.length);
        for (int i = 0; i < start.length; i++) {
            current.x[i] = box.clip(i, start[i]);
        }
        evaluator.evaluateStart(current);
        current.measure();
        boxFingerprint = box.fingerprint();
        if (!resumed) {
            requireFinite(current);
        }
        userStartValue = current.userF;
        sizes = new Sizes(current);
    }

    private static void requireFinite(Point start) {
        if (!Double.isFinite(start.userF)) {
            throw new IllegalArgumentException(
                    "the value at the start is " + start.userF + "; start where the function is finite" + FINDER);
        }
        for (int i = 0; !start.isFinite() && i < start.g.length; i++) {
            if (!Double.isFinite(start.userG[i])) {
                throw new IllegalArgumentException("gradient[" + i + "] at the start is " + start.userG[i] + ", with x["
                        + i + "] = " + start.userX[i] + "; start where the function has a finite slope" + FINDER);
            }
        }
    }

    public int size() {
        return current.x.length;
    }

    public Box box() {
        return box;
    }

    public boolean hasInnerProduct() {
        return evaluator.hasInnerProduct();
    }

    public Goals goals() {
        return goals;
    }

    public Budget budget() {
        return evaluator.budget();
    }

    public Sizes sizes() {
        return sizes;
    }

    public long iterations() {
        return budget().iterations();
    }

    public Point current() {
        return current;
    }

    /** Returns the point before the current one. The next trial overwrites it. */
    public Point previous() {
        return trial;
    }

    /** Returns the accepted point of lowest value; of equals, the latest. */
    public Point lowest() {
        return currentIsLowest || lowest == null ? current : lowest;
    }

    Point trial() {
        return trial;
    }

    Mover mover() {
        return mover;
    }

    Evaluator evaluator() {
        return evaluator;
    }

    /** Notes, for the report, a method that the solver has chosen. */
    public void choose(String method) {
        choices.add(method);
    }

    public String choices() {
        return String.join(", then ", choices);
    }

    /** Returns the estimated rounding error of f near the current point. */
    public double noise() {
        return noise.at(current.f);
    }

    /** Returns how far f has fallen since the start. */
    public double decreaseSoFar() {
        return Math.min(Double.MAX_VALUE, evaluator.scale() * userStartValue - lowest().f);
    }

    /** Returns the decrease that the gradient predicts if every variable moves downhill by its own size. */
    double promise() {
        double promise = 0;
        for (int i = 0; i < size(); i++) {
            double reach = Math.min(sizes.generous(i, current), box.room(i, current.x[i], -current.g[i]));
            promise += Math.abs(current.g[i]) * reach;
        }
        return promise;
    }

    /** Returns how far the user's f fell in the last step, taken from the slopes where rounding hides it. */
    double lastFall() {
        return lastFall;
    }

    /** Returns the user's gradient tolerance in working units, or 0 if there is none that can be converted. */
    public double gradientTolerance() {
        return goals.usesDefaultTest() || hasInnerProduct() ? 0 : evaluator.scale() * goals.gradientTolerance();
    }

    /** Returns the largest entry of the projected gradient, as the user measures it. */
    public double gradientNorm(Point point) {
        if (!box.restricts()) {
            return point.hasSeparateViews() ? Vectors.maxAbs(point.userG) : point.largestG;
        }
        double largest = 0;
        for (int i = 0; i < point.x.length; i++) {
            largest = Math.max(largest, box.projectedGradient(i, point.userX[i], point.userG[i]));
        }
        return largest;
    }

    /** Returns a step along a direction whose length says nothing. It does not depend on the scale of f. */
    public double firstStep(double[] direction, double slope) {
        if (iterations() == 0 && goals.setsFirstStep()) {
            return 2 * evaluator.scale() * goals.expectedDecrease() / -slope; // Gilbert and Lemaréchal (1989), §2.6
        }
        // A large variable is no licence for a small one to leap, perhaps onto a plateau.
        return Math.min(firstLength() / Vectors.norm(direction), sizes.stepToDouble(current, direction, 1));
    }

    /** Returns the length of a step taken before anything is known about curvature. */
    public double firstLength() {
        return Math.max(1, 0.1 * Vectors.norm(current.x));
    }

    /**
     * Returns f at the trial minus f here. Where rounding hides that, it is the trapezoid rule on the two slopes, which
     * turns Armijo's condition into the approximate one of Hager and Zhang (2005).
     */
    double change(double linearHere, double linearThere) {
        double measured = trial.f - current.f;
        double steepest = Math.max(Math.abs(linearHere), Math.abs(linearThere));
        if (noise.suspects(measured, steepest, current.f, decreaseSoFar()) && sizes.within(1e-6, current, trial)) {
            noise.observe(measured);
        }
        double bySlopes = 0.5 * (linearHere + linearThere);
        if (measured == 0
                && Math.abs(bySlopes) > noise()
                && (steepest <= 1e-12 * decreaseSoFar() || sizes.within(1e-6, current, trial))) {
            noise.observe(bySlopes); // f is too coarse to show this step, as when large terms cancel to exactly 0
        }
        double level = noise();
        // Measuring from the lowest point keeps many small rises from adding up.
        boolean flat = Math.abs(measured) <= level && (trial.f <= lowest().f + level || measured < 0);
        return flat && Math.abs(bySlopes) <= 2 * level ? bySlopes : measured;
    }

    /** Evaluates clip(x + step · d) for a measurement. The current and the previous point stay as they are. */
    Point evaluateAside(double step, double[] direction) {
        if (mover.reaches(current, current, step, direction)) {
            return current;
        }
        if (trial.evaluated && mover.reaches(trial, current, step, direction)) {
            return trial;
        }
        return evaluateAside(step, direction, false);
    }

    private Point evaluateAside(double step, double[] direction, boolean withElements) {
        if (aside == null) {
            aside = new Point(size());
        }
        aside.takesElements = withElements;
        aside.evaluated &= !withElements || aside.partition != null;
        mover.evaluate(aside, current, step, direction);
        return aside;
    }

    /** Evaluates the elements at clip(x + step · d), for a measurement. Returns null if that shows nothing. */
    public @Nullable Point probeElements(double step, double[] direction) {
        Point there = mover.reaches(current, current, step, direction) ? null : evaluateAside(step, direction, true);
        return there != null && there.isFinite() ? there : null;
    }

    /** Returns whether the objective can be asked for its elements. */
    public boolean hasStructure() {
        return evaluator.hasStructure();
    }

    /** Makes later evaluations give the elements too, unless finding them takes too much effort. */
    public void tryToReadElements() {
        evaluator.readElements(modestEffort(), true);
    }

    /** The operations to record where structure is welcome but not needed. Small elements have fewer. */
    private long modestEffort() {
        return Math.min((1 << 21) + 100L * size(), Runtime.getRuntime().maxMemory() / 300);
    }

    public void stopReadingElements() {
        evaluator.stopReadingElements();
        current.dropElements();
        trial.dropElements();
        aside = null;
    }

    /** Returns the structure at the current point, at the cost of a product unless it is known, or else null. */
    public @Nullable Partition findPartition(boolean needed) {
        return current.partition != null
                ? current.partition
                : evaluator.partitionAt(current, needed ? Long.MAX_VALUE : modestEffort());
    }

    /** Returns the working value divided by the user's. */
    public double scale() {
        return evaluator.scale();
    }

    /** Takes a trial that ends the run, whatever the search would have thought of it. */
    void haltIfGoalIsMet() {
        boolean reached = trial.userF <= goals.targetValue()
                || (!goals.usesDefaultTest()
                        && trial.f < lowest().f
                        && gradientNorm(trial) <= goals.gradientTolerance());
        if (reached || (trial.f < lowest().f && isFarOut(trial))) {
            accept(trial.f - current.f);
            throw new Arrival();
        }
    }

    /** Thrown through a method when the run has moved to a point at which the driver will stop. */
    public static final class Arrival extends RuntimeException {
        private static final long serialVersionUID = 1L;

        private Arrival() {
            super(null, null, false, false);
        }
    }

    /** Makes the latest trial the current point. {@code change} is as {@link #change} gives it. */
    void accept(double change) {
        budget().spendIteration();
        lastFall = -change / evaluator.scale();
        boolean isLowest = trial.userF <= lowest().userF;
        if (currentIsLowest && !isLowest) {
            if (lowest == null) {
                lowest = new Point(size());
            }
            lowest.copyFrom(current);
        }
        currentIsLowest = isLowest;
        noise.afterDecrease(current.f - trial.f);
        Point accepted = trial;
        trial = current;
        current = accepted;
        sawNonFinite = false;
    }

    /** Returns whether no accepted point is lower than the current one by more than rounding. */
    public boolean isAtBest() {
        return current.f <= lowest().f + 2 * noise();
    }

    public void returnToLowest() {
        if (!currentIsLowest) {
            current.copyFrom(lowest());
            currentIsLowest = true;
        }
    }

    /** Rescales f by a power of two if its gradient is extreme. If so it returns true, and methods must start anew. */
    public boolean rescale() {
        double size = current.largestG;
        if (size == 0 || (size < LARGEST_GRADIENT && size > 1 / LARGEST_GRADIENT)) {
            return false;
        }
        int exponent = Math.min(-Math.getExponent(size), 900 - Math.getExponent(current.f));
        int present = Math.getExponent(evaluator.scale());
        exponent = Math.max(-1000 - present, Math.min(1000 - present, Math.max(-1000, Math.min(1000, exponent))));
        if (Math.abs(exponent) < 100) {
            return false;
        }
        double factor = Math.scalb(1.0, exponent);
        evaluator.rescale(factor);
        noise.rescale(factor);
        current.rescale(factor);
        trial.evaluated = false;
        aside = null;
        if (lowest != null) {
            lowest.rescale(factor);
        }
        return true;
    }

    void sawNonFinite(Point point) {
        sawNonFinite = true;
        sawMinusInfinity |= point.userF == Double.NEGATIVE_INFINITY;
    }

    boolean hasSeenMinusInfinity() {
        return sawMinusInfinity;
    }

    /** Returns whether a trial since the last step had a value or gradient that is not finite. */
    boolean hasJustSeenNonFinite() {
        return sawNonFinite;
    }

    /** Halts the run if f has fallen all the way to a point that no real problem reaches. */
    public void requireBounded() {
        if (iterations() > 0 && currentIsLowest && isFarOut(current)) {
            throw new Halt(
                    Status.UNBOUNDED,
                    Text.format(
                            "f seems unbounded below, or lowest at infinity: it fell to %.3g as a variable reached %.3g in size",
                            current.userF, current.largestX));
        }
    }

    private boolean isFarOut(Point point) {
        return (point.userF < -1e300 && userStartValue > -1e280)
                || (point.largestX > 1e50 * Math.max(1, sizes.largestAtStart()));
    }

    /** Says that a method which saves itself has its direction, and is about to search along it. */
    public void beginSearch() {
        searchListener.run();
    }

    public void onSearch(Runnable listener) {
        searchListener = listener;
    }

    /** Notes the state. During a search the previous point is of no more use, and trials overwrite it. */
    public void save(Snapshot out, boolean withPrevious) {
        out.count("bounds", boxFingerprint);
        out.flag("innerProduct", hasInnerProduct());
        out.number("scale", scale());
        out.text("choices", String.join(",", choices));
        current.exchange("current", out);
        if (withPrevious) {
            trial.exchange("previous", out);
        }
        if (!currentIsLowest) {
            lowest().exchange("lowest", out);
        }
        exchange(out);
    }

    private void exchange(Fields fields) {
        userStartValue = fields.number("start.f", userStartValue);
        lastFall = fields.number("lastFall", lastFall);
        sawMinusInfinity = fields.flag("sawMinusInfinity", sawMinusInfinity);
        sawNonFinite = fields.flag("sawNonFinite", sawNonFinite);
        budget().exchange(fields);
        noise.exchange(fields);
        sizes.exchange(fields);
    }

    /**
     * Goes on from a saved state, in a run that has just evaluated its current point. That evaluation stands, so that
     * the result is true to f as it is now. Returns whether it gave the saved value and gradient, bit for bit.
     */
    public boolean restore(SavedFile file) {
        Point saved = trial;
        saved.exchange("current", file);
        SameProblem.requireSamePoint(file, saved, current);
        boolean unchanged =
                Double.compare(saved.userF, current.userF) == 0 && Arrays.equals(saved.userG, current.userG);
        evaluator.rescale(file.number("scale", 1));
        if (saved.hasSeparateViews()) {
            current.separateViews();
            Vectors.copy(saved.x, current.x);
        }
        evaluator.convert(current);
        current.measure();
        if (file.has("previous.x")) {
            trial.exchange("previous", file);
        } else {
            trial.evaluated = false;
        }
        trial.evaluated &= unchanged;
        if (file.has("lowest.x") && unchanged) {
            lowest = new Point(size());
            lowest.exchange("lowest", file);
            currentIsLowest = false;
        }
        Pattern.compile(",")
                .splitAsStream(file.text("choices", ""))
                .filter(name -> !name.isEmpty())
                .forEach(choices::add);
        exchange(file);
        return unchanged;
    }

    /** Returns the point at which a saved run stood, or the lowest that it had accepted. */
    public static double[] savedPoint(SavedFile file, boolean lowest) {
        String name = lowest && file.has("lowest.x") ? "lowest.x" : "current.x";
        file.require(name, file.size());
        double[] point = new double[file.size()];
        file.vector(name, point);
        if (!Double.isFinite(Vectors.maxAbs(point))) {
            throw file.refusal("is damaged: its point is not finite");
        }
        return point;
    }

    /** Returns the factor that turns the working gradients of a saved run into this run's. */
    public double gradientFactorFrom(SavedFile file) {
        return scale() / file.number("scale", 1);
    }
}
