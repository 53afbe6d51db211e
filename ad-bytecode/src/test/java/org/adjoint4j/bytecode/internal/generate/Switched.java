package org.adjoint4j.bytecode.internal.generate;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.adjoint4j.Objective;
import org.adjoint4j.ScalarFunction;
import org.adjoint4j.bytecode.internal.pass.Pass;
import org.adjoint4j.bytecode.internal.pass.Switches;
import org.adjoint4j.internal.report.TapeOverflows;

/** A generated objective, with some passes switched off or shown. */
public final class Switched implements Objective {
    final Generator generator;
    final List<String> dumps = new ArrayList<>();
    private final ScalarFunction function;

    public Switched(ScalarFunction function, Set<Pass> off, Set<Pass> shown) {
        this.function = function;
        this.generator = new Generator(
                function, false, List.of(), TapeOverflows.NO_LIMIT, new Switches(off, shown, true, dumps::add), null);
    }

    @Override
    public double value(double[] x) {
        return function.value(x.clone());
    }

    @Override
    public double valueAndGradient(double[] x, double[] gradient) {
        return generator.run(new Gradient(gradient, null), x);
    }

    @Override
    public void hessianVectorProduct(double[] x, double[] v, double[] product) {
        generator.run(
                new HessianVectorProducts(new double[][] {v}, new double[][] {product}, new AtomicReference<>()), x);
    }

    double[] parallelGradient(double[] x) {
        double[] gradient = new double[x.length];
        generator.runInParallel(x, gradient);
        return gradient;
    }
}
