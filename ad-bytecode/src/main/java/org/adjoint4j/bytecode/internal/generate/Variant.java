package org.adjoint4j.bytecode.internal.generate;

import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.adjoint4j.bytecode.internal.differentiate.Reversed;
import org.adjoint4j.bytecode.internal.differentiate.Strategy;
import org.adjoint4j.bytecode.internal.differentiate.Stripping;
import org.adjoint4j.bytecode.internal.differentiate.Tangent;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.lift.Lifter;
import org.adjoint4j.bytecode.internal.rules.Partials;
import org.adjoint4j.bytecode.internal.runtime.Assumptions;
import org.adjoint4j.bytecode.internal.simplify.Simplifier;
import org.adjoint4j.bytecode.internal.structure.Recording;
import org.jspecify.annotations.Nullable;

/**
 * One way to turn a linearized program into code.
 *
 * @param careful whether zero times infinity is zero in the chain rule. Otherwise the code is faster, and gives NaN
 * @param speculative whether the code may give up with {@link Assumptions.Broken}, for a smaller tape
 * @param parallel whether it may reorder the function's own sums, for threads and vectors
 */
record Variant(Program.Mode mode, boolean careful, boolean speculative, boolean parallel) {
    static final Variant PARALLEL = new Variant(Program.Mode.GRADIENT, false, true, true);

    Variant(Program.Mode mode, boolean careful, boolean speculative) {
        this(mode, careful, speculative, false);
    }

    Reversed apply(Function linearized, BitSet activeCells, int lanes, boolean splitsInput) {
        Reversed reversed = mode == Program.Mode.TANGENT || mode == Program.Mode.RECORD
                ? new Reversed(linearized, List.of())
                : Reversed.of(
                        linearized, activeCells, new Strategy(speculative, parallel, mode == Program.Mode.PRODUCT));
        Function program = switch (mode) {
            case GRADIENT, REPORT -> reversed.program();
            case PRODUCT, TANGENT ->
                Tangent.of(
                        Simplifier.lightly(reversed.program()),
                        new Partials(new Lifter()),
                        lanes,
                        splitsInput && mode == Program.Mode.PRODUCT);
            case RECORD -> Recording.of(linearized, lanes);
        };
        return new Reversed(Simplifier.lightly(Simplifier.lightly(Stripping.of(program, careful))), reversed.blocks());
    }

    // Written out, since a record's own methods are slow to link in a cold JVM.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Variant that
                && mode == that.mode
                && careful == that.careful
                && speculative == that.speculative
                && parallel == that.parallel;
    }

    @Override
    public int hashCode() {
        return Objects.hash(mode, careful, speculative, parallel);
    }
}
