package org.adjoint4j.bytecode.fuzz;

import java.util.EnumSet;
import java.util.Set;

/** A part of Java that programs may use. Most are a section of the grammar. */
enum Feature {
    BASICS(1),
    RARE_MATH(1),
    HELD_VALUES(1),
    FLOATS(1),
    BRANCHES(1),
    SWITCHES(1),
    COUNTED_LOOPS(1),
    OTHER_LOOPS(1),
    JUMPS(1),
    NESTED_EFFECTS(1),
    CALLS(1),
    RECURSION(1),
    ARRAYS(1),
    MATRICES(1),
    BULK_MOVES(1),
    WRITES_TO_X(1),
    STATIC_FIELDS(1),
    CAPTURES(1),
    SUMS(1),
    RECORDS(2),
    MUTABLE_OBJECTS(2),
    DISPATCH(2),
    LAMBDAS(2),
    EXCEPTIONS(2),
    LOGGING(2),
    CHECKPOINTS(2),
    BOXES(3),
    LISTS(3),
    MAPS(3),
    SORTING(3),
    STREAMS(3);

    static final int LEVELS = 3;

    private final int level;

    Feature(int level) {
        this.level = level;
    }

    static Set<Feature> upTo(int level) {
        Set<Feature> features = EnumSet.allOf(Feature.class);
        features.removeIf(feature -> feature.level > level);
        return features;
    }
}
