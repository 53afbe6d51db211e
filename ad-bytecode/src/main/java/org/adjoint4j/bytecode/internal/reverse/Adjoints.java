package org.adjoint4j.bytecode.internal.reverse;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.linearize.Activity;
import org.adjoint4j.bytecode.internal.pass.Pass;
import org.adjoint4j.bytecode.internal.plan.TapePlan;
import org.jspecify.annotations.Nullable;

/** The adjoints that a stretch of reverse code has added up so far, by the original value. */
final class Adjoints {
    static final Value ZERO = Value.of(0.0);

    /** Terms that wait to be added take registers. */
    private static final int MAX_OPEN_TERMS = 4;

    private final Builder builder;
    private final Activity activity;
    private final boolean collectsFactors;

    /** For each value, the terms of its adjoint, with their constant factors. */
    private final Map<Value, Map<Value, Double>> sums = new LinkedHashMap<>();

    private final Map<List<Value>, Value> products = new HashMap<>();

    Adjoints(Builder builder, TapePlan plan) {
        this.builder = builder;
        this.activity = plan.activity;
        this.collectsFactors = plan.isOn(Pass.CONSTANT_FACTORS);
    }

    ScaledValue scaledOf(Value value) {
        return ScaledValue.sum(sums.getOrDefault(value, Map.of()), builder);
    }

    Value of(Value value) {
        return scaledOf(value).apply(builder).named(nameOf(value));
    }

    /** The name of a value's adjoint in printed source. */
    static @Nullable String nameOf(Value value) {
        return value.name() == null ? null : value.name() + "Bar";
    }

    List<Value> of(List<Value> values) {
        return values.stream().map(this::of).toList();
    }

    void add(Value value, Value term) {
        add(value, ScaledValue.of(term));
    }

    void add(Value value, ScaledValue term) {
        if (activity.isActive(value) && !term.isZero()) {
            Map<Value, Double> terms = sums.computeIfAbsent(value, none -> new LinkedHashMap<>());
            ScaledValue open = collectsFactors ? term : new ScaledValue(1, term.apply(builder));
            terms.merge(open.base(), open.factor(), Double::sum);
            if (terms.size() > MAX_OPEN_TERMS) {
                ScaledValue sum = scaledOf(value);
                terms.clear();
                terms.put(sum.base(), sum.factor());
            }
        }
    }

    /** The chain rule. */
    void addProduct(Value value, ScaledValue adjoint, Value partial) {
        if (partial.is(1) || partial.is(-1)) {
            add(value, partial.is(1) ? adjoint : adjoint.negated());
            return;
        }
        ScaledValue other = ScaledValue.of(partial);
        boolean merges = collectsFactors && ScaledValue.isModerate(adjoint.factor() * other.factor());
        Value a = merges ? adjoint.base() : adjoint.apply(builder);
        Value b = merges ? other.base() : partial;
        Value product = products.get(List.of(b, a));
        if (product == null) {
            product = products.computeIfAbsent(List.of(a, b), unseen -> builder.apply(Opcode.TIMES, a, b));
        }
        add(value, new ScaledValue(merges ? adjoint.factor() * other.factor() : 1, product));
    }

    void add(List<Value> values, List<Value> terms) {
        for (int i = 0; i < terms.size(); i++) {
            add(values.get(i), terms.get(i));
        }
    }

    /** The adjoints of the values that are defined outside a region. The builder must still be in its reverse. */
    Map<Value, Value> outside(Region region) {
        Map<Value, Value> outer = new LinkedHashMap<>();
        sums.keySet().stream().filter(value -> value.owner() != region).forEach(value -> outer.put(value, of(value)));
        return outer;
    }

    /**
     * Appends a loop whose body has added {@code inner} to adjoints, and takes in their totals over all rounds. The
     * body must yield its carried values already, and a LOOP's flag. Returns the loop's other results.
     */
    List<Value> closeLoop(Op.Spec spec, List<Value> bounds, List<Value> initial, Region body, Map<Value, Value> inner) {
        List<Value> starts = new ArrayList<>(initial);
        inner.forEach((value, term) -> {
            Value total = body.addParam(double.class).named(nameOf(value));
            body.yields().add(starts.size(), builder.within(body, () -> builder.add(total, term)));
            starts.add(of(value));
        });

        List<Value> results = builder.loop(spec, bounds, starts, body);
        Iterator<Value> totals = results.listIterator(initial.size());
        for (Value value : inner.keySet()) {
            sums.remove(value);
            add(value, totals.next());
        }
        return results.subList(0, initial.size());
    }
}
