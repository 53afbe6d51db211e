package org.adjoint4j.bytecode.internal.ir;

/** What an operation does. A comment gives its arguments, and after a semicolon its attribute. */
public enum Opcode {
    ADD(Kind.PURE),
    SUB(Kind.PURE),
    MUL(Kind.PURE),
    DIV(Kind.PURE),
    REM(Kind.PURE),
    NEG(Kind.PURE),
    SHL(Kind.PURE),
    SHR(Kind.PURE),
    USHR(Kind.PURE),
    AND(Kind.PURE),
    OR(Kind.PURE),
    XOR(Kind.PURE),
    /** (a; target primitive class). */
    CONVERT(Kind.PURE),
    /** (a, b; the result if either is NaN): -1, 0 or 1. */
    COMPARE(Kind.PURE),
    /** (a, b; {@link Relation}): 0 or 1. */
    TEST(Kind.PURE),
    /** (condition, if not zero, if zero). */
    SELECT(Kind.PURE),
    /** (a, b): the chain rule's product, in which zero times anything is zero. */
    TIMES(Kind.PURE),
    /** (arguments; a method of Math or StrictMath that cannot throw). */
    MATH(Kind.PURE),
    /** (value, then each active operand and the partial by it; the function's name): the value, with derivatives. */
    LINEARIZED(Kind.PURE),
    /** (value, stand-in): the value, with the derivatives of the stand-in. */
    SURROGATE(Kind.PURE),
    /** (value): the value, with no derivative. */
    HOLD(Kind.PURE),
    /** (object; class). */
    INSTANCE_OF(Kind.PURE),
    /** (object; class): whether the object has exactly that class. */
    HAS_CLASS(Kind.PURE),

    /** (object; class). */
    CAST(Kind.MAY_THROW),
    NULL_CHECK(Kind.MAY_THROW),
    /** (lengths; array class). */
    NEW_ARRAY(Kind.MAY_THROW),
    /** (array, length): a new array of the same class. */
    NEW_LIKE(Kind.MAY_THROW),
    /** (; class): an object on which no constructor has run. */
    ALLOCATE(Kind.PURE),
    LENGTH(Kind.MAY_THROW),
    /** (array, index, its shadow if active; element class). */
    LOAD(Kind.MAY_THROW),
    /** (array, index, value, the array's shadow if active; element class). */
    STORE(Kind.EFFECT),
    /** The arguments of System.arraycopy, then, if active, the shadows of source and target. */
    COPY(Kind.EFFECT),
    /** (object or null, its shadow if active; field). */
    GET_FIELD(Kind.MAY_THROW),
    /** (object or null, value, the object's shadow if active; field). */
    PUT_FIELD(Kind.EFFECT),
    /** As PUT_FIELD, for a field that the JVM has already set: a box's value or a lambda's capture. */
    INIT_FIELD(Kind.EFFECT),

    /** (arguments; callee): runs the original method. */
    CALL(Kind.EFFECT),
    /** (arguments; {@link Function}): runs generated code. */
    INVOKE(Kind.EFFECT),
    /** (arguments; {@link Helper}). */
    RUNTIME(Kind.EFFECT),
    /** (exception). The rest of the region never runs. */
    THROW(Kind.EFFECT),
    /** (; message): throws NotDifferentiableException. */
    REFUSE(Kind.EFFECT),
    /** (array, its shadow if active): the result of a vector function. */
    OUTPUT(Kind.EFFECT),
    /** (snapshots, state): marks the loop around it as one to reverse from snapshots. */
    CHECKPOINT(Kind.EFFECT),

    /** (condition, the monitor if locked), with two regions that yield the results. */
    IF(Kind.CONTROL),
    /**
     * (start, end, initial values; step). The region takes the counter and the carried values, and yields the next
     * ones. The counter meets the end exactly.
     */
    FOR(Kind.CONTROL),
    /** (initial values). The region runs at least once, and yields the next values and then whether to go on. */
    LOOP(Kind.CONTROL),

    /** (shadow, index). */
    ADJOINT_GET(Kind.PURE),
    /** (shadow, index, value). */
    ADJOINT_SET(Kind.EFFECT),
    /** (shadow, index, value). */
    ADJOINT_ADD(Kind.EFFECT),
    /** (rounds; {@link TapeBlock}): pushes room on the tape, and gives its array and first index. */
    RESERVE(Kind.EFFECT),
    /** (rounds; {@link TapeBlock}): pops that room, and gives the same two. */
    RELEASE(Kind.EFFECT),
    /** (array, first index, offset). */
    TAPE_READ(Kind.PURE),
    /** (array, first index, offset, value). */
    TAPE_WRITE(Kind.EFFECT);

    enum Kind {
        PURE,
        MAY_THROW,
        EFFECT,
        CONTROL
    }

    final Kind kind;

    Opcode(Kind kind) {
        this.kind = kind;
    }
}
