import java.util.*;
import java.util.function.*;
import org.adjoint4j.*;

/** Nothing here is an error at build time. */
public class Good {
    static final double[] TABLE = ran(new double[] {1, 2});
    static final Shape DEFAULT = ran(new Square());

    static <T> T ran(T value) {
        System.setProperty("good.ran", "yes");
        return value;
    }

    Good() {
        ran(this);
    }

    static double viaText(double a) {
        return Double.parseDouble("" + a);
    }

    @Differentiable
    static double plain(double[] x) {
        double f = 0;
        for (int i = 0; i + 1 < x.length; i++) {
            f += 100 * Math.pow(x[i + 1] - x[i] * x[i], 2) + TABLE[i % 2];
        }
        return f;
    }

    @Differentiable
    private <T extends Number> double anyParameters(
            int n, String name, double[] w, double[] data, List<double[]> rows, T weight, Mode mode, long... counts) {
        double sum = viaText(data[0]) * w[0] + name.length() + weight.doubleValue() * counts[n];
        for (double[] row : rows) {
            sum += w[1] * viaText(row[0]);
        }
        return switch (mode) {
            case FAST -> sum;
            case EXACT -> Math.sqrt(sum);
        };
    }

    enum Mode {
        FAST,
        EXACT;

        Mode() {
            ran(this);
        }
    }

    @Differentiable(wrt = "w")
    static double named(double[] data, double[] w) {
        return viaText(data[0]) * w[0];
    }

    @Differentiable
    static double logged(double[] x) {
        System.out.println("at " + x[0] + Arrays.toString(x));
        return viaText(x[0]) > 0 ? x[0] : viaText(Ad.constant(x[1])) * x[0];
    }

    @Differentiable
    static double lambdas(double[] x) {
        DoubleUnaryOperator square = t -> t * t;
        return square.applyAsDouble(List.of(x[0], x[1]).get(1));
    }

    @Differentiable
    static double checkpointed(double[] x) {
        double[] state = x.clone();
        Checkpoint.loop(100, 5, state, (step, s) -> s[0] += Math.sin(s[1]));
        return state[0];
    }

    interface Shape {
        double area(double side);
    }

    static class Square implements Shape {
        public double area(double side) {
            return side * side;
        }
    }

    static class Opaque implements Shape {
        public double area(double side) {
            return viaText(side);
        }
    }

    static class Repaired extends Opaque {
        @Override
        public double area(double side) {
            return side;
        }
    }

    @Differentiable
    static double theRunChoosesTheClass(double[] x, Shape shape, Opaque overridden, DoubleUnaryOperator link) {
        return link.applyAsDouble(shape.area(x[0]) + DEFAULT.area(x[1]) + overridden.area(x[2]));
    }

    static native double external(double a);

    boolean useNative;

    @Differentiable
    double theRunChoosesTheBranch(double[] x, int[] kinds) {
        double sum = useNative ? external(x[0]) : Math.exp(x[0]);
        for (int i = 0; i < x.length; i++) {
            if (kinds[i] == 7) {
                sum += viaText(x[i]);
            }
        }
        return sum;
    }

    static native double ruled(double a);

    @Differentiable
    static double withARuleFromElsewhere(double[] x) {
        return ruled(x[0]);
    }

    @Differentiable
    static double scalars(double a, double data) {
        return a * viaText(data);
    }

    @Differentiable
    static double nothingVaries(String text) {
        return Double.parseDouble(text);
    }

    abstract static class Base {
        @Differentiable
        abstract double declared(double[] x);

        @Differentiable
        double template(double[] x) {
            return 2 * declared(x);
        }
    }

    record Pair(double a, double b) {
        @Differentiable
        Pair scaled(double[] x) {
            return new Pair(a * x[0], b * x[1]);
        }
    }
}

class Elsewhere {
    @Derivative(of = "ruled", in = Good.class)
    static double slope(double a) {
        return 1;
    }
}
