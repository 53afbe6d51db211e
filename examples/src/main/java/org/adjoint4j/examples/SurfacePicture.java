package org.adjoint4j.examples;

import java.util.Locale;

/** Draws a film as SVG, in tiles from the back to the front, coloured by their height. */
final class SurfacePicture {
    private static final int MOST_TILES = 32;
    private static final double TURN = 0.55;

    private SurfacePicture() {}

    static String toSvg(SoapFilm film, double[] u) {
        int stride = Math.max(1, film.cells() / MOST_TILES);
        StringBuilder svg = new StringBuilder("""
                <svg xmlns="http://www.w3.org/2000/svg" viewBox="-360 -270 720 540" width="720" height="540">
                <title>A minimal surface</title>
                <rect x="-360" y="-270" width="720" height="540" fill="white"/>
                <g stroke="#223" stroke-width="0.4" stroke-linejoin="round">
                """);
        for (int i = 0; i < film.cells(); i += stride) {
            for (int j = 0; j < film.cells(); j += stride) {
                double height = film.height(u, i, j) + film.height(u, i + stride, j + stride);
                svg.append(String.format(
                        Locale.ROOT,
                        "<polygon points=\"%s %s %s %s\" fill=\"hsl(%.0f,65%%,%.0f%%)\"/>%n",
                        project(film, u, i, j),
                        project(film, u, i + stride, j),
                        project(film, u, i + stride, j + stride),
                        project(film, u, i, j + stride),
                        190 - 30 * height,
                        62 + 18 * height));
            }
        }
        return svg.append("</g>\n</svg>\n").toString();
    }

    private static String project(SoapFilm film, double[] u, int i, int j) {
        double x = 2.0 * i / film.cells() - 1;
        double y = 2.0 * j / film.cells() - 1;
        double across = x * Math.cos(TURN) - y * Math.sin(TURN);
        double towards = x * Math.sin(TURN) + y * Math.cos(TURN);
        return String.format(Locale.ROOT, "%.1f,%.1f", 230 * across, 130 * towards - 170 * film.height(u, i, j));
    }
}
