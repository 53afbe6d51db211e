package org.adjoint4j.examples;

/**
 * A film over the square [-1, 1]², on a wire whose heights are those of Scherk's minimal surface. The variables are the
 * heights at the inner nodes of a square grid, row by row.
 */
final class SoapFilm {
    private final int cells;

    /** The heights of the wire along the first row and the last. Along the columns they are the opposite. */
    private final double[] wire;

    SoapFilm(int cells) {
        this.cells = cells;
        wire = new double[cells + 1];
        for (int k = 0; k <= cells; k++) {
            wire[k] = scherk(0, k);
        }
    }

    int cells() {
        return cells;
    }

    int variables() {
        return (cells - 1) * (cells - 1);
    }

    /** Nothing here says that the area is a sum of small elements: the library finds that. */
    double area(double[] u) {
        double sum = 0;
        for (int i = 0; i < cells; i++) {
            for (int j = 0; j < cells; j++) {
                double below = height(u, i + 1, j);
                double beside = height(u, i, j + 1);
                sum += triangle(height(u, i, j), below, beside) + triangle(height(u, i + 1, j + 1), below, beside);
            }
        }
        return sum;
    }

    private double triangle(double corner, double one, double other) {
        double h = 2.0 / cells;
        return 0.5 * h * Math.sqrt(h * h + Math.pow(one - corner, 2) + Math.pow(other - corner, 2));
    }

    double height(double[] u, int i, int j) {
        if (i == 0 || i == cells) {
            return wire[j];
        }
        return j == 0 || j == cells ? -wire[i] : u[(i - 1) * (cells - 1) + j - 1];
    }

    /** Returns the largest distance from the exact surface. */
    double error(double[] u) {
        double largest = 0;
        for (int i = 1; i < cells; i++) {
            for (int j = 1; j < cells; j++) {
                largest = Math.max(largest, Math.abs(height(u, i, j) - scherk(i, j)));
            }
        }
        return largest;
    }

    private double scherk(int i, int j) {
        return Math.log(Math.cos(2.0 * j / cells - 1) / Math.cos(2.0 * i / cells - 1));
    }
}
