package org.adjoint4j.bytecode.fuzz;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.adjoint4j.ScalarFunction;

/** A compiled program, and what it should do at a few points. */
record Subject(Program program, Class<?> plainClass, Class<?> dualClass) {
    /**
     * One plain call. It either gave {@code truth}'s value or threw {@code thrown}, and left {@code state} in the static
     * fields.
     */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    record Trial(int number, double[] x, double[] v, Dual truth, Class<?> thrown, String state) {
        /** Past these sizes the terms of a derivative may overflow in one order and not in another. */
        boolean hasDerivatives() {
            return truth != null
                    && Double.isFinite(truth.primal())
                    && truth.gradientTerms < 1e50
                    && truth.productTerms < 1e100;
        }
    }

    /** Some programs index past an array at the longer point, and must work again after it. */
    private static final int[] LENGTHS = {4, 4, Dual.MOST_INPUTS, 4};

    ScalarFunction function() {
        return (ScalarFunction) invoke(plainClass, "function");
    }

    /** Runs the truth and the plain program. Returns no trials if that takes too long. */
    List<Trial> trials() {
        SplittableRandom random = new SplittableRandom(~program.seed());
        ScalarFunction plain = function();
        List<Trial> trials = new ArrayList<>();
        try {
            for (int number = 0; number < LENGTHS.length; number++) {
                double[] x = random.doubles(LENGTHS[number], -1.5, 1.5).toArray();
                trials.add(
                        trial(plain, number, x, random.doubles(x.length, -1, 1).toArray()));
            }
        } catch (Dual.OutOfFuel e) {
            return List.of();
        }
        return trials;
    }

    Dual truth(int trial, double[] x, double[] v) {
        invoke(dualClass, "prepare", trial);
        return Dual.evaluate((Dual.Function) invoke(dualClass, "function"), x, v);
    }

    void prepare(int trial) {
        invoke(plainClass, "prepare", trial);
    }

    /** Returns the numbers and texts in the plain program's static fields. */
    String state() {
        Map<String, String> state = new TreeMap<>();
        for (Field field : plainClass.getDeclaredFields()) {
            Class<?> type = field.getType();
            if (Modifier.isStatic(field.getModifiers())
                    && (type.isPrimitive() || type.isArray() || type == String.class)) {
                try {
                    field.setAccessible(true);
                    state.put(field.getName(), Arrays.deepToString(new Object[] {field.get(null)}));
                } catch (IllegalAccessException e) {
                    throw new LinkageError(field.toString(), e);
                }
            }
        }
        return state.toString();
    }

    private Trial trial(ScalarFunction plain, int number, double[] x, double[] v) {
        Dual truth = null;
        Object expected;
        try {
            truth = truth(number, x, v);
            expected = truth.primal();
        } catch (RuntimeException e) {
            expected = e.getClass().getSimpleName();
        }
        prepare(number);
        Class<?> thrown = null;
        Object actual;
        try {
            actual = plain.value(x.clone());
        } catch (RuntimeException e) {
            thrown = e.getClass();
            actual = thrown.getSimpleName();
        }
        if (!actual.equals(expected)) {
            throw new IllegalStateException("the fuzzer is at fault: seed " + program.seed() + " gives " + actual
                    + " over doubles and " + expected + " over duals\n" + Dialect.PLAIN.print(program, "p"));
        }
        return new Trial(number, x, v, truth, thrown, state());
    }

    /** Calls the static method of that name, if there is one. */
    private static Object invoke(Class<?> type, String name, Object... arguments) {
        try {
            for (Method method : type.getMethods()) {
                if (method.getName().equals(name)) {
                    return method.invoke(null, arguments);
                }
            }
            return null;
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(name, e);
        }
    }
}
