package org.adjoint4j.bytecode.internal.runtime;

/** What an evaluation puts into its frame before the code runs, and takes from it after. */
public interface Exchange {
    default void prepare(Frame frame, Compiled code) {}

    default void collect(Frame frame, Compiled code) {}
}
