package org.adjoint4j.bytecode.internal.ir;

/**
 * What an operation does. A comment gives its arguments, and the view that names them where there is one; {@link Verifier} holds the exact contract.
 */
public enum Opcode {
    ADD(Role.ARITHMETIC, Kind.PURE),
    SUB(Role.ARITHMETIC, Kind.PURE),
    MUL(Role.ARITHMETIC, Kind.PURE),
    DIV(Role.ARITHMETIC, Kind.PURE),
    REM(Role.ARITHMETIC, Kind.PURE),
    NEG(Role.ARITHMETIC, Kind.PURE),
    SHL(Role.ARITHMETIC, Kind.PURE),
    SHR(Role.ARITHMETIC, Kind.PURE),
    USHR(Role.ARITHMETIC, Kind.PURE),
    AND(Role.ARITHMETIC, Kind.PURE),
    OR(Role.ARITHMETIC, Kind.PURE),
    XOR(Role.ARITHMETIC, Kind.PURE),
    /** (a): {@link Ops.Typed}, to a primitive class. */
    CONVERT(Role.ARITHMETIC, Kind.PURE),
    /** (a, b): {@link Ops.Compare}. */
    COMPARE(Role.ARITHMETIC, Kind.PURE),
    /** (a, b): {@link Ops.Test}. */
    TEST(Role.ARITHMETIC, Kind.PURE),
    /** (condition, if not zero, if zero). */
    SELECT(Role.ARITHMETIC, Kind.PURE),
    /** (a, b): the chain rule's product, in which zero times anything is zero. */
    TIMES(Role.ARITHMETIC, Kind.PURE),
    /** (arguments): {@link Ops.MathCall}. */
    MATH(Role.ARITHMETIC, Kind.PURE),
    /** (value, then each active operand and the partial by it): {@link Ops.Linearized}. */
    LINEARIZED(Role.ARITHMETIC, Kind.PURE),
    /** (value, stand-in): the value, with the derivatives of the stand-in. */
    SURROGATE(Role.ARITHMETIC, Kind.PURE),
    /** (value): the value, with no derivative. */
    HOLD(Role.ARITHMETIC, Kind.PURE),

    /** (object): {@link Ops.Typed}. */
    INSTANCE_OF(Role.PASSIVE, Kind.PURE),
    /** (object): {@link Ops.Typed}. Whether the object has exactly that class. */
    HAS_CLASS(Role.PASSIVE, Kind.PURE),
    /** (object): {@link Ops.Typed}. */
    CAST(Role.PASSIVE, Kind.MAY_THROW),
    NULL_CHECK(Role.PASSIVE, Kind.MAY_THROW),
    /** (lengths): {@link Ops.Typed}, with the array's class. Only lifted code has more than one length. */
    NEW_ARRAY(Role.PASSIVE, Kind.MAY_THROW),
    /** (array, length): a new array of the same class. */
    NEW_LIKE(Role.PASSIVE, Kind.MAY_THROW),
    /** (): {@link Ops.Typed}. An object on which no constructor has run. */
    ALLOCATE(Role.PASSIVE, Kind.PURE),
    LENGTH(Role.PASSIVE, Kind.MAY_THROW),
    /** (array, index, shadow if active): {@link Ops.ElementAccess}. */
    LOAD(Role.ACCESS, Kind.MAY_THROW),
    /** (array, index, value, shadow if active): {@link Ops.ElementAccess}. */
    STORE(Role.ACCESS, Kind.EFFECT),
    /** (the arguments of System.arraycopy, both shadows if active): {@link Ops.Copy}. */
    COPY(Role.COPY, Kind.EFFECT),
    /** (object or null, shadow if active): {@link Ops.FieldAccess}. */
    GET_FIELD(Role.ACCESS, Kind.MAY_THROW),
    /** (object or null, value, shadow if active): {@link Ops.FieldAccess}. */
    PUT_FIELD(Role.ACCESS, Kind.EFFECT),
    /** As PUT_FIELD, for a field that the JVM has already set: a box's value or a lambda's capture. */
    INIT_FIELD(Role.ACCESS, Kind.EFFECT),

    /** (arguments): {@link Ops.Call}. The analysis leaves only those through which no derivative passes. */
    CALL(Role.PASSIVE, Kind.EFFECT),
    /** (arguments): {@link Ops.Invoke}. */
    INVOKE(Role.INVOKE, Kind.EFFECT),
    /** (arguments): {@link Ops.RuntimeCall}. */
    RUNTIME(Role.PASSIVE, Kind.EFFECT),
    /** (exception). The rest of the region never runs. */
    THROW(Role.PASSIVE, Kind.EFFECT),
    /** (): {@link Ops.Refuse}. */
    REFUSE(Role.PASSIVE, Kind.EFFECT),
    /** (array, shadow if active): {@link Ops.Output}. */
    OUTPUT(Role.OUTPUT, Kind.EFFECT),
    /** (snapshots, state): marks the loop around it as one to reverse from snapshots. */
    CHECKPOINT(Role.PASSIVE, Kind.EFFECT),

    /** (condition, the monitor if locked): {@link Ops.Branch}. */
    IF(Role.BRANCH, Kind.CONTROL),
    /** (start, end, initial values): {@link Ops.CountedLoop}. */
    FOR(Role.LOOP, Kind.CONTROL),
    /** (initial values): a {@link Ops.Loop} whose body runs at least once. */
    LOOP(Role.LOOP, Kind.CONTROL),

    /** (shadow, index): {@link Ops.ShadowAccess}. */
    ADJOINT_GET(Role.SHADOW, Kind.PURE),
    /** (shadow, index, value): {@link Ops.ShadowAccess}. */
    ADJOINT_SET(Role.SHADOW, Kind.EFFECT),
    /** (shadow, index, value): {@link Ops.ShadowAccess}. */
    ADJOINT_ADD(Role.SHADOW, Kind.EFFECT),
    /** (rounds): pushes a {@link Ops.Room} on the tape. */
    RESERVE(Role.ROOM, Kind.EFFECT),
    /** (rounds): pops that {@link Ops.Room}. */
    RELEASE(Role.ROOM, Kind.EFFECT),
    /** (array, first index, offset): {@link Ops.TapeAccess}. */
    TAPE_READ(Role.TAPE, Kind.PURE),
    /** (array, first index, offset, value): {@link Ops.TapeAccess}. */
    TAPE_WRITE(Role.TAPE, Kind.EFFECT);

    /** How derivatives pass through an operation. The passes that differentiate switch on this, with no default. */
    public enum Role {
        /** By the terms in {@link Linear}. */
        ARITHMETIC,
        /** They do not. */
        PASSIVE,
        /** Through the shadow of one element or field. */
        ACCESS,
        COPY,
        OUTPUT,
        INVOKE,
        BRANCH,
        LOOP,
        /** This and the next two are in derivative code alone, which only the tangent pass differentiates again. */
        SHADOW,
        ROOM,
        TAPE
    }

    enum Kind {
        PURE,
        MAY_THROW,
        EFFECT,
        CONTROL
    }

    final Role role;
    final Kind kind;

    Opcode(Role role, Kind kind) {
        this.role = role;
        this.kind = kind;
    }
}
