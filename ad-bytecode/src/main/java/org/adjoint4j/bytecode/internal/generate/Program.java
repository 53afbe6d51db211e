package org.adjoint4j.bytecode.internal.generate;

import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.adjoint4j.ScalarFunction;
import org.adjoint4j.VectorFunction;
import org.adjoint4j.bytecode.internal.analyse.Analysis;
import org.adjoint4j.bytecode.internal.analyse.Bodies;
import org.adjoint4j.bytecode.internal.analyse.Facts;
import org.adjoint4j.bytecode.internal.analyse.Guard;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Location;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Refusal;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.ir.Verifier.Stage;
import org.adjoint4j.bytecode.internal.lift.Lifter;
import org.adjoint4j.bytecode.internal.link.Callee;
import org.adjoint4j.bytecode.internal.pass.PassManager;
import org.adjoint4j.bytecode.internal.pass.Switches;
import org.adjoint4j.bytecode.internal.plan.Strategy;
import org.adjoint4j.bytecode.internal.rules.Partials;
import org.adjoint4j.bytecode.internal.rules.RuleBodies;
import org.adjoint4j.bytecode.internal.runtime.Compiled;
import org.adjoint4j.bytecode.internal.runtime.Protocol;
import org.adjoint4j.bytecode.internal.tangent.ShadowLanes;

/** One function, analysed and linearized for one shape of its heap, with the classes generated from it so far. */
public final class Program {
    /** A round resolves the calls that the last one uncovered. A program that needs more is unlikely ever to settle. */
    private static final int MAX_INLINING_ROUNDS = 8;

    private final Switches switches;
    private final Function linearized;
    private final BitSet activeCells;
    private final Guard guard;
    private final Protocol protocol;
    private final boolean freeOfEffects;
    private final boolean keepsInputToItself;
    private final boolean forFirstOrderOnly;

    private final Map<Variant, Compiled> compiled = new ConcurrentHashMap<>();

    /** Analyses a {@link ScalarFunction} or a {@link VectorFunction}. */
    Program(
            Object function,
            boolean vector,
            Facts facts,
            List<Class<?>> ruleHolders,
            boolean secondOrder,
            Switches switches) {
        this.switches = switches;
        Lifter lifter = new Lifter();
        RuleBodies rules = new RuleBodies(ruleHolders, secondOrder, lifter);
        Bodies bodies = new Bodies(lifter, rules);
        List<Guard> guards = new ArrayList<>();
        Pipeline pipeline = new Pipeline(root(vector), new BitSet(), new PassManager(switches, Stage.PRIMAL));
        Analysis analysis = Analysis.of(pipeline.program(), function, facts, bodies);
        do {
            if (guards.size() == MAX_INLINING_ROUNDS) {
                throw new Refusal("this function", "its calls are too many and too tangled to resolve", "simplify it")
                        .exception(Location.NONE);
            }
            guards.add(analysis.guard());
            analysis = Analysis.of(pipeline.inline(analysis).program(), function, facts, bodies);
        } while (!analysis.isReadyToDifferentiate());
        guards.add(analysis.guard());
        guard = Guard.allOf(guards, facts);
        linearized = pipeline.linearize(analysis, new Partials(lifter)).program();
        activeCells = analysis.activeCells();
        protocol = new Protocol(
                analysis.needsOwnInput(),
                analysis.looksUpInput(),
                analysis.mayRecurseElsewhere(),
                analysis.hasStaleCells() ? analysis.cacheHolders()::around : null);
        freeOfEffects = analysis.isFreeOfEffects();
        keepsInputToItself = !protocol.looksUp() && !protocol.watchesCaches() && ShadowLanes.canSplitInput(linearized);
        forFirstOrderOnly = rules.dependsOnOrder() && !secondOrder;
    }

    /** The call of the function on x. */
    private static Function root(boolean vector) {
        Class<?> face = vector ? VectorFunction.class : ScalarFunction.class;
        Class<?> result = vector ? double[].class : double.class;
        Callee value =
                Callee.of(Callee.Kind.VIRTUAL, face, "value", MethodType.methodType(result, double[].class), face);
        Function root = new Function("evaluate", List.of(Object.class, double[].class), List.of(double.class));
        Builder builder = new Builder(root.body());
        Value y = builder.emit(Op.Spec.call(value), root.params(), List.of(result))
                .get(0);
        if (vector) {
            builder.effect(Op.Spec.of(Opcode.OUTPUT), y);
        }
        root.body().yields().add(vector ? Value.of(0.0) : y);
        return root;
    }

    boolean serves(Object function, boolean secondOrder) {
        return !(secondOrder && forFirstOrderOnly) && guard.admits(function);
    }

    boolean pinsNoLoaderBut(Class<?> owner) {
        return guard.pinsNoLoaderBut(owner);
    }

    public Protocol protocol() {
        return protocol;
    }

    /** Whether an evaluation may be run a second time without the user seeing it. */
    boolean isFreeOfEffects() {
        return freeOfEffects;
    }

    /** Whether the shadow of x is only ever read and written, so that its lanes may lie in arrays of their own. */
    boolean keepsInputToItself() {
        return keepsInputToItself;
    }

    /** The passes that are still to run, from the linearized program on. */
    public Pipeline pipeline() {
        return new Pipeline(linearized, activeCells, new PassManager(switches, Stage.LINEARIZED));
    }

    Compiled cached(Variant variant, Mode mode) {
        Compiled known = compiled.get(variant);
        return known != null ? known : compile(variant, mode);
    }

    private synchronized Compiled compile(Variant variant, Mode mode) {
        return compiled.computeIfAbsent(variant, unseen -> mode.compile(this, variant));
    }

    /** The function before it is reversed, with its partial derivatives and its refusals. */
    public Function linearized() {
        return linearized;
    }

    /** The IR of a gradient that assumes nothing, before it is shaped for the JIT. */
    public Function readableGradient() {
        return pipeline().reverse(Strategy.gradient(false)).lower(false).program();
    }
}
