package org.adjoint4j.bytecode.internal.pass;

import java.util.Locale;
import org.adjoint4j.bytecode.internal.ir.Verifier.Stage;
import org.jspecify.annotations.Nullable;

/**
 * Every pass, in the order of its first run. Those without a stage only optimise: they keep the stage that they find,
 * and may be switched off.
 */
public enum Pass {
    INLINING(Stage.PRIMAL), // puts the bodies of the calls that the analysis chose in their place
    BRANCH_FLATTENING, // turns small branches into selections, and drops what a loop carries unchanged
    HOISTING, // moves what does not change out of loops
    VALUE_NUMBERING, // computes each value once
    DEAD_CODE, // removes what nothing needs
    SCALAR_REPLACEMENT, // turns objects and short arrays that never escape into plain values
    MERGE_SPLITTING, // passes an immutable object through a branch or around a loop as its fields
    COUNTED_LOOPS, // finds the loops whose number of rounds is known when they start
    UNROLLING, // writes out the rounds of short loops
    LINEARIZATION(Stage.LINEARIZED), // names the shadow of each active access, and the partials of each function
    DECIDING_ROUNDS, // differentiates only the rounds that decided a search for a maximum
    ROUND_COUNTING(Stage.LINEARIZED), // counts the rounds of the other loops, to retrace them
    UNDOING, // keeps what stores overwrite, rather than what reads found
    // From here to REVERSE, each is a choice in the plan that REVERSE carries out.
    FUSION, // runs an adjoint straight after its code, with no tape
    SCRATCH, // does so even if the rounds of a loop share scratch arrays
    RECOMPUTATION, // computes values again where that is cheaper than to store them
    SLICES, // copies a stretch of an array to the tape at once
    INCREMENTS, // leaves the adjoint of a[i] alone in a[i] += b
    LATE_SHADOWS, // allocates a shadow only when the reverse sweep needs it
    FORWARD_ORDER, // runs an adjoint loop forwards if its rounds commute
    CONSTANT_FACTORS, // multiplies the constant factors of adjoints at compile time
    REVERSE(Stage.DERIVED), // writes the forward and the reverse sweep
    TANGENT(Stage.DERIVED), // adds tangents: to a linearized program, or to a reversed one for second derivatives
    TRACING(Stage.DERIVED), // instead of these two, reports each operation to a recorder
    LOWERING(Stage.LOWERED), // removes what only differentiation reads
    THREADS, // on request, shares the rounds of independent loops among threads
    VECTORS, // on request, runs innermost loops on the Vector API
    OUTLINING, // gives inner loops methods of their own
    STENCILS, // turns the scatter of a stencil's adjoint into a gather
    PARTIAL_SUMS; // splits sums, so that no addition waits for the one before

    final @Nullable Stage stage;

    Pass() {
        this(null);
    }

    Pass(@Nullable Stage stage) {
        this.stage = stage;
    }

    public boolean isOptional() {
        return stage == null;
    }

    /** The pass whose result shows this one's work. */
    Pass shownBy() {
        return compareTo(FUSION) >= 0 && compareTo(REVERSE) < 0 ? REVERSE : this;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
