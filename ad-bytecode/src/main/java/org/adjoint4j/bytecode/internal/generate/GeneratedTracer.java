package org.adjoint4j.bytecode.internal.generate;

import org.adjoint4j.bytecode.internal.runtime.Compiled;
import org.adjoint4j.bytecode.internal.structure.Hooks;
import org.adjoint4j.internal.structure.Recorder;
import org.adjoint4j.internal.structure.Tracer;

/**
 * Records a function's operations by generated code, on one thread. It uses the program for second derivatives, since
 * to first order a user's rule looks linear.
 */
public final class GeneratedTracer implements Tracer {
    private final Generator generator;
    private double[] shadow = {};

    public GeneratedTracer(Generator generator) {
        this.generator = generator;
    }

    @Override
    public double run(double[] x, Recorder recorder) {
        Program program = generator.program(true);
        Compiled code = Generator.code(program, Program.Mode.RECORD, true);
        Hooks.class
                .getModule()
                .addExports(
                        Hooks.class.getPackageName(), code.kernel().getClass().getModule());
        shadow = Hooks.inputs(x.length, code.lanes(), shadow);
        return Hooks.with(recorder, () -> generator.runOnce(program, code, x, shadow));
    }

    @Override
    public boolean isRepeatable() {
        return generator.program(true).isFreeOfEffects();
    }
}
