package org.adjoint4j.bytecode.language;

import static org.adjoint4j.bytecode.Differences.check;

import java.awt.geom.AffineTransform;
import java.awt.geom.Point2D;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.adjoint4j.ScalarFunction;
import org.junit.jupiter.api.Test;

/** Records, mutable objects, fields and linked structures. */
@SuppressWarnings({"NonCanonicalType", "EnumOrdinal"}) // people write these too
class ObjectsTest {
    static class Cell implements Cloneable {
        double value;
        double[] history = new double[2];

        Cell(double value) {
            this.value = value;
        }

        @Override
        public Cell clone() {
            try {
                return (Cell) super.clone();
            } catch (CloneNotSupportedException e) {
                throw new AssertionError(e);
            }
        }
    }

    record Complex(double re, double im) {
        Complex {
            if (Double.isNaN(re + im)) {
                throw new IllegalArgumentException("not a number: " + re + ", " + im);
            }
        }

        Complex times(Complex o) {
            return new Complex(re * o.re - im * o.im, re * o.im + im * o.re);
        }

        Complex plus(Complex o) {
            return new Complex(re + o.re, im + o.im);
        }
    }

    private static double scale;
    private static Vec origin;

    @Test
    void records() {
        check(x -> {
            Complex c = new Complex(x[0] / 4, x[1] / 4);
            Complex z = c;
            for (int i = 0; i < 6 && !z.equals(new Complex(0, 0)); i++) {
                z = z.times(z).plus(c);
            }
            return Math.hypot(z.re(), z.im());
        });
    }

    @Test
    void aliases() {
        check(x -> {
            Cell a = new Cell(x[0]);
            Cell b = x[1] < 0 ? a : new Cell(x[1]);
            Cell[] cells = {a, b, new Cell(x[2])};
            for (Cell cell : cells) {
                cell.value *= cells[2].value + b.value;
            }
            return a.value * cells[2].value;
        });
    }

    @Test
    void clones() {
        check(x -> {
            Cell a = new Cell(x[0]) {};
            a.history[0] = x[1];
            Cell b = a.clone();
            b.value *= x[2];
            b.history[0] *= b.value;
            return a.value * a.history[0] + new Cell(x[3]).clone().value;
        });
    }

    @Test
    void staticFields() {
        check(x -> {
            scale = x[0] * x[1];
            origin = new Vec(x[2], scale);
            scale += origin.length();
            return scale * origin.y();
        });
    }

    static final class Oscillator implements ScalarFunction {
        private double stiffness;
        private double damping;
        private double[] state;

        void setParameters(double[] p) {
            stiffness = Math.exp(p[0]);
            damping = p[1] * p[1];
            state = new double[] {p[2], p[3]};
        }

        void step(double dt) {
            state[1] -= dt * (stiffness * state[0] + damping * state[1]);
            state[0] += dt * state[1];
        }

        @Override
        public double value(double[] p) {
            setParameters(p);
            for (int i = 0; i < 30; i++) {
                step(0.05);
            }
            return state[0];
        }
    }

    @Test
    void instanceFields() {
        check(new Oscillator());
    }

    static final class Link<T> {
        final T item;
        Link<T> next;

        Link(T item, Link<T> next) {
            this.item = item;
            this.next = next;
        }

        Link<T> reversed() {
            Link<T> previous = null;
            for (Link<T> at = this; at != null; ) {
                Link<T> following = at.next;
                at.next = previous;
                previous = at;
                at = following;
            }
            return previous;
        }
    }

    @Test
    void linkedLists() {
        check(x -> {
            Link<Double> head = null;
            for (double v : x) {
                head = new Link<>(v * v, head);
            }
            double sum = 0;
            for (Link<Double> at = head.reversed(); at != null; at = at.next) {
                sum = Math.sqrt(sum + at.item);
            }
            return sum;
        });
    }

    static final class Node {
        final double key;
        Node left;
        Node right;

        Node(double key) {
            this.key = key;
        }

        static Node insert(Node node, double key) {
            if (node == null) {
                return new Node(key);
            }
            if (key < node.key) {
                node.left = insert(node.left, key);
            } else {
                node.right = insert(node.right, key);
            }
            return node;
        }

        double fold() {
            return key * Math.cos(left == null ? 0 : left.fold()) + (right == null ? 0 : right.fold() / 2);
        }
    }

    @Test
    void trees() {
        check(x -> {
            Node root = null;
            for (double v : x) {
                root = Node.insert(root, v);
            }
            return root.fold();
        });
    }

    static class Spring {
        private final double stiffness;

        Spring(double stiffness) {
            this.stiffness = stiffness;
        }

        class Stretched {
            final double by;

            Stretched(double by) {
                this.by = by;
            }

            double energy() {
                return stiffness * by * by / 2;
            }
        }
    }

    @Test
    void innerAndLocalClasses() {
        check(x -> {
            double offset = x[2] * x[3];
            class Shifted extends Spring {
                final double rest = offset + 1;

                Shifted() {
                    super(offset * x[0]);
                }
            }
            Shifted spring = new Shifted();
            Spring.Stretched anonymous = spring.new Stretched(x[1]) {
                @Override
                double energy() {
                    return super.energy() * spring.rest;
                }
            };
            return anonymous.energy();
        });
    }

    enum Activation {
        TANH {
            @Override
            double at(double z) {
                return Math.tanh(z);
            }
        },
        SOFTPLUS {
            @Override
            double at(double z) {
                return Math.log1p(Math.exp(z));
            }
        },
        LEAKY(0.1);

        private final double slope;

        Activation() {
            this(0);
        }

        Activation(double slope) {
            this.slope = slope;
        }

        double at(double z) {
            return z > 0 ? z : slope * z;
        }
    }

    @Test
    void enumsWithBodies() {
        check(x -> {
            double product = Activation.valueOf("TANH").at(x[4]);
            for (Activation activation : Activation.values()) {
                product *= activation.at(x[activation.ordinal()] * x[5]);
            }
            for (Activation activation : java.util.EnumSet.of(Activation.SOFTPLUS)) {
                product += activation.at(product);
            }
            return product + Enum.valueOf(Activation.class, "SOFTPLUS").at(x[0]);
        });
    }

    interface Ring<T extends Ring<T>> {
        T add(T other);

        T multiply(T other);

        static <T extends Ring<T>> T horner(List<T> coefficients, T at) {
            T sum = coefficients.get(0);
            for (T coefficient : coefficients.subList(1, coefficients.size())) {
                sum = sum.multiply(at).add(coefficient);
            }
            return sum;
        }
    }

    record Dual(double value, double slope) implements Ring<Dual> {
        @Override
        public Dual add(Dual o) {
            return new Dual(value + o.value, slope + o.slope);
        }

        @Override
        public Dual multiply(Dual o) {
            return new Dual(value * o.value, value * o.slope + slope * o.value);
        }
    }

    @Test
    void generics() {
        check(x -> Ring.horner(List.of(new Dual(x[0], 0), new Dual(x[1], 0), new Dual(x[2], 0)), new Dual(x[3], 1))
                .slope());
    }

    static final class Builder {
        private double mean;
        private double deviation = 1;

        Builder mean(double value) {
            mean = value;
            return this;
        }

        Builder deviation(double value) {
            deviation = value;
            return this;
        }

        DoubleUnaryOperator logDensity() {
            return v -> -Math.pow((v - mean) / deviation, 2) / 2 - Math.log(deviation);
        }
    }

    @Test
    void builders() {
        check(x -> new Builder().mean(x[0]).deviation(x[2]).logDensity().applyAsDouble(x[1]));
    }

    @Test
    void objectsMadeBeforeTheCall() {
        List<Cell> cells = List.of(new Cell(0), new Cell(0), new Cell(0));
        Map<String, Cell> named = Map.of("first", cells.get(0), "fixed", new Cell(3));
        check(x -> {
            for (int i = 0; i < cells.size(); i++) {
                cells.get(i).value = x[i];
                cells.get(i).history[1] = x[i + 3];
            }
            named.get("first").value *= named.get("fixed").value * named.get("first").history[1];
            return cells.get(0).value * cells.get(2).value;
        });
    }

    @Test
    void threadLocalScratch() {
        ThreadLocal<double[]> buffer = ThreadLocal.withInitial(() -> new double[2]);
        ThreadLocal<Builder> builder = ThreadLocal.withInitial(Builder::new);
        ThreadLocal<Cell> cell = ThreadLocal.withInitial(() -> new Cell(0));
        check(x -> {
            buffer.get()[1] = x[0] * x[1];
            cell.get().value = x[3];
            return builder.get().mean(buffer.get()[1]).logDensity().applyAsDouble(x[2])
                    * cell.get().clone().value;
        });
    }

    static final class Workspace {
        private double[] buffer;

        double[] of(int length) {
            if (buffer == null || buffer.length < length) {
                buffer = new double[length];
            }
            return buffer;
        }
    }

    @Test
    void scratchThatIsMadeOnFirstUse() {
        Workspace workspace = new Workspace();
        double[] data = {1, 2, 3};
        check(x -> {
            double[] scratch = workspace.of(3);
            Arrays.setAll(scratch, i -> x[i] * x[i + 1]);
            double sum = 0;
            for (double[] row : List.of(scratch, data, new double[] {4, 5, 6})) {
                sum += row[1] * Math.sin(row[2] * x[0]);
            }
            return sum;
        });
    }

    @Test
    void geometryOfTheJdks() {
        check(x -> {
            Point2D point = AffineTransform.getRotateInstance(x[0]).transform(new Point2D.Double(x[1], x[2]), null);
            return point.distance(x[3], x[4]);
        });
    }
}
