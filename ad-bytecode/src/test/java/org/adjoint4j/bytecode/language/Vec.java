package org.adjoint4j.bytecode.language;

/** An immutable vector in the plane. */
record Vec(double x, double y) {
    static final Vec ZERO = new Vec(0, 0);

    static Vec[] pairs(double[] coordinates) {
        Vec[] points = new Vec[coordinates.length / 2];
        for (int i = 0; i < points.length; i++) {
            points[i] = new Vec(coordinates[2 * i], coordinates[2 * i + 1]);
        }
        return points;
    }

    Vec plus(Vec other) {
        return new Vec(x + other.x, y + other.y);
    }

    Vec minus(Vec other) {
        return plus(other.times(-1));
    }

    Vec times(double factor) {
        return new Vec(factor * x, factor * y);
    }

    double dot(Vec other) {
        return x * other.x + y * other.y;
    }

    double length() {
        return Math.sqrt(dot(this));
    }
}
