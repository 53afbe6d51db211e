package org.adjoint4j.bytecode;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.adjoint4j.Derivative;
import org.adjoint4j.ElementGradients;
import org.adjoint4j.NotDifferentiableException;
import org.adjoint4j.ScalarFunction;
import org.adjoint4j.SparseHessian;
import org.adjoint4j.Structure;
import org.adjoint4j.StructuredObjective;
import org.adjoint4j.TapeOverflowException;
import org.adjoint4j.TapeReport;
import org.adjoint4j.bytecode.internal.generate.CountedGradient;
import org.adjoint4j.bytecode.internal.generate.GeneratedTracer;
import org.adjoint4j.bytecode.internal.generate.Generator;
import org.adjoint4j.bytecode.internal.generate.Gradient;
import org.adjoint4j.bytecode.internal.generate.HessianVectorProducts;
import org.adjoint4j.bytecode.internal.generate.Mode;
import org.adjoint4j.bytecode.internal.nan.NaNFinder;
import org.adjoint4j.bytecode.internal.print.SourcePrinter;
import org.adjoint4j.internal.Arguments;
import org.adjoint4j.internal.report.TapeOverflows;
import org.adjoint4j.internal.structure.TracedElements;
import org.jspecify.annotations.Nullable;

/**
 * The derivatives of a function, by code that is generated from its bytecode.
 *
 * <p>Each derivative is that of the path taken, exact to rounding, or the call throws {@link
 * NotDifferentiableException}. The value is bit for bit the function's own, its side effects happen once per
 * evaluation, what it captures is read at each call, and the caller's {@code x} is never changed. An adjoint serves
 * several threads at once if the function does.
 */
public final class Adjoint implements StructuredObjective {

    private final ScalarFunction function;

    private final boolean parallel;
    private final Generator generator;
    private final AtomicReference<double @Nullable []> spareLanes = new AtomicReference<>();

    private Adjoint(ScalarFunction function, Generator generator, boolean parallel) {
        this.function = function;
        this.generator = generator;

        this.parallel = parallel;
    }

    /** Returns the adjoint of a method reference, a lambda, or an object of a class that implements the interface. */
    public static Adjoint of(ScalarFunction f) {
        return of(f, new Class<?>[0]);
    }

    /** Returns the adjoint of {@code f}, which also uses the {@link Derivative} rules that the classes declare. */
    public static Adjoint of(ScalarFunction f, Class<?>... rules) {
        Generator generator =
                new Generator(Objects.requireNonNull(f, "f"), false, List.of(rules), TapeOverflows.NO_LIMIT);
        return new Adjoint(f, generator, false);
    }

    /**
     * Returns an adjoint of the same function that throws {@link TapeOverflowException} if one evaluation keeps more
     * than {@code bytes} for its reverse sweep.
     */
    public Adjoint withTapeLimit(long bytes) {
        Arguments.requireNotNegative("the tape limit", bytes);
        return new Adjoint(function, generator.withTapeLimit(bytes), parallel);
    }

    /**
     * Returns an adjoint of the same function whose {@link #valueAndGradient} may reorder sums. Loops that are proved
     * independent then run on several threads and, if the JVM has the module {@code jdk.incubator.vector}, on vectors.
     * The value agrees with the function's own to rounding, and results repeat exactly on one machine and JVM.
     */
    public Adjoint parallel() {
        return new Adjoint(function, generator, true);
    }

    /** Returns a line for each loop, for people: what {@link #parallel()} does with it, or why it stays sequential. */
    public String parallelPlan() {
        return generator.parallelPlan();
    }

    @Override
    public double value(double[] x) {
        return function.value(x.clone());
    }

    @Override
    public double valueAndGradient(double[] x, double[] gradient) {
        Arguments.requireSameLength("x", x, "gradient", gradient);
        double[] input = x == gradient ? x.clone() : x;
        return parallel ? generator.runInParallel(input, gradient) : generator.run(new Gradient(gradient, null), input);
    }

    /** Computes the product exactly, as the tangent of the reverse sweep. It evaluates the function once. */
    @Override
    public void hessianVectorProduct(double[] x, double[] v, double[] product) {
        Arguments.requireSameLength("x", x, "v", v);
        Arguments.requireSameLength("x", x, "product", product);
        double[][] direction = {v == product ? v.clone() : v};
        Mode products = new HessianVectorProducts(direction, new double[][] {product}, spareLanes);
        generator.run(products, x == product ? x.clone() : x);
    }

    /** Finds the elements from one evaluation, through whatever loops, calls and arrays it passes. */
    @Override
    public Structure structure(double[] x) {
        return TracedElements.structure(this, new GeneratedTracer(generator), x);
    }

    /** Returns the Hessian at {@code x}, exact to rounding. One evaluation finds its pattern. */
    @Override
    public SparseHessian hessian(double[] x) {
        return TracedElements.hessian(this, new GeneratedTracer(generator), x);
    }

    @Override
    public ElementGradients elementGradients(long effort) {
        return new TracedElements(this, new GeneratedTracer(generator), effort);
    }

    /** Evaluates one gradient at {@code x}, and returns where its memory went. */
    public TapeReport tapeReport(double[] x) {
        CountedGradient counted = new CountedGradient(new double[x.length], null);
        generator.run(counted, x);
        return counted.report();
    }

    /**
     * Returns the gradient's code as a Java class, for reading. It has your variables' names if the class was compiled
     * with {@code -g}, as Maven and Gradle do, and comments that give the original lines, with their text if the source
     * is found as for {@link TapeReport#toHtml()}. The layout of this text may change from one release to the next.
     */
    public String source() {
        return SourcePrinter.print(generator.program(false), function);
    }

    /**
     * Evaluates one gradient at {@code x} and, if it or the value is NaN or infinite, returns the line where that began.
     * A NaN or an infinity that never reaches the result is not reported. This runs code of its own, which is slow and
     * keeps a larger tape; other calls pay nothing for it. A {@link Derivative} rule is named by its call.
     *
     * @throws NotDifferentiableException if a gradient would throw it
     * @throws TapeOverflowException if that larger tape passes the limit
     */
    public Optional<NaNOrigin> findNaN(double[] x) {
        return NaNFinder.find(generator, x).map(NaNOrigin::new);
    }
}
