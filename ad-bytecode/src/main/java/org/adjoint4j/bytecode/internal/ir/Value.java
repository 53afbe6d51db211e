package org.adjoint4j.bytecode.internal.ir;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An SSA value: a constant, a region's parameter, or an operation's result. Constants are equal by content. */
public final class Value {
    public static final Value NULL = new Value(Types.NULL, null, null, null, false);

    private final Class<?> type;
    private final @Nullable Region owner;
    private final @Nullable Op definer;
    private final @Nullable Object constant;
    private final boolean undefined;
    private @Nullable String name;

    private Value(
            Class<?> type, @Nullable Region owner, @Nullable Op definer, @Nullable Object constant, boolean undefined) {
        this.type = type;
        this.owner = owner;
        this.definer = definer;
        this.constant = constant;
        this.undefined = undefined;
    }

    static Value definedIn(Region owner, @Nullable Op definer, Class<?> type) {
        return new Value(type, owner, definer, null, false);
    }

    /** An Integer, a Long, a Float or a Double. */
    public static Value of(Number constant) {
        Class<?> floating = constant instanceof Float ? float.class : double.class;
        Class<?> type = constant instanceof Integer ? int.class : constant instanceof Long ? long.class : floating;
        return new Value(type, null, null, constant, false);
    }

    /** A constant that stands for this very object. */
    public static Value object(Object constant) {
        return new Value(Object.class, null, null, constant, false);
    }

    public static Value zero(Class<?> type) {
        if (!type.isPrimitive()) {
            return NULL;
        }
        return type == double.class ? of(0.0) : type == float.class ? of(0f) : type == long.class ? of(0L) : of(0);
    }

    /** What a path yields for a variable that nothing reads after that path. It is emitted as zero. */
    public static Value undefined(Class<?> type) {
        Value zero = zero(type);
        return new Value(zero.type, null, null, zero.constant, true);
    }

    public Class<?> type() {
        return type;
    }

    /** The region that defines this value; null for a constant. */
    public @Nullable Region owner() {
        return owner;
    }

    public @Nullable Op definer() {
        return definer;
    }

    /** The defining operation if it has the given code. */
    public @Nullable Op definedBy(Opcode code) {
        return definer != null && definer.code() == code ? definer : null;
    }

    public boolean isConstant() {
        return owner == null;
    }

    public @Nullable Object constant() {
        return constant;
    }

    public boolean is(double number) {
        return constant instanceof Number actual && actual.doubleValue() == number;
    }

    public boolean isUndefined() {
        return undefined;
    }

    public boolean isFloating() {
        return Types.isFloating(type);
    }

    public boolean isReference() {
        return !type.isPrimitive();
    }

    /** The name in quotes, for a message, unless there is none or a compiler made it up. */
    public String describe(String otherwise) {
        String known = name == null && definer instanceof Ops.FieldAccess read
                ? read.field().getName()
                : name;
        return known == null || known.contains("$") ? otherwise : "`" + known + "`";
    }

    /** The user's name for the variable, where the class file has one. */
    public @Nullable String name() {
        return name;
    }

    public Value named(@Nullable String variable) {
        if (name == null && !isConstant()) {
            name = variable;
        }
        return this;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return (other instanceof Value that && isConstant() && that.isConstant())
                ? type == that.type && undefined == that.undefined && Objects.equals(constant, that.constant)
                : this == other;
    }

    @Override
    public int hashCode() {
        return isConstant() ? Objects.hashCode(constant) : System.identityHashCode(this);
    }
}
