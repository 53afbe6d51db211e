package org.adjoint4j.bytecode.internal.generate;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.adjoint4j.bytecode.internal.analyse.Facts;
import org.adjoint4j.bytecode.internal.ir.Location;
import org.adjoint4j.bytecode.internal.ir.Refusal;
import org.adjoint4j.bytecode.internal.pass.Switches;
import org.adjoint4j.bytecode.internal.runtime.Assumptions;
import org.adjoint4j.bytecode.internal.runtime.Compiled;
import org.adjoint4j.bytecode.internal.runtime.Evaluator;
import org.jspecify.annotations.Nullable;

/** Finds or generates the program that fits a function and its heap right now, and runs it. */
public final class Generator {
    /** A class of function meets few shapes of heap. Each program holds generated classes, so the oldest gives way. */
    private static final int MAX_SHARED_PROGRAMS = 8;
    /** Programs live in the class of their function, and so no longer than it. */
    private static final ClassValue<List<Shared>> SHARED = new ClassValue<>() {
        @Override
        protected List<Shared> computeValue(Class<?> type) {
            return new CopyOnWriteArrayList<>();
        }
    };

    private record Shared(Program program, boolean vector, List<Class<?>> ruleHolders) {}

    private final Object function;
    private final boolean vector;
    private final List<Class<?>> ruleHolders;
    private final Evaluator evaluator;
    private final Switches switches;
    private final Facts facts = new Facts();
    private volatile Program first;
    private volatile @Nullable Program second;
    private volatile boolean wasSingular;

    public Generator(Object function, boolean vector, List<Class<?>> ruleHolders, long tapeLimit) {
        this(function, vector, ruleHolders, tapeLimit, Switches.ofSystem(), null);
    }

    /** {@code known} is a program that has served this function, if there is one. */
    Generator(
            Object function,
            boolean vector,
            List<Class<?>> ruleHolders,
            long tapeLimit,
            Switches switches,
            @Nullable Program known) {
        this.function = function;
        this.vector = vector;
        this.ruleHolders = ruleHolders;
        this.switches = switches;
        this.evaluator = new Evaluator(tapeLimit);
        this.first = known != null ? known : find(false);
    }

    /** Another generator for the function, which starts from this one's program. */
    public Generator withTapeLimit(long bytes) {
        return new Generator(function, vector, ruleHolders, bytes, switches, first);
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
        List<Shared> shared = switches.areUsual() ? SHARED.get(function.getClass()) : new ArrayList<>();
        for (Shared candidate : shared) {
            if (candidate.vector() == vector
                    && candidate.ruleHolders().equals(ruleHolders)
                    && candidate.program().serves(function, secondOrder)) {
                return candidate.program();
            }
        }
        Program program = withinStack(() -> new Program(function, vector, facts, ruleHolders, secondOrder, switches));
        if (program.pinsNoLoaderBut(function.getClass()) && ruleHolders.stream().allMatch(this::outlivesFunction)) {
            shared.add(new Shared(program, vector, ruleHolders));
            if (shared.size() > MAX_SHARED_PROGRAMS) {
                shared.remove(0);
            }
        }
        return program;
    }

    private boolean outlivesFunction(Class<?> type) {
        ClassLoader loader = function.getClass().getClassLoader();
        while (loader != null && loader != type.getClassLoader()) {
            loader = loader.getParent();
        }
        return loader == type.getClassLoader();
    }

    private static <T> T withinStack(Supplier<T> generation) {
        try {
            return generation.get();
        } catch (StackOverflowError tooDeep) {
            String why = "its branches, loops and calls nest too deeply to compile";
            throw new Refusal("this function", why, "run on a thread with a larger stack").exception(Location.NONE);
        }
    }

    /** Whether a tangent sweep is safe: it cannot tell a cached value from a constant, as a reverse sweep can. */
    public boolean hasTangent() {
        return !program(false).protocol().watchesCaches();
    }

    /** Returns the value. If the function leaves no trace, quick code runs first, and a safer variant only if that fails. */
    public double run(Mode mode, double[] x) {
        Program program = program(mode.isSecondOrder());
        Variant variant = mode.variant(!program.isFreeOfEffects() || wasSingular, program.isFreeOfEffects());
        boolean wasCareful = variant.careful();
        while (true) {
            try {
                double[] shadow = mode.seed(program, x);
                double value = evaluate(program, mode, variant, x, shadow);
                boolean sound = mode.finish(shadow);
                if (variant.careful() && !wasCareful) {
                    // A function that needs the careful code at one point tends to need it at the next.
                    wasSingular = sound;
                }
                if (variant.careful() || sound) {
                    return value;
                }
                variant = mode.variant(true, variant.speculative());
            } catch (Assumptions.Broken wrongGuess) {
                if (!variant.speculative()) {
                    throw wrongGuess;
                }
                // This is not remembered, since the two codes round differently, and runs must repeat exactly.
                variant = mode.variant(variant.careful(), false);
            }
        }
    }

    private double evaluate(Program program, Mode mode, Variant variant, double[] x, double[] shadow) {
        Compiled code = withinStack(() -> mode.code(program, variant));
        return evaluator.run(code, program.protocol(), mode.receiver(program, function), x, shadow, mode);
    }

    /** A gradient on threads and vectors. Whatever goes wrong there is left to the usual code, to mend or to report. */
    public double runInParallel(double[] x, double[] gradient) {
        Program program = program(false);
        if (program.isFreeOfEffects()) {
            Mode mode = new ParallelGradient(gradient);
            Compiled code = withinStack(() -> mode.code(program, mode.variant(false, true)));
            try {
                double value = evaluator.run(code, program.protocol(), function, x, mode.seed(program, x), mode);
                if (mode.finish(gradient)) {
                    return value;
                }
            } catch (Assumptions.Broken | RuntimeException thrownAgainInSequence) {
                // A vector's IndexOutOfBoundsException, for one, is not what the function itself would throw.
            }
        }
        return run(new Gradient(gradient, null), x);
    }

    public String parallelPlan() {
        return withinStack(() -> ParallelGradient.plan(program(false)));
    }
}
