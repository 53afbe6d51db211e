package org.adjoint4j.bytecode.internal.ir;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.adjoint4j.bytecode.internal.link.Callee;
import org.jspecify.annotations.Nullable;

/**
 * One operation. Branches and loops hold their bodies as regions, so control flow is always structured. What an opcode
 * has beyond plain arguments is read through its view: see {@link Ops}.
 */
public class Op {
    /** A variation on an opcode. */
    public enum Flag {
        /** Known not to throw. */
        SAFE,
        /** Gives zero or null, or does nothing, where the plain operation would throw. */
        SPECULATIVE,
        /** A call whose last result is the exception that it threw, or null. */
        CATCHES,
        /** A call that only makes an object of its owner's class; INIT_FIELD says where the arguments went. */
        ALLOCATES,
        /** An IF whose first region always runs, holding a monitor. */
        LOCKED,
        /** Computed for a derivative alone, so that it costs the same in either sweep. */
        EXTRA,
        /** The allocation of a shadow. */
        SHADOW,
        /** A loop that reverses each round before the next, so that no round's shadows outlive it. */
        JOINT,
        /** A loop of the reverse sweep. It carries only adjoints, whose sums may be reordered. */
        REVERSE,
        /** A STORE that only the reverse sweep runs, to put back what the next one overwrites. */
        UNDO,
        /** A copy of a loop for when it makes too few rounds to be worth tuning. */
        SHORT
    }

    /** All of an operation but its operands and results. Each kind of detail, such as a field, has its own factory. */
    @SuppressWarnings("EnumOrdinal") // for bits that never leave this class
    public static final class Spec {
        private final Operation operation;
        private final int flags;
        private final @Nullable Memory memory;

        record Operation(Opcode code, @Nullable Object detail) {}

        private Spec(Operation operation, int flags, @Nullable Memory memory) {
            this.operation = operation;
            this.flags = flags;
            this.memory = memory;
        }

        private static Spec make(Opcode code, @Nullable Object detail, Flag... flags) {
            int bits = 0;
            for (Flag flag : flags) {
                bits |= 1 << flag.ordinal();
            }
            return new Spec(new Operation(code, detail), bits, null);
        }

        public static Spec of(Opcode code, Flag... flags) {
            return make(code, null, flags);
        }

        public static Spec of(Opcode code, Class<?> type, Flag... flags) {
            return make(code, type, flags);
        }

        public static Spec of(Opcode code, Field field, Flag... flags) {
            return make(code, field, flags);
        }

        public static Spec of(Opcode code, TapeBlock block) {
            return make(code, block);
        }

        public static Spec compare(int ifUnordered) {
            return make(Opcode.COMPARE, ifUnordered);
        }

        public static Spec test(Relation relation) {
            return make(Opcode.TEST, relation);
        }

        public static Spec math(Method method) {
            return make(Opcode.MATH, method);
        }

        public static Spec linearized(String function) {
            return make(Opcode.LINEARIZED, function);
        }

        public static Spec call(Callee callee, Flag... flags) {
            return make(Opcode.CALL, callee, flags);
        }

        public static Spec invoke(Function function) {
            return make(Opcode.INVOKE, function);
        }

        public static Spec runtime(Helper helper) {
            return make(Opcode.RUNTIME, helper);
        }

        public static Spec refuse(String message) {
            return make(Opcode.REFUSE, message);
        }

        public static Spec counted(int step, Flag... flags) {
            return make(Opcode.FOR, step, flags);
        }

        public Opcode code() {
            return operation.code();
        }

        /** A key that is equal for two that compute the same from the same arguments. */
        public Object operation() {
            return operation;
        }

        @Nullable
        Object detail() {
            return operation.detail();
        }

        public boolean is(Flag flag) {
            return (flags & 1 << flag.ordinal()) != 0;
        }

        public Spec with(Flag flag) {
            return new Spec(operation, flags | 1 << flag.ordinal(), memory);
        }

        public Spec without(Flag flag) {
            return new Spec(operation, flags & ~(1 << flag.ordinal()), memory);
        }

        /** This operation, moved to where it is no longer known to be safe. */
        public Spec speculated() {
            return with(Flag.SPECULATIVE).without(Flag.SAFE);
        }

        public Spec with(@Nullable Memory accesses) {
            return new Spec(operation, flags, accesses);
        }

        /** This opcode and detail, with the flags and the memory of another. */
        public Spec like(Spec other) {
            return new Spec(operation, other.flags, other.memory);
        }
    }

    /** What an operation is made from. */
    record Draft(
            Region owner, Spec spec, List<Value> args, List<Class<?>> types, List<Region> regions, Location location) {}

    private final Spec spec;
    private final List<Value> args;
    private final List<Region> regions;
    private final List<Value> results = new ArrayList<>(1);
    private final Location location;
    private @Nullable BitSet reads;
    private @Nullable BitSet writes;

    Op(Draft draft) {
        spec = draft.spec();
        args = List.copyOf(draft.args());
        regions = draft.regions();
        location = draft.location();
        for (Class<?> type : draft.types()) {
            results.add(Value.definedIn(draft.owner(), this, type));
        }
    }

    public Spec spec() {
        return spec;
    }

    public Opcode code() {
        return spec.code();
    }

    public Opcode.Role role() {
        return code().role;
    }

    final <T> T detail(Class<T> type) {
        return type.cast(Objects.requireNonNull(spec.detail()));
    }

    public boolean is(Flag flag) {
        return spec.is(flag);
    }

    public List<Value> args() {
        return args;
    }

    public Value arg(int index) {
        return args.get(index);
    }

    /** How many of the arguments come before the shadows. */
    int plainCount() {
        return args.size();
    }

    public List<Value> plainArgs() {
        return args.subList(0, plainCount());
    }

    /** Whether this moves numbers that have derivatives through memory, and so names their shadows. */
    public boolean isActive() {
        return args.size() > plainCount();
    }

    /** Whether this allocates the shadow of some numbers, which is as long as its {@link Lanes} make it. */
    public boolean allocatesLanes() {
        return is(Flag.SHADOW) && result().type() == double[].class;
    }

    public List<Value> results() {
        return results;
    }

    public Value result(int index) {
        return results.get(index);
    }

    public Value result() {
        return results.get(0);
    }

    public List<Class<?>> resultTypes() {
        return typesOf(results);
    }

    public static List<Class<?>> typesOf(List<Value> values) {
        List<Class<?>> types = new ArrayList<>(values.size());
        values.forEach(value -> types.add(value.type()));
        return types;
    }

    public List<Region> regions() {
        return regions;
    }

    public Location location() {
        return location;
    }

    public boolean isLoop() {
        return role() == Opcode.Role.LOOP;
    }

    /** Whether the result depends on the arguments alone, and computing it can do no harm. */
    public boolean isPure() {
        return switch (role()) {
            case ARITHMETIC -> !hasEffect();
            case PASSIVE ->
                code() != Opcode.CALL && code() != Opcode.NEW_LIKE && allocatedClass() == null && !hasEffect();
            case ACCESS, COPY, OUTPUT, INVOKE, BRANCH, LOOP, SHADOW, ROOM, TAPE -> false;
        };
    }

    /** Whether doing this again gives the same result, as long as the memory that it reads is unchanged. */
    public boolean isRepeatable() {
        return switch (code()) {
            case DIV, REM, CAST, LENGTH, NULL_CHECK -> true;
            default -> isPure() || (spec.memory != null && spec.memory.repeatable());
        };
    }

    /** Whether the operation itself, its regions aside, must run even if nothing uses its results. */
    public boolean hasEffect() {
        boolean mayThrow = !is(Flag.SAFE) && !is(Flag.SPECULATIVE);
        return switch (code()) {
            case DIV, REM -> mayThrow && !result().isFloating() && (!arg(1).isConstant() || arg(1).is(0));
            case RUNTIME -> !detail(Helper.class).pure();
            case CALL -> !is(Flag.ALLOCATES) && (mayThrow || !isRepeatable());
            case LOOP -> true; // it may never end
            case IF -> is(Flag.LOCKED);
            default -> code().kind == Opcode.Kind.EFFECT || (code().kind == Opcode.Kind.MAY_THROW && mayThrow);
        };
    }

    /** Whether an exception can be ruled out at little cost, so that this may run where the original would not. */
    public boolean isSpeculable() {
        return switch (code()) {
            case LOAD, GET_FIELD, LENGTH, CAST -> isRepeatable();
            case DIV, REM -> result().isFloating() || (arg(1).isConstant() && !arg(1).is(0));
            default -> isPure();
        };
    }

    /** The exact class of the object that this operation makes, or null if it is no allocation. */
    public @Nullable Class<?> allocatedClass() {
        return switch (code()) {
            case NEW_ARRAY, ALLOCATE -> detail(Class.class);
            case CALL -> is(Flag.ALLOCATES) ? detail(Callee.class).owner() : null;
            default -> null;
        };
    }

    public Memory memory() {
        return spec.memory == null ? Memory.NONE : spec.memory;
    }

    /** The cells that this operation or its regions may read. Callers must not change the set. */
    public BitSet reads() {
        if (reads == null) {
            BitSet all = (BitSet) memory().reads().clone();
            regions.forEach(region -> region.ops().forEach(op -> all.or(op.reads())));
            reads = all;
        }
        return reads;
    }

    /** The memory of a call that stands in for this operation and its regions. */
    public Memory summary() {
        return new Memory(reads(), writes(), new BitSet(), false);
    }

    /** Visits the values that this operation and its regions use. */
    public void forEachUse(Consumer<Value> visitor) {
        walk(op -> {
            op.args.forEach(visitor);
            op.regions.forEach(region -> region.yields().forEach(visitor));
        });
    }

    /** The values that this operation and its regions use, and that are defined before it. */
    public Set<Value> freeValues() {
        Set<Region> inside = new HashSet<>();
        walk(op -> inside.addAll(op.regions));
        Set<Value> free = new LinkedHashSet<>();
        forEachUse(free::add);
        free.removeIf(value -> value.isConstant() || inside.contains(value.owner()));
        return free;
    }

    /** Visits each value that passes through this branch or loop, with the parameter or result that it becomes. */
    public void forEachMerge(BiConsumer<Value, Value> visitor) {
        for (int i = 0; i < results.size() && !regions.isEmpty(); i++) {
            for (Region region : regions) {
                visitor.accept(region.yields().get(i), results.get(i));
            }
            if (this instanceof Ops.Loop loop) {
                visitor.accept(loop.initial().get(i), loop.carried().get(i));
                visitor.accept(loop.next().get(i), loop.carried().get(i));
            }
            if (this instanceof Ops.CountedLoop loop) {
                visitor.accept(loop.initial().get(i), results.get(i));
            }
        }
    }

    /** The cells that this operation or its regions may write. Callers must not change the set. */
    public BitSet writes() {
        if (writes == null) {
            BitSet all = (BitSet) memory().writes().clone();
            regions.forEach(region -> region.ops().forEach(op -> all.or(op.writes())));
            writes = all;
        }
        return writes;
    }

    /** Visits this operation and all within it, in program order. */
    public void walk(Consumer<Op> visitor) {
        visitor.accept(this);
        for (Region region : regions) {
            region.walk(visitor);
        }
    }

    /** Whether this operation or one within it passes the test. */
    public boolean contains(Predicate<Op> test) {
        boolean found = test.test(this);
        for (int i = 0; !found && i < regions.size(); i++) {
            found = regions.get(i).contains(test);
        }
        return found;
    }

    /** Whether the value is there before this operation starts. */
    public boolean isPrecededBy(Value value) {
        return value.isConstant() || (value.definer() != this && !contains(op -> op.regions.contains(value.owner())));
    }
}
