package org.adjoint4j.bytecode.internal.ir;

/** How far a program has come, which decides the operations that it may hold. */
public enum Stage {
    /** The user's function, with calls inlined. */
    PRIMAL,
    /** Active accesses name their shadows, and active elementary functions their partials. */
    LINEARIZED,
    /** It also computes derivatives, with the operations on shadows and the tape. */
    DERIVED,
    /** What only differentiation reads is gone, and each operation has bytecode. */
    LOWERED
}
