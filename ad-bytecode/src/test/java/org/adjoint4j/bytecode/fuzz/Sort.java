package org.adjoint4j.bytecode.fuzz;

import java.util.Arrays;
import java.util.Set;

/** What a piece of program text is: an expression of some type, a statement, or a larger part. */
enum Sort {
    ENTRY(null),
    CAPTURES(null),
    MEMBER(null),
    /** Statements that end a method by returning a double. */
    ENDING(null),
    /** Any number of statements. */
    STATEMENT(null),
    /** A double that can be assigned to. */
    PLACE(null),
    REAL("double"),
    INT("int"),
    INDEX("int"),
    BOOL("boolean"),
    /** An array that may be the program's data, and so is only read. */
    VIEW("double[]"),
    FLOAT("float", Feature.FLOATS),
    FLOATS("float[]", Feature.FLOATS),
    ARRAY("double[]", Feature.ARRAYS),
    INDICES(null, Feature.ARRAYS),
    MATRIX("double[][]", Feature.MATRICES),
    VEC("Vec", Feature.RECORDS),
    VECS(null, Feature.RECORDS),
    CELL("Cell", Feature.MUTABLE_OBJECTS),
    SHAPE("Shape", Feature.DISPATCH),
    OPERATOR("DoubleUnaryOperator", Feature.LAMBDAS),
    BOX("Double", Feature.BOXES),
    LIST("List<Double>", Feature.LISTS),
    MAP("Map<Integer, Double>", Feature.MAPS),
    STREAM(null, Feature.STREAMS);

    /** The Java type of a parameter of this sort, or null if none is ever passed. */
    final String parameterType;

    private final Feature feature;

    Sort(String parameterType) {
        this(parameterType, Feature.BASICS);
    }

    Sort(String parameterType, Feature feature) {
        this.parameterType = parameterType;
        this.feature = feature;
    }

    boolean isAmong(Set<Feature> features) {
        return features.contains(feature);
    }

    boolean accepts(Sort other) {
        return other == this || (this == VIEW && other == ARRAY) || (this == INT && other == INDEX);
    }

    static boolean exists(String name) {
        return Arrays.stream(values()).anyMatch(sort -> sort.name().equals(name));
    }
}
