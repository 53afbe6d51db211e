package org.adjoint4j.bytecode.internal.generate;

import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.adjoint4j.bytecode.internal.analyse.Analysis;
import org.adjoint4j.bytecode.internal.emit.ClassEmitter;
import org.adjoint4j.bytecode.internal.emit.Lowering;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Lanes;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Rewriter;
import org.adjoint4j.bytecode.internal.ir.TapeBlock;
import org.adjoint4j.bytecode.internal.lift.Lifter;
import org.adjoint4j.bytecode.internal.linearize.Linearizer;
import org.adjoint4j.bytecode.internal.parallel.Threading;
import org.adjoint4j.bytecode.internal.parallel.Vectorizing;
import org.adjoint4j.bytecode.internal.pass.Pass;
import org.adjoint4j.bytecode.internal.pass.PassManager;
import org.adjoint4j.bytecode.internal.plan.DecidingRounds;
import org.adjoint4j.bytecode.internal.plan.RoundCounting;
import org.adjoint4j.bytecode.internal.plan.Strategy;
import org.adjoint4j.bytecode.internal.reverse.Reversed;
import org.adjoint4j.bytecode.internal.rules.Partials;
import org.adjoint4j.bytecode.internal.runtime.Compiled;
import org.adjoint4j.bytecode.internal.simplify.BranchFlattening;
import org.adjoint4j.bytecode.internal.simplify.CountedLoops;
import org.adjoint4j.bytecode.internal.simplify.DeadCode;
import org.adjoint4j.bytecode.internal.simplify.Hoisting;
import org.adjoint4j.bytecode.internal.simplify.Inliner;
import org.adjoint4j.bytecode.internal.simplify.MergeSplitting;
import org.adjoint4j.bytecode.internal.simplify.ScalarReplacement;
import org.adjoint4j.bytecode.internal.simplify.Unrolling;
import org.adjoint4j.bytecode.internal.simplify.ValueNumbering;
import org.adjoint4j.bytecode.internal.structure.Tracing;
import org.adjoint4j.bytecode.internal.tangent.Tangent;
import org.adjoint4j.bytecode.internal.tune.Outlining;
import org.adjoint4j.bytecode.internal.tune.PartialSums;
import org.adjoint4j.bytecode.internal.tune.Stencils;

/** The order in which {@link Pass}es run on a program. A {@link Mode} says which of these steps make its code. */
public final class Pipeline {
    /** Each round frees one more level of nested objects or loops. The bound is for a program that never settles. */
    private static final int MAX_ROUNDS = 48;

    final PassManager passes;
    private final BitSet activeCells;
    private Function program;
    private List<TapeBlock> blocks = List.of();
    private Lanes lanes = Lanes.GRADIENT;

    Pipeline(Function program, BitSet activeCells, PassManager passes) {
        this.activeCells = activeCells;
        this.program = program;
        this.passes = passes;
    }

    Pipeline inline(Analysis analysis) {
        run(Pass.INLINING, root -> Inliner.run(analysis)).clean();
        for (int round = 0; round < MAX_ROUNDS; round++) {
            int before = fingerprint();
            rewrite(Pass.SCALAR_REPLACEMENT, ScalarReplacement::new);
            rewrite(Pass.MERGE_SPLITTING, MergeSplitting::new);
            rewrite(Pass.COUNTED_LOOPS, (builder, source) -> new CountedLoops(builder, passes));
            rewrite(Pass.UNROLLING, (builder, source) -> new Unrolling(builder, passes));
            if (clean().fingerprint() == before) {
                return this;
            }
        }
        passes.warn("simplification stops after " + MAX_ROUNDS + " rounds, though the program still changes");
        return this;
    }

    private Pipeline clean() {
        rewrite(Pass.BRANCH_FLATTENING, (builder, source) -> new BranchFlattening(builder));
        rewrite(Pass.HOISTING, Hoisting::new);
        rewrite(Pass.VALUE_NUMBERING, (builder, source) -> new ValueNumbering(builder));
        return rewrite(Pass.DEAD_CODE, DeadCode::new);
    }

    Pipeline linearize(Analysis analysis, Partials partials) {
        return run(Pass.LINEARIZATION, primal -> Linearizer.run(analysis, partials))
                .clean();
    }

    public Pipeline reverse(Strategy strategy) {
        rewrite(Pass.DECIDING_ROUNDS, (builder, source) -> new DecidingRounds(builder, passes));
        rewrite(Pass.ROUND_COUNTING, (builder, source) -> new RoundCounting(builder));
        return run(Pass.REVERSE, counted -> {
            Reversed reversed = Reversed.of(counted, activeCells, strategy, passes);
            blocks = reversed.blocks();
            return reversed.program();
        });
    }

    Pipeline tangent(Lanes layout, boolean splitsInput) {
        lanes = layout;
        return clean().run(Pass.TANGENT, source -> Tangent.of(source, new Partials(new Lifter()), layout, splitsInput));
    }

    Pipeline trace(Lanes layout) {
        lanes = layout;
        return run(Pass.TRACING, source -> Tracing.of(source, layout));
    }

    /** The second cleaning flattens the branches that the first has emptied. */
    public Pipeline lower(boolean careful) {
        rewrite(Pass.LOWERING, (builder, source) -> new Lowering(builder, careful));
        return clean().clean();
    }

    Pipeline thread() {
        return rewrite(Pass.THREADS, (builder, source) -> new Threading(builder, this::compileTask, passes));
    }

    private Compiled compileTask(Function task) {
        Pipeline inner = new Pipeline(passes.verified(task, Pass.THREADS), activeCells, passes);
        inner.blocks = blocks;
        return inner.vectorize().tune(true).emit(false);
    }

    Pipeline vectorize() {
        return rewrite(Pass.VECTORS, (builder, source) -> new Vectorizing(builder, passes));
    }

    /** Lowers and tunes a variant that keeps the value bit for bit, and makes its class. */
    Compiled finish(Variant variant) {
        return lower(variant.careful()).tune(false).emit(false);
    }

    Pipeline tune(boolean reordersValues) {
        rewrite(Pass.OUTLINING, (builder, source) -> new Outlining(builder, source, passes));
        rewrite(Pass.STENCILS, (builder, source) -> new Stencils(builder, lanes, passes));
        return rewrite(Pass.PARTIAL_SUMS, (builder, source) -> new PartialSums(builder, reordersValues, passes))
                .clean();
    }

    /** If {@code counting}, the code counts every byte that it keeps. */
    public Compiled emit(boolean counting) {
        return ClassEmitter.compile(program, blocks, lanes, counting);
    }

    /** Adds code that watches the program run, and changes nothing that it computes. */
    public Pipeline instrument(UnaryOperator<Function> probes) {
        program = passes.verified(probes.apply(program), "instrumenting");
        return this;
    }

    Function program() {
        return program;
    }

    private Pipeline run(Pass pass, UnaryOperator<Function> work) {
        program = passes.run(pass, program, work);
        return this;
    }

    private Pipeline rewrite(Pass pass, Rewriter.Factory factory) {
        return run(pass, source -> Rewriter.rewrite(source, factory));
    }

    private int fingerprint() {
        int[] hash = {0};
        Consumer<Op> mix = op -> hash[0] =
                31 * hash[0] + op.code().name().hashCode() + op.results().size();
        program.program().forEach(function -> function.body().walk(mix));
        return hash[0];
    }
}
