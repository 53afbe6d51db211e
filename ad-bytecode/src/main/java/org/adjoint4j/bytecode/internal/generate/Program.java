package org.adjoint4j.bytecode.internal.generate;

import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import org.adjoint4j.ScalarFunction;
import org.adjoint4j.VectorFunction;
import org.adjoint4j.bytecode.internal.analyse.Analysis;
import org.adjoint4j.bytecode.internal.analyse.Bodies;
import org.adjoint4j.bytecode.internal.analyse.Facts;
import org.adjoint4j.bytecode.internal.analyse.Guard;
import org.adjoint4j.bytecode.internal.differentiate.Linearizer;
import org.adjoint4j.bytecode.internal.differentiate.Reversed;
import org.adjoint4j.bytecode.internal.differentiate.ShadowLanes;
import org.adjoint4j.bytecode.internal.emit.ClassEmitter;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Location;
import org.adjoint4j.bytecode.internal.ir.Op.Spec;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Printer;
import org.adjoint4j.bytecode.internal.ir.Refusal;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.lift.Lifter;
import org.adjoint4j.bytecode.internal.link.Callee;
import org.adjoint4j.bytecode.internal.parallel.Notes;
import org.adjoint4j.bytecode.internal.parallel.Parallel;
import org.adjoint4j.bytecode.internal.rules.Partials;
import org.adjoint4j.bytecode.internal.rules.RuleBodies;
import org.adjoint4j.bytecode.internal.runtime.Compiled;
import org.adjoint4j.bytecode.internal.runtime.Evaluator;
import org.adjoint4j.bytecode.internal.simplify.Inliner;
import org.adjoint4j.bytecode.internal.simplify.Simplifier;
import org.adjoint4j.bytecode.internal.structure.Recording;
import org.adjoint4j.bytecode.internal.tune.Tuning;

/** One function, analysed and linearized for one shape of its heap, with the classes generated from it so far. */
public final class Program {
    private static final int MAX_INLINING_ROUNDS = 8;

    /** What a generated class computes. */
    public enum Mode {
        GRADIENT,
        /** The gradient, with every byte of the tape counted. */
        REPORT,
        PRODUCT,
        TANGENT,
        /** The value, with each operation reported to a recorder. */
        RECORD
    }

    private final Function linearized;
    private final BitSet activeCells;
    private final Guard guard;
    private final Evaluator.Protocol protocol;
    private final boolean freeOfEffects;
    private final boolean splitsInput;
    private final boolean forFirstOrderOnly;
    private final Notes notes = new Notes();
    private final Map<Variant, Compiled> compiled = new ConcurrentHashMap<>();

    /** Analyses a {@link ScalarFunction} or a {@link VectorFunction}. */
    Program(Object function, boolean vector, Facts facts, List<Class<?>> ruleHolders, boolean secondOrder) {
        Lifter lifter = new Lifter();
        RuleBodies rules = new RuleBodies(ruleHolders, secondOrder, lifter);
        Bodies bodies = new Bodies(lifter, rules);
        List<Guard> guards = new ArrayList<>();
        Analysis analysis = Analysis.of(root(vector), function, facts, bodies);
        do {
            if (guards.size() == MAX_INLINING_ROUNDS) {
                throw new Refusal("this function", "its calls are too many and too tangled to resolve", "simplify it")
                        .exception(Location.NONE);
            }
            guards.add(analysis.guard());
            analysis = Analysis.of(Simplifier.thoroughly(Inliner.run(analysis)), function, facts, bodies);
        } while (!analysis.isReadyToDifferentiate());
        guards.add(analysis.guard());
        guard = Guard.allOf(guards, facts);
        linearized = Simplifier.lightly(Linearizer.run(analysis, new Partials(lifter)));
        activeCells = analysis.activeCells();
        protocol = Protocols.of(analysis);
        freeOfEffects = analysis.isFreeOfEffects();
        splitsInput = !protocol.looksUp() && !protocol.watchesCaches() && ShadowLanes.canSplitInput(linearized);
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
        Value y = builder.emit(Spec.call(value), root.params(), List.of(result)).get(0);
        if (vector) {
            builder.effect(Spec.of(Opcode.OUTPUT), y);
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

    public Evaluator.Protocol protocol() {
        return protocol;
    }

    /** Whether an evaluation may be run a second time without the user seeing it. */
    boolean isFreeOfEffects() {
        return freeOfEffects;
    }

    /** Whether a product takes the direction and gives the result in arrays of their own, rather than in lanes. */
    boolean splitsInput() {
        return splitsInput;
    }

    Compiled code(Variant variant) {
        Compiled known = compiled.get(variant);
        return known != null ? known : compile(variant);
    }

    private synchronized Compiled compile(Variant variant) {
        return compiled.computeIfAbsent(variant, unseen -> {
            Reversed code = differentiated(variant, linearized);
            if (variant.parallel()) {
                return Parallel.compile(code.program(), code.blocks(), notes);
            }
            return ClassEmitter.compile(
                    Tuning.of(code.program(), false),
                    code.blocks(),
                    lanes(variant.mode()),
                    variant.mode() == Mode.REPORT);
        });
    }

    /** What the parallel variant does with each loop. */
    public String parallelPlan() {
        if (!freeOfEffects) {
            return "no threads and no vectors, since the function has side effects or keeps scratch between calls";
        }
        code(Variant.PARALLEL);
        return notes.toString();
    }

    private int lanes(Mode mode) {
        return mode == Mode.RECORD ? Recording.lanes(protocol.watchesCaches()) : mode == Mode.PRODUCT ? 3 : 1;
    }

    private Reversed differentiated(Variant variant, Function source) {
        return variant.apply(source, activeCells, lanes(variant.mode()), splitsInput);
    }

    /** The function before it is reversed, with its partial derivatives and its refusals. */
    public Function linearized() {
        return linearized;
    }

    /** The IR of a gradient that assumes nothing, before it is shaped for the JIT. */
    public Function gradient(boolean careful) {
        return differentiated(new Variant(Mode.GRADIENT, careful, false), linearized)
                .program();
    }

    /** Compiles a careful gradient afresh, with one pass added before the reversal and one after it. */
    Compiled instrumented(UnaryOperator<Function> before, UnaryOperator<Function> after) {
        Reversed code = differentiated(new Variant(Mode.GRADIENT, true, false), before.apply(linearized));
        return ClassEmitter.compile(after.apply(code.program()), code.blocks(), 1, false);
    }

    /** The IR that is emitted for a mode, as text. */
    public String dump(Mode mode) {
        return Printer.print(Tuning.of(
                differentiated(new Variant(mode, false, freeOfEffects), linearized)
                        .program(),
                false));
    }
}
