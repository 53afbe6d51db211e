package org.adjoint4j.optim;

import java.nio.file.Path;
import java.util.Objects;
import org.adjoint4j.Objective;
import org.adjoint4j.ScalarFunction;
import org.adjoint4j.optim.internal.run.SavedRun;
import org.adjoint4j.optim.internal.state.SavedFile;

/**
 * Finds a local minimum of a function.
 *
 * <pre>{@code
 * Result fit = Optim.minimize(w -> loss(w, features, labels), start);
 * Result boxed = Optim.minimizer().bounds(lower, upper).minimize(Demo::energy, start);
 * }</pre>
 */
public final class Optim {
    private static final Minimizer DEFAULTS = new Minimizer(new Settings());

    private Optim() {}

    /** Minimizes ordinary Java code through its generated adjoint, with the default settings. */
    public static Result minimize(ScalarFunction f, double[] start) {
        return DEFAULTS.minimize(f, start);
    }

    /** Minimizes a function that brings its own gradient, with the default settings. */
    public static Result minimize(Objective f, double[] start) {
        return DEFAULTS.minimize(f, start);
    }

    /** Returns a minimizer with the default settings. */
    public static Minimizer minimizer() {
        return DEFAULTS;
    }

    /**
     * Returns the best point in a file of {@link Minimizer#saveTo}, whatever its solver. The run may still be going on.
     *
     * @throws IllegalArgumentException if the file is missing, cut short, damaged or from a newer version
     * @throws java.io.UncheckedIOException if it cannot be read
     */
    public static double[] savedPoint(Path file) {
        return SavedFile.read(Objects.requireNonNull(file, "file"), any -> {}, saved -> SavedRun.point(saved, true));
    }
}
