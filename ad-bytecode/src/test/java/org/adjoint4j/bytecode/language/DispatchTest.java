package org.adjoint4j.bytecode.language;

import static org.adjoint4j.bytecode.Differences.check;
import static org.adjoint4j.bytecode.Differences.point;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.adjoint4j.Objective;
import org.adjoint4j.ScalarFunction;
import org.adjoint4j.bytecode.Adjoint;
import org.junit.jupiter.api.Test;

/** Virtual calls, patterns and lambdas. */
class DispatchTest {
    sealed interface Shape permits Circle, Square, Group {
        double area();

        default double radius() {
            return Math.sqrt(area() / Math.PI);
        }
    }

    record Circle(double radius) implements Shape {
        @Override
        public double area() {
            return Math.PI * radius * radius;
        }
    }

    record Square(double side) implements Shape {
        @Override
        public double area() {
            return side * side;
        }
    }

    record Group(List<Shape> parts) implements Shape {
        @Override
        public double area() {
            double sum = 0;
            for (Shape part : parts) {
                sum += part.area();
            }
            return sum;
        }
    }

    abstract static class Loss {
        abstract double of(double residual);

        double total(double[] residuals) {
            double sum = 0;
            for (double residual : residuals) {
                sum += of(residual);
            }
            return sum;
        }
    }

    static class Squared extends Loss {
        @Override
        double of(double residual) {
            return residual * residual;
        }
    }

    static final class Huber extends Squared {
        @Override
        double of(double residual) {
            return Math.abs(residual) < 1 ? super.of(residual) : 2 * Math.abs(residual) - 1;
        }
    }

    enum Mode {
        SUM,
        PRODUCT
    }

    @Test
    void severalClassesAtOneSite() {
        check(x -> {
            double product = 1;
            for (Shape shape : new Shape[] {
                new Circle(x[0]),
                new Square(x[1]),
                new Group(List.of(new Square(x[2]), new Group(List.of(new Circle(x[3])))))
            }) {
                product *= shape.radius();
            }
            return product;
        });
    }

    @Test
    void patternsAndSwitches() {
        check(x -> {
            double total = 0;
            for (Object item : List.of(new Circle(x[0]), x[1], "half", Mode.PRODUCT, new double[] {x[2]}, Mode.SUM)) {
                if (item instanceof Shape shape && shape.area() > 0) {
                    total += shape.area();
                } else if (item instanceof Number number) {
                    total *= number.doubleValue();
                } else if (item instanceof double[] array) {
                    total -= array[0];
                } else if (item instanceof Mode mode) {
                    total = switch (mode) {
                        case SUM -> total + x[3];
                        case PRODUCT -> total * x[4];
                    };
                } else {
                    total = switch (item.toString()) {
                        case "half" -> total / 2;
                        default -> throw new IllegalArgumentException();
                    };
                }
            }
            return total;
        });
    }

    @Test
    void aClassThatIsFirstMetOnALaterCall() {
        List<Loss> losses = new ArrayList<>(List.of(new Squared()));
        ScalarFunction f =
                x -> losses.stream().mapToDouble(loss -> loss.total(x)).sum();
        Adjoint adjoint = Adjoint.of(f);
        check(f, adjoint, point());
        losses.add(new Huber());
        check(f, adjoint, point());
        losses.set(0, new Loss() {
            @Override
            double of(double residual) {
                return Math.cosh(residual);
            }
        });
        check(f, adjoint, point());
    }

    @Test
    void lambdasThatCaptureActiveValues() {
        check(x -> {
            double a = x[0] * x[1];
            DoubleUnaryOperator scale = t -> a * t;
            Function<Double, Function<Double, Double>> curried = u -> v -> u * Math.sin(v);
            BiFunction<Double, Double, Vec> make = Vec::new;
            DoubleSupplier length = make.apply(x[4], a)::length;
            return scale.andThen(Math::exp).compose(scale).applyAsDouble(x[3])
                    + curried.apply(x[2]).andThen(Math::abs).apply(a) * length.getAsDouble();
        });
    }

    private static final Map<String, DoubleBinaryOperator> OPERATORS =
            Map.of("+", Double::sum, "*", (a, b) -> a * b, "^", Math::pow, "h", Math::hypot);
    private static final DoubleUnaryOperator[] BASIS = {
        DoubleUnaryOperator.identity(), Math::sin, power(3), power(2).andThen(Math::cos)
    };

    private static DoubleUnaryOperator power(int exponent) {
        return t -> Math.pow(t, exponent);
    }

    @Test
    void lambdasMadeBeforeTheCall() {
        ToDoubleFunction<double[]> field = new Huber()::total;
        Function<Double, Double> boxed = ((Function<Double, Double>) Math::tanh).andThen(v -> v * v);
        check(x -> {
            double sum = field.applyAsDouble(x) + boxed.apply(x[0]);
            for (int i = 0; i < BASIS.length; i++) {
                sum += BASIS[i].applyAsDouble(x[i]);
            }
            for (String symbol : "+ * h".split(" ", -1)) {
                sum = OPERATORS.get(symbol).applyAsDouble(sum, x[4]);
            }
            return OPERATORS.get("^").applyAsDouble(sum, x[5]);
        });
    }

    /** Passive, and too large to be worth inlining. */
    private static DoubleUnaryOperator fitted(int degree) {
        double sum = 0;
        for (int i = 0; i < degree; i++) {
            for (int j = 0; j < i; j++) {
                for (int k = 0; k < j; k++) {
                    for (int l = 0; l < k; l++) {
                        sum += 0.1;
                    }
                }
            }
        }
        double factor = sum;
        return degree == 1 ? Math::sin : degree == 2 ? Math::cos : t -> factor * t;
    }

    @Test
    void lambdasThatPassiveCodeMakes() {
        check(x -> fitted(1).applyAsDouble(x[0])
                * fitted(2).applyAsDouble(x[1])
                * fitted(5).applyAsDouble(x[2])
                * fitted(1).applyAsDouble(0.5)
                * fitted(5).applyAsDouble(2));
    }

    private static double simpson(DoubleUnaryOperator f, double a, double b, int depth) {
        double middle = (a + b) / 2;
        return depth == 0
                ? (b - a) / 6 * (f.applyAsDouble(a) + 4 * f.applyAsDouble(middle) + f.applyAsDouble(b))
                : simpson(f, a, middle, depth - 1) + simpson(f, middle, b, depth - 1);
    }

    @Test
    void aDoubleIntegral() {
        check(x -> simpson(u -> simpson(v -> Math.exp(-x[0] * u * v), x[1], u, 2), 0, x[2], 2));
    }

    @Test
    void lambdasComposedInALoop() {
        check(x -> {
            DoubleUnaryOperator network = DoubleUnaryOperator.identity();
            List<DoubleSupplier> later = new ArrayList<>();
            for (double weight : x) {
                DoubleUnaryOperator before = network;
                network = network.andThen(t -> Math.sin(weight * t + 1));
                later.add(() -> before.applyAsDouble(weight));
            }
            return network.applyAsDouble(0.5) + later.get(3).getAsDouble();
        });
    }

    interface Visitor<R> {
        R variable(int index);

        R product(Expression left, Expression right);
    }

    interface Expression {
        <R> R accept(Visitor<R> visitor);
    }

    record Variable(int index) implements Expression {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.variable(index);
        }
    }

    record Product(Expression left, Expression right) implements Expression {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.product(left, right);
        }
    }

    @Test
    void aVisitor() {
        Expression tree = new Product(
                new Product(new Variable(0), new Variable(2)), new Product(new Variable(1), new Variable(0)));
        check(x -> tree.accept(new Visitor<Double>() {
            @Override
            public Double variable(int index) {
                return x[index];
            }

            @Override
            public Double product(Expression left, Expression right) {
                return left.accept(this) * right.accept(this);
            }
        }));
    }

    @Test
    void anotherFunctionOrObjective() {
        ScalarFunction inner = w -> Math.sin(w[0] * w[1]);
        Objective own = new Objective() {
            @Override
            public double value(double[] w) {
                return w[2] * w[2];
            }

            @Override
            public double valueAndGradient(double[] w, double[] gradient) {
                throw new UnsupportedOperationException();
            }
        };
        check(x -> inner.value(x) * own.value(x));
    }
}
