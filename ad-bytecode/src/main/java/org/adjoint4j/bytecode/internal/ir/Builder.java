package org.adjoint4j.bytecode.internal.ir;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Appends operations to a region, folding those that {@link Folding} can. */
public final class Builder {
    private Region region;
    private Location location = Location.NONE;

    public Builder(Region region) {
        this.region = region;
    }

    public Region region() {
        return region;
    }

    public Location location() {
        return location;
    }

    public void at(Location where) {
        location = where;
    }

    /** Runs {@code body} with {@code inner} as the region being built. */
    public <T> T within(Region inner, Supplier<T> body) {
        Region outer = region;
        Location where = location;
        region = inner;
        T result = body.get();
        region = outer;
        location = where;
        return result;
    }

    /** Builds a region without parameters that yields what {@code body} returns. */
    public Region region(Supplier<List<Value>> body) {
        Region inner = new Region();
        inner.yields().addAll(within(inner, body));
        return inner;
    }

    public List<Value> emit(Op.Spec spec, List<Value> args, List<Class<?>> types) {
        List<Value> folded = Folding.fold(this, spec, args, types);
        return folded != null ? folded : append(spec, args, types, List.of());
    }

    public List<Value> append(Op.Spec spec, List<Value> args, List<Class<?>> types, List<Region> regions) {
        Op op = Ops.create(new Op.Draft(region, spec, args, types, regions, location));
        region.ops().add(op);
        return op.results();
    }

    public Value value(Op.Spec spec, Class<?> type, Value... args) {
        return emit(spec, Arrays.asList(args), List.of(type)).get(0);
    }

    public void effect(Op.Spec spec, Value... args) {
        emit(spec, Arrays.asList(args), List.of());
    }

    /** An arithmetic operation whose result has the type of its first argument. */
    public Value apply(Opcode code, Value... args) {
        return value(Op.Spec.of(code), args[0].type(), args);
    }

    public Value add(Value a, Value b) {
        return apply(Opcode.ADD, a, b);
    }

    public Value add(Value a, int b) {
        return add(a, Value.of(b));
    }

    public Value sub(Value a, Value b) {
        return apply(Opcode.SUB, a, b);
    }

    public Value mul(Value a, Value b) {
        return apply(Opcode.MUL, a, b);
    }

    public Value mul(Value a, int b) {
        return mul(a, Value.of(b));
    }

    /** Reads an element of an array of doubles or objects that only generated code knows. */
    public Value load(Value array, int index) {
        Class<?> type = array.type().componentType();
        return value(Op.Spec.of(Opcode.LOAD, type), type, array, Value.of(index));
    }

    public void store(Value array, int index, Value value) {
        effect(Op.Spec.of(Opcode.STORE, array.type().componentType()), array, Value.of(index), value);
    }

    public Value test(Relation relation, Value a, Value b) {
        return value(Op.Spec.test(relation), int.class, a, b);
    }

    public Value select(Value condition, Value then, Value otherwise) {
        return value(Op.Spec.of(Opcode.SELECT), Types.join(then.type(), otherwise.type()), condition, then, otherwise);
    }

    /** Math.max or Math.min of two ints. */
    public Value extreme(String name, Value a, Value b) {
        try {
            return value(Op.Spec.math(Math.class.getMethod(name, int.class, int.class)), int.class, a, b);
        } catch (NoSuchMethodException e) {
            throw new IllegalArgumentException(name, e);
        }
    }

    public Value convert(Value value, Class<?> target) {
        return value(Op.Spec.of(Opcode.CONVERT, target), Types.erase(target), value);
    }

    public Value cast(Value value, Class<?> target) {
        return value(Op.Spec.of(Opcode.CAST, target), Types.erase(target), value);
    }

    public Value newArray(Class<?> type, Value length, Op.Flag... flags) {
        return value(Op.Spec.of(Opcode.NEW_ARRAY, type, flags), type, length);
    }

    /** Gives a reference the array type that the verifier has already proved. */
    public Value coerce(Value value, Class<?> erased) {
        return erased.isArray() ? cast(value, erased) : value;
    }

    /** Calls a helper, and returns its result, or null's constant if it has none. */
    public Value call(Helper helper, Value... args) {
        Class<?> type = Types.erase(helper.method().getReturnType());
        if (type == void.class) {
            effect(Op.Spec.runtime(helper), args);
            return Value.NULL;
        }
        return value(Op.Spec.runtime(helper), type, args);
    }

    public Value call(Helper helper, List<Value> args) {
        return call(helper, args.toArray(new Value[0]));
    }

    public List<Value> branch(Value condition, Region then, Region otherwise) {
        return branch(Op.Spec.of(Opcode.IF), List.of(condition), then, otherwise);
    }

    public List<Value> choose(Value condition, Supplier<List<Value>> then, Supplier<List<Value>> otherwise) {
        return branch(condition, region(then), region(otherwise));
    }

    /** Appends an IF. A result that is the same on both paths does not pass through it. */
    public List<Value> branch(Op.Spec spec, List<Value> args, Region then, Region otherwise) {
        List<Value> first = new ArrayList<>(then.yields());
        List<Value> second = new ArrayList<>(otherwise.yields());
        then.yields().clear();
        otherwise.yields().clear();
        Map<List<Value>, Integer> positions = new LinkedHashMap<>();
        List<Class<?>> types = new ArrayList<>();
        for (int i = 0; i < first.size(); i++) {
            Value a = first.get(i);
            Value b = second.get(i);
            if (agreed(a, then, b, otherwise) == null && positions.putIfAbsent(List.of(a, b), types.size()) == null) {
                types.add(Types.join(a.type(), b.type()));
                then.yields().add(a);
                otherwise.yields().add(b);
            }
        }
        boolean empty =
                types.isEmpty() && then.ops().isEmpty() && otherwise.ops().isEmpty();
        List<Value> merged = empty ? List.of() : append(spec, args, types, List.of(then, otherwise));
        List<Value> results = new ArrayList<>();
        for (int i = 0; i < first.size(); i++) {
            Value a = first.get(i);
            Value b = second.get(i);
            Integer position = positions.get(List.of(a, b));
            results.add(
                    position != null ? merged.get(position).named(a.name()).named(b.name()) : a.isUndefined() ? b : a);
        }
        return results;
    }

    private static @Nullable Value agreed(Value a, Region then, Value b, Region otherwise) {
        if (a.equals(b) || (b.isUndefined() && a.owner() != then)) {
            return a;
        }
        return a.isUndefined() && b.owner() != otherwise ? b : null;
    }

    /** A region of an IF, and what it is to yield, by key. */
    public record Arm<K>(Region region, Map<K, Value> values) {}

    public <K> Arm<K> arm(Supplier<Map<K, Value>> body) {
        Region inner = new Region();
        return new Arm<>(inner, within(inner, body));
    }

    /** Appends an IF whose regions yield by key. {@code missing} gives one side's stand-in for the other's value. */
    public <K> Map<K, Value> merge(
            Op.Spec spec, List<Value> args, Arm<K> first, Arm<K> second, UnaryOperator<Value> missing) {
        Set<K> keys = new LinkedHashSet<>(first.values().keySet());
        keys.addAll(second.values().keySet());
        for (K key : keys) {
            Value a = first.values().get(key);
            Value b = second.values().get(key);
            first.region().yields().add(a != null ? a : missing.apply(Objects.requireNonNull(b)));
            second.region().yields().add(b != null ? b : missing.apply(Objects.requireNonNull(a)));
        }
        List<Value> results = branch(spec, args, first.region(), second.region());
        Map<K, Value> merged = new LinkedHashMap<>();
        for (K key : keys) {
            merged.put(key, results.get(merged.size()));
        }
        return merged;
    }

    /** Appends a FOR, given its two bounds, or a LOOP, given none. */
    public List<Value> loop(Op.Spec spec, List<Value> bounds, List<Value> initial, Region body) {
        List<Value> args = new ArrayList<>(bounds);
        args.addAll(initial);
        List<Value> carried =
                body.params().subList(bounds.isEmpty() ? 0 : 1, body.params().size());
        List<Value> results = append(spec, args, Op.typesOf(carried), List.of(body));
        for (int i = 0; i < results.size(); i++) {
            results.get(i).named(carried.get(i).name());
        }
        return results;
    }
}
