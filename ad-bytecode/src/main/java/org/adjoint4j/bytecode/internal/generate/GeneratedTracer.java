package org.adjoint4j.bytecode.internal.generate;

import org.adjoint4j.bytecode.internal.ir.Lanes;
import org.adjoint4j.bytecode.internal.runtime.Compiled;
import org.adjoint4j.bytecode.internal.runtime.Frame;
import org.adjoint4j.bytecode.internal.structure.Hooks;
import org.adjoint4j.internal.structure.Recorder;
import org.adjoint4j.internal.structure.Tracer;
import org.jspecify.annotations.Nullable;

/** Reports a function's operations to a recorder, on one thread. Its one request may be made again and again. */
public final class GeneratedTracer extends Mode implements Tracer {
    private final Generator generator;
    private double[] shadow = {};
    private @Nullable Recorder recorder;

    public GeneratedTracer(Generator generator) {
        this.generator = generator;
    }

    @Override
    public double run(double[] x, Recorder target) {
        recorder = target;
        return generator.run(this, x);
    }

    @Override
    public boolean isRepeatable() {
        return generator.program(true).isFreeOfEffects();
    }

    @Override
    protected boolean isSecondOrder() {
        return true;
    }

    @Override
    protected Variant variant(boolean careful, boolean speculative) {
        return super.variant(true, false);
    }

    private static Lanes lanesOf(Program program) {
        return program.protocol().watchesCaches() ? Hooks.WATCHING : Hooks.PLAIN;
    }

    @Override
    protected Compiled compile(Program program, Variant variant) {
        Compiled code = program.pipeline().trace(lanesOf(program)).finish(variant);
        Module generated = code.kernel().getClass().getModule();
        Hooks.class.getModule().addExports(Hooks.class.getPackageName(), generated);
        return code;
    }

    @Override
    protected double[] seed(Program program, double[] x) {
        shadow = Hooks.inputs(x.length, lanesOf(program), shadow);
        return shadow;
    }

    @Override
    public void prepare(Frame frame, Compiled code) {
        frame.recorder = recorder;
    }

    @Override
    protected boolean finish(double[] names) {
        return true;
    }
}
