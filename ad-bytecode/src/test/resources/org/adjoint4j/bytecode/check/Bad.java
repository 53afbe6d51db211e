package a.b;

import java.math.BigDecimal;
import java.util.function.DoubleUnaryOperator;
import org.adjoint4j.*;

/** Each line that ends in the comment "refused" is named by an error. */
public class Bad {
    static native double external(double a);

    @Differentiable
    static double text(double[] x) {
        return Double.parseDouble("" + x[0]); // refused
    }

    @Differentiable
    static double inALoop(int n, double[] x, double[][] data) {
        double sum = 0;
        for (int i = 0; i < n; i++) {
            sum += data[i][0] * external(x[i]); // refused
            if (i % 2 == 0) {
                sum += new BigDecimal(x[i]).doubleValue(); // refused
            }
        }
        return sum;
    }

    @Differentiable
    private double inACallee(double[] x) {
        return 2 * middle(x[0]);
    }

    double middle(double a) {
        return Helper.bits(a + 1);
    }

    @Differentiable
    static double onABranchOfTheVariable(double[] x, double threshold) {
        if (x[1] > threshold) {
            return external(x[0]); // refused
        }
        return x[0];
    }

    @Differentiable
    static double behindGuards(double[] x, double[] data) {
        if (data == null) {
            throw new IllegalArgumentException();
        }
        if (data.length == 0) {
            return 0;
        }
        return external(x[0]); // refused
    }

    @Differentiable
    static double onBothSides(double[] x, boolean flag) {
        return flag
                ? external(x[0]) // refused
                : external(x[1]); // refused
    }

    @Differentiable
    static double inALambda(double[] x) {
        DoubleUnaryOperator inner = a -> external(a); // refused
        return inner.applyAsDouble(x[0]);
    }

    @Differentiable
    static double inRecursion(double[] x, int depth) {
        double here = external(x[depth]); // refused
        return depth == 0 ? here : here + inRecursion(x, depth - 1);
    }

    @Differentiable(wrt = {"w", "scale"})
    static double named(double[] data, double[] w, float scale) {
        return external(data[0])
                + external(w[0]) // refused
                + external(scale); // refused
    }

    @Differentiable
    static double[] vector(double[] x) {
        return new double[] {x[0], external(x[1])}; // refused
    }

    @Differentiable
    static void intoAnArgument(double[] x, double[] out) {
        out[1] = external(x[0]); // refused
    }

    @Differentiable
    static Double boxed(double[][] matrix) {
        return external(matrix[1][1]); // refused
    }

    record Energy(String unit, double amount) {}

    @Differentiable
    static Energy inARecord(double a) {
        return new Energy("J", external(a)); // refused
    }

    static class Model {
        double predict(double a) {
            return external(a); // refused
        }
    }

    Model model;

    @Differentiable
    double throughAField(double[] x) {
        return model.predict(x[0]);
    }

    interface WithDefault {
        @Differentiable
        default double value(double[] x) {
            return external(x[0]); // refused
        }
    }

    static ScalarFunction anonymous() {
        return new ScalarFunction() {
            @Override
            @Differentiable
            public double value(double[] x) {
                return external(x[0]); // refused
            }
        };
    }
}

class Helper {
    static double bits(double a) {
        return Double.longBitsToDouble(Double.doubleToLongBits(a)); // refused
    }
}
