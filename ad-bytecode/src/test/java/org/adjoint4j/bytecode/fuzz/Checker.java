package org.adjoint4j.bytecode.fuzz;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.adjoint4j.NotDifferentiableException;
import org.adjoint4j.Objective;
import org.adjoint4j.ScalarFunction;
import org.adjoint4j.TapeReport;
import org.adjoint4j.bytecode.fuzz.Subject.Trial;

/** Holds one objective, at one point after another, against a program's plain calls and its truth. */
final class Checker {
    /** What is tested. */
    interface Engine {
        Objective differentiate(ScalarFunction f);

        /** Returns null if the engine makes no reports. */
        default TapeReport report(Objective objective, double[] x) {
            return null;
        }
    }

    private static final double DOUBLE_TOLERANCE = 1e-11;
    private static final double FLOAT_TOLERANCE = 1e-5;

    private final Subject subject;
    private final List<Trial> trials;
    private final List<Failure> failures = new ArrayList<>();

    private Checker(Subject subject, List<Trial> trials) {
        this.subject = subject;
        this.trials = trials;
    }

    /** Returns the first failure of each of the objective's methods, so that a fault in one hides none in another. */
    static List<Failure> check(Engine engine, Subject subject, List<Trial> trials) {
        Objective objective;
        try {
            objective = engine.differentiate(subject.function());
        } catch (RuntimeException | Error e) {
            return List.of(Failure.thrownBy("generation", e));
        }
        Checker checker = new Checker(subject, trials);
        checker.checkEveryMethod(engine, objective);
        return checker.failures;
    }

    private void checkEveryMethod(Engine engine, Objective objective) {
        check("value", call -> call.expectValue(objective.value(call.x)));
        boolean gradientIsRight = check("gradient", call -> {
            double[] gradient = call.garbage();
            call.expectValue(objective.valueAndGradient(call.x, gradient));
            call.expectDerivative(gradient, truth -> truth.gradient, truth -> truth.gradientTerms);
        });
        if (!gradientIsRight) {
            return; // the rest would show the same fault again
        }
        check("product", call -> {
            double[] product = call.garbage();
            double[] v = call.trial.v().clone();
            objective.hessianVectorProduct(call.x, v, product);
            call.expect(Arrays.equals(v, call.trial.v()), "changes v", Arrays.toString(v));
            call.expectDerivative(product, truth -> truth.product, truth -> truth.productTerms + truth.gradientTerms);
        });
        check("report", call -> {
            TapeReport report = engine.report(objective, call.x);
            if (report == null) {
                objective.gradient(call.x);
            } else {
                call.expectSound(report);
            }
        });
    }

    private boolean check(String method, Consumer<Call> work) {
        for (Trial trial : trials) {
            Failure failure = new Call(method, trial).run(work);
            if (failure != null) {
                String point = "at x = " + Arrays.toString(trial.x()) + ", v = " + Arrays.toString(trial.v());
                failures.add(
                        new Failure(failure.kind(), "trial " + trial.number() + " " + point + "\n" + failure.detail()));
                return false;
            }
        }
        return true;
    }

    /** One call of one method. */
    private final class Call {
        private final String method;
        final Trial trial;
        final double[] x;
        private Failure failure;

        Call(String method, Trial trial) {
            this.method = method;
            this.trial = trial;
            this.x = trial.x().clone();
        }

        Failure run(Consumer<Call> work) {
            subject.prepare(trial.number());
            try {
                work.accept(this);
                expect(trial.thrown() == null, "loses an exception", "expected " + trial.thrown());
            } catch (RuntimeException | Error e) {
                if (e.getClass() != trial.thrown() || e instanceof NotDifferentiableException) {
                    return Failure.thrownBy(method, e);
                }
            }
            expect(Arrays.equals(x, trial.x()), "changes x", Arrays.toString(x));
            String state = subject.state();
            expect(state.equals(trial.state()), "leaves other side effects", compare(trial.state(), state));
            return failure;
        }

        double[] garbage() {
            double[] output = new double[x.length];
            Arrays.fill(output, 777);
            return output;
        }

        void expect(boolean holds, String otherwise, String detail) {
            if (!holds && failure == null) {
                failure = new Failure(method + " " + otherwise, detail);
            }
        }

        void expectValue(double value) {
            if (trial.thrown() == null) {
                double expected = trial.truth().primal();
                expect(Double.compare(value, expected) == 0, "returns another value", compare(expected, value));
            }
        }

        void expectDerivative(double[] actual, Function<Dual, double[]> derivative, Function<Dual, Double> terms) {
            if (!trial.hasDerivatives()) {
                return;
            }
            Dual truth = trial.truth();
            double[] expected = Arrays.copyOf(derivative.apply(truth), x.length);
            double tolerance = (truth.throughFloat ? FLOAT_TOLERANCE : DOUBLE_TOLERANCE) * (1 + terms.apply(truth));
            boolean close = true;
            for (int i = 0; i < x.length; i++) {
                close &= Math.abs(actual[i] - expected[i]) <= tolerance;
            }
            expect(close, "is wrong", compare(Arrays.toString(expected), Arrays.toString(actual)));
        }

        void expectSound(TapeReport report) {
            long total = 0;
            long previous = Long.MAX_VALUE;
            boolean sound = report.shadowBytes() >= 0;
            for (TapeReport.Site site : report.sites()) {
                sound &= site.bytes() >= 0
                        && site.bytes() <= previous
                        && !site.reason().isBlank();
                previous = site.bytes();
                total += site.bytes();
            }
            expect(sound && total == report.peakBytes(), "does not add up", report.toString());
        }

        private String compare(Object expected, Object actual) {
            return "expected " + expected + "\n but was " + actual;
        }
    }
}
