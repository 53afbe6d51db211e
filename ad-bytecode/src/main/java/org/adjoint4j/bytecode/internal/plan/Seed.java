package org.adjoint4j.bytecode.internal.plan;

import java.util.function.Predicate;
import org.adjoint4j.bytecode.internal.ir.Value;

/** An adjoint as a formula, worked out before any code is written. */
public sealed interface Seed {
    /** Larger formulas are given up: a formula is a tree, which doubles with each value that is used twice. */
    int MAX_SIZE = 32;

    /** The adjoints that have no formula. */
    enum Plain implements Seed {
        ZERO,
        /** One that only the reverse sweep can tell. */
        UNKNOWN
    }

    /** The adjoint of what the region yields at this position. */
    record Given(int position) implements Seed {}

    /** An adjoint times a value. */
    record Scaled(Seed seed, Value factor) implements Seed {}

    /** Two adjoints added up. */
    record Sum(Seed left, Seed right) implements Seed {}

    default Seed times(Value factor) {
        return this instanceof Plain ? this : bounded(new Scaled(this, factor));
    }

    default Seed plus(Seed other) {
        if (this == Plain.UNKNOWN || other == Plain.UNKNOWN) {
            return Plain.UNKNOWN;
        }
        return this == Plain.ZERO ? other : other == Plain.ZERO ? this : bounded(new Sum(this, other));
    }

    private static Seed bounded(Seed seed) {
        return size(seed) > MAX_SIZE ? Plain.UNKNOWN : seed;
    }

    private static int size(Seed seed) {
        if (seed instanceof Sum sum) {
            return size(sum.left()) + size(sum.right());
        }
        return seed instanceof Scaled scaled ? 1 + size(scaled.seed()) : 1;
    }

    /** Whether the formula is known, and all its factors pass the test. */
    default boolean needsOnly(Predicate<Value> available) {
        if (this instanceof Sum sum) {
            return sum.left().needsOnly(available) && sum.right().needsOnly(available);
        }
        return this instanceof Scaled scaled
                ? available.test(scaled.factor()) && scaled.seed().needsOnly(available)
                : this != Plain.UNKNOWN;
    }
}
