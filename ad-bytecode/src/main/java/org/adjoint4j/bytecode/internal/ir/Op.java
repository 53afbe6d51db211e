package org.adjoint4j.bytecode.internal.ir;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.adjoint4j.bytecode.internal.link.Callee;
import org.jspecify.annotations.Nullable;

/** One operation. Branches and loops hold their bodies as regions, so control flow is always structured. */
public final class Op {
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

    /** All of an operation but its operands and results. */
    public record Spec(
            Opcode code,
            @Nullable Object attribute,
            Set<Flag> flags,
            @Nullable Memory memory) {
        public static Spec of(Opcode code, @Nullable Object attribute, Flag... flags) {
            return new Spec(code, attribute, Set.of(flags), null);
        }

        public Spec with(Flag flag) {
            Set<Flag> more = EnumSet.of(flag);
            more.addAll(flags);
            return new Spec(code, attribute, more, memory);
        }

        /** This operation, moved to where it is no longer known to be safe. */
        public Spec speculated() {
            Set<Flag> changed = EnumSet.of(Flag.SPECULATIVE);
            changed.addAll(flags);
            changed.remove(Flag.SAFE);
            return new Spec(code, attribute, changed, memory);
        }

        public Spec with(@Nullable Memory accesses) {
            return new Spec(code, attribute, flags, accesses);
        }

        public Spec withAttribute(Object other) {
            return new Spec(code, other, flags, memory);
        }
    }

    private final Spec spec;
    private final List<Value> args;
    private final List<Region> regions;
    private final List<Value> results = new ArrayList<>(1);
    private final Location location;
    private @Nullable BitSet reads;
    private @Nullable BitSet writes;

    Op(Region owner, Spec spec, List<Value> args, List<Class<?>> types, List<Region> regions, Location location) {
        this.spec = spec;
        this.args = List.copyOf(args);
        this.regions = regions;
        this.location = location;
        for (Class<?> type : types) {
            results.add(Value.definedIn(owner, this, type));
        }
    }

    public Spec spec() {
        return spec;
    }

    public Opcode code() {
        return spec.code();
    }

    public <T> T attribute(Class<T> type) {
        return type.cast(Objects.requireNonNull(spec.attribute()));
    }

    public boolean is(Flag flag) {
        return spec.flags().contains(flag);
    }

    public List<Value> args() {
        return args;
    }

    public Value arg(int index) {
        return args.get(index);
    }

    public List<Value> results() {
        return results;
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
        return code() == Opcode.FOR || code() == Opcode.LOOP;
    }

    /** A loop's body. */
    public Region body() {
        return regions.get(0);
    }

    /** A loop's initial values, one for each result. */
    public List<Value> initial() {
        return args.subList(args.size() - results.size(), args.size());
    }

    /** A loop's carried parameters, one for each result. */
    public List<Value> carried() {
        List<Value> params = body().params();
        return params.subList(params.size() - results.size(), params.size());
    }

    /** Whether the result depends on the arguments alone, and computing it can do no harm. */
    public boolean isPure() {
        return switch (code()) {
            case ALLOCATE, CALL, NEW_ARRAY, NEW_LIKE, LOAD, GET_FIELD, ADJOINT_GET, TAPE_READ -> false;
            default -> regions.isEmpty() && !hasEffect();
        };
    }

    /** Whether doing this again gives the same result, as long as the memory that it reads is unchanged. */
    public boolean isRepeatable() {
        return switch (code()) {
            case DIV, REM, CAST, LENGTH, NULL_CHECK -> true;
            default -> isPure() || (spec.memory() != null && spec.memory().repeatable());
        };
    }

    /** Whether the operation itself, its regions aside, must run even if nothing uses its results. */
    public boolean hasEffect() {
        boolean mayThrow = !is(Flag.SAFE) && !is(Flag.SPECULATIVE);
        return switch (code()) {
            case DIV, REM -> mayThrow && !result().isFloating() && (!arg(1).isConstant() || arg(1).is(0));
            case RUNTIME -> !attribute(Helper.class).pure();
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
            case NEW_ARRAY, ALLOCATE -> attribute(Class.class);
            case CALL -> is(Flag.ALLOCATES) ? attribute(Callee.class).owner() : null;
            default -> null;
        };
    }

    public Memory memory() {
        return spec.memory() == null ? Memory.NONE : spec.memory();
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
        forEachUse(value -> {
            if (!value.isConstant() && !inside.contains(value.owner())) {
                free.add(value);
            }
        });
        return free;
    }

    /** Visits each value that passes through this branch or loop, with the parameter or result that it becomes. */
    public void forEachMerge(BiConsumer<Value, Value> visitor) {
        for (int i = 0; i < results.size() && !regions.isEmpty(); i++) {
            for (Region region : regions) {
                visitor.accept(region.yields().get(i), results.get(i));
            }
            if (isLoop()) {
                visitor.accept(initial().get(i), carried().get(i));
                visitor.accept(body().yields().get(i), carried().get(i));
            }
            if (code() == Opcode.FOR) {
                visitor.accept(initial().get(i), results.get(i));
            }
        }
    }

    /** The cells that this operation or its regions may write. Callers must not change the set. */
    public BitSet writes() {
        if (writes == null) {
            BitSet all = new BitSet();
            if (spec.memory() != null) {
                all.or(spec.memory().writes());
            }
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

    /** Whether the value is there before this operation starts. */
    public boolean isPrecededBy(Value value) {
        boolean[] inside = {value.definer() == this};
        walk(op -> inside[0] |= !value.isConstant() && op.regions.contains(value.owner()));
        return !inside[0];
    }
}
