package org.adjoint4j.benchmarks.gradbench;

/** The model of bundle adjustment. A camera is a rotation, a centre, a focal length, a principal point, k₁ and k₂. */
final class Camera {
    static final int PARAMETERS = 11;

    private Camera() {}

    /** A place in an image. */
    record Pixel(double across, double up) {}

    /** Returns where the camera that starts at {@code cameras[c]} sees the point that starts at {@code points[p]}. */
    static Pixel project(double[] cameras, int c, double[] points, int p) {
        double r0 = cameras[c];
        double r1 = cameras[c + 1];
        double r2 = cameras[c + 2];
        double v0 = points[p] - cameras[c + 3];
        double v1 = points[p + 1] - cameras[c + 4];
        double v2 = points[p + 2] - cameras[c + 5];

        // Rodrigues' formula, v cos θ + (r × v) sin θ / θ + r (r·v)(1 − cos θ) / θ², which is v + r × v near θ = 0.
        double squaredAngle = r0 * r0 + r1 * r1 + r2 * r2;
        double ofV = 1;
        double ofCross = 1;
        double ofR = 0;
        if (squaredAngle != 0) {
            double angle = Math.sqrt(squaredAngle);
            ofV = Math.cos(angle);
            ofCross = Math.sin(angle) / angle;
            ofR = (r0 * v0 + r1 * v1 + r2 * v2) * (1 - ofV) / squaredAngle;
        }
        double depth = ofV * v2 + ofCross * (r0 * v1 - r1 * v0) + ofR * r2;
        double across = (ofV * v0 + ofCross * (r1 * v2 - r2 * v1) + ofR * r0) / depth;
        double up = (ofV * v1 + ofCross * (r2 * v0 - r0 * v2) + ofR * r1) / depth;

        double squaredRadius = across * across + up * up;
        double scale = cameras[c + 6] * (1 + (cameras[c + 9] + cameras[c + 10] * squaredRadius) * squaredRadius);
        return new Pixel(scale * across + cameras[c + 7], scale * up + cameras[c + 8]);
    }
}
