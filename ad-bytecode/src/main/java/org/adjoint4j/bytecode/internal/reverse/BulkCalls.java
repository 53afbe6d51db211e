package org.adjoint4j.bytecode.internal.reverse;

import org.adjoint4j.bytecode.internal.ir.Helper;
import org.adjoint4j.bytecode.internal.runtime.Assumptions;
import org.adjoint4j.bytecode.internal.runtime.BulkMoves;
import org.adjoint4j.bytecode.internal.runtime.Frame;

/** The calls by which a reversed program works on whole shadows. The tangent pass repeats each for its other lanes. */
public final class BulkCalls {
    public static final Helper REVERSE_COPY = Helper.effect(Frame.class, "reverseCopy");
    public static final Helper KEEP = Helper.effect(BulkMoves.class, "keep");
    public static final Helper SPENT = Helper.effect(Assumptions.class, "spent");

    private BulkCalls() {}
}
