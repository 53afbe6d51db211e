package org.adjoint4j.bytecode.internal.generate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.adjoint4j.bytecode.internal.analyse.Facts;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Location;
import org.adjoint4j.bytecode.internal.ir.Refusal;
import org.adjoint4j.bytecode.internal.runtime.Assumptions;
import org.adjoint4j.bytecode.internal.runtime.Compiled;
import org.adjoint4j.bytecode.internal.runtime.Evaluator;
import org.adjoint4j.bytecode.internal.runtime.Lanes;
import org.jspecify.annotations.Nullable;

/** Finds or generates the program that fits a function and its heap right now, and runs it. */
public final class Generator {
    private static final int MAX_SHARED_PROGRAMS = 8;
    private static final int LANES = 3;
    /** Programs live in the class of their function, and so no longer than it. */
    private static final ClassValue<List<Shared>> SHARED = new ClassValue<>() {
        @Override
        protected List<Shared> computeValue(Class<?> type) {
            return new CopyOnWriteArrayList<>();
        }
    };

    private record Shared(Program program, boolean vector) {}

    private final Object function;
    private final boolean vector;
    private final List<Class<?>> ruleHolders;
    private final Evaluator evaluator;
    private final Facts facts = new Facts();
    private final AtomicReference<double @Nullable []> spareLanes = new AtomicReference<>();
    private volatile Program first;
    private volatile @Nullable Program second;
    private volatile boolean wasSingular;

    public Generator(Object function, boolean vector, List<Class<?>> ruleHolders, long tapeLimit) {
        this.function = function;
        this.vector = vector;
        this.ruleHolders = ruleHolders;
        this.evaluator = new Evaluator(tapeLimit);
        this.first = find(false);
    }

    public Program program(boolean secondOrder) {
        Program known = secondOrder ? second : first;
        return known != null && known.serves(function, secondOrder) ? known : replace(secondOrder);
    }

    private synchronized Program replace(boolean secondOrder) {
        Program found = first.serves(function, secondOrder) ? first : find(secondOrder);
        if (secondOrder) {
            second = found;
        } else {
            first = found;
        }
        return found;
    }

    private Program find(boolean secondOrder) {
        List<Shared> shared = ruleHolders.isEmpty() ? SHARED.get(function.getClass()) : new ArrayList<>();
        for (Shared candidate : shared) {
            if (candidate.vector() == vector && candidate.program().serves(function, secondOrder)) {
                return candidate.program();
            }
        }
        Program program = withinStack(() -> new Program(function, vector, facts, ruleHolders, secondOrder));
        if (program.pinsNoLoaderBut(function.getClass())) {
            shared.add(new Shared(program, vector));
            if (shared.size() > MAX_SHARED_PROGRAMS) {
                shared.remove(0);
            }
        }
        return program;
    }

    private static <T> T withinStack(Supplier<T> generation) {
        try {
            return generation.get();
        } catch (StackOverflowError tooDeep) {
            throw new Refusal(
                            "this function",
                            "its branches, loops and calls nest too deeply to compile",
                            "run on a thread with a larger stack")
                    .exception(Location.NONE);
        }
    }

    /** Whether a tangent sweep is safe: it cannot tell a cached value from a constant, as a reverse sweep can. */
    public boolean hasTangent() {
        return !program(false).protocol().watchesCaches();
    }

    /**
     * Runs one evaluation. {@code seed} fills the shadow of x, and {@code isNumber} says whether the derivatives came
     * out free of NaN; if not, and if the function leaves no trace, careful code runs it again.
     */
    public double run(
            Program.Mode mode,
            double[] x,
            double[] shadow,
            Consumer<double[]> seed,
            Predicate<double[]> isNumber,
            Evaluator.@Nullable Visit visit) {
        return run(program(false), mode, () -> function, x, shadow, seed, isNumber, visit);
    }

    /** A Hessian-vector product, into an array that is neither x nor v. */
    public void product(double[] x, double[] v, double[] product) {
        Program program = program(true);
        if (program.splitsInput()) {
            // Writes to x also write to its tangent.
            Supplier<Object> seeded =
                    () -> new Lanes.Seeded(function, program.protocol().copies() ? v.clone() : v);
            run(
                    program,
                    Program.Mode.PRODUCT,
                    seeded,
                    x,
                    product,
                    shadow -> Arrays.fill(shadow, 0),
                    Generator::hasNoNaN,
                    null);
            return;
        }
        double[] spare = spareLanes.getAndSet(null);
        double[] lanes = spare != null && spare.length == (long) LANES * x.length
                ? spare
                : new double[Math.multiplyExact(LANES, x.length)];
        Consumer<double[]> seed = shadow -> {
            for (int i = 0; i < v.length; i++) {
                shadow[LANES * i] = 0;
                shadow[LANES * i + 1] = v[i];
                shadow[LANES * i + 2] = 0;
            }
        };
        Predicate<double[]> isNumber = shadow -> {
            Lanes.copy(shadow, 2, LANES, product, 0, 1, product.length);
            return hasNoNaN(product);
        };
        run(program, Program.Mode.PRODUCT, () -> function, x, lanes, seed, isNumber, null);
        spareLanes.set(lanes);
    }

    private double run(
            Program program,
            Program.Mode mode,
            Supplier<Object> receiver,
            double[] x,
            double[] shadow,
            Consumer<double[]> seed,
            Predicate<double[]> isNumber,
            Evaluator.@Nullable Visit visit) {
        boolean careful = !program.isFreeOfEffects() || mode == Program.Mode.REPORT || wasSingular;
        Variant variant = new Variant(mode, careful, program.isFreeOfEffects());
        while (true) {
            seed.accept(shadow);
            try {
                double value =
                        evaluator.run(code(program, variant), program.protocol(), receiver.get(), x, shadow, visit);
                boolean sound = isNumber.test(shadow);
                if (variant.careful() && !careful) {
                    // A function that needs the careful code at one point tends to need it at the next.
                    wasSingular = sound;
                }
                if (variant.careful() || sound) {
                    return value;
                }
                variant = new Variant(mode, true, variant.speculative());
            } catch (Assumptions.Broken wrongGuess) {
                // This is not remembered, since the two codes round differently, and runs must repeat exactly.
                variant = new Variant(mode, variant.careful(), false);
            }
        }
    }

    /** A gradient on threads and vectors. Whatever goes wrong there is left to the usual code, to mend or to report. */
    public double runInParallel(double[] x, double[] gradient) {
        Program program = program(false);
        Consumer<double[]> clear = shadow -> Arrays.fill(shadow, 0);
        if (program.isFreeOfEffects()) {
            Compiled code = code(program, Variant.PARALLEL);
            try {
                clear.accept(gradient);
                double value = runOnce(program, code, x, gradient);
                if (hasNoNaN(gradient)) {
                    return value;
                }
            } catch (Assumptions.Broken | RuntimeException thrownAgainInSequence) {
                // A vector's IndexOutOfBoundsException, for one, is not what the function itself would throw.
            }
        }
        return run(Program.Mode.GRADIENT, x, gradient, clear, Generator::hasNoNaN, null);
    }

    /** Runs code whose shadow of x is already seeded. */
    double runOnce(Program program, Compiled code, double[] x, double[] shadow) {
        return evaluator.run(code, program.protocol(), function, x, shadow, null);
    }

    static Compiled code(Program program, Program.Mode mode, boolean careful) {
        return code(program, new Variant(mode, careful, false));
    }

    /** Evaluates one gradient with {@link Program#instrumented} code, and adds it to {@code gradient}. */
    public double runInstrumented(
            UnaryOperator<Function> before, UnaryOperator<Function> after, double[] x, double[] gradient) {
        Program program = program(false);
        Compiled code = withinStack(() -> program.instrumented(before, after));
        return evaluator.run(code, program.protocol(), function, x, gradient, null);
    }

    private static Compiled code(Program program, Variant variant) {
        return withinStack(() -> program.code(variant));
    }

    /** A sum is NaN if a term is, and adding is quicker than a test of each term. */
    public static boolean hasNoNaN(double[] values) {
        double a = 0;
        double b = 0;
        int i = 0;
        for (; i < values.length - 7; i += 8) {
            a += (values[i] + values[i + 1]) + (values[i + 2] + values[i + 3]);
            b += (values[i + 4] + values[i + 5]) + (values[i + 6] + values[i + 7]);
        }
        for (i = Double.isNaN(a + b) ? 0 : i; i < values.length; i++) {
            if (Double.isNaN(values[i])) {
                return false;
            }
        }
        return true;
    }
}
