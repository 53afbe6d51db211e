package org.adjoint4j.bytecode.internal.differentiate;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Op.Spec;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Value;

/** The adjoints that a stretch of reverse code has added up so far, by the original value. */
final class Adjoints {
    static final Value ZERO = Value.of(0.0);

    private final Builder builder;
    private final Activity activity;
    private final Map<Value, Value> sums = new LinkedHashMap<>();

    Adjoints(Builder builder, Activity activity) {
        this.builder = builder;
        this.activity = activity;
    }

    Value of(Value value) {
        return sums.getOrDefault(value, ZERO);
    }

    List<Value> of(List<Value> values) {
        return values.stream().map(this::of).toList();
    }

    void add(Value value, Value term) {
        if (activity.isActive(value) && !term.is(0)) {
            sums.merge(value, term, (sum, more) -> builder.apply(Opcode.ADD, sum, more));
        }
    }

    void add(List<Value> values, List<Value> terms) {
        for (int i = 0; i < terms.size(); i++) {
            add(values.get(i), terms.get(i));
        }
    }

    /** The adjoints of the values that are defined outside a region. */
    Map<Value, Value> outside(Region region) {
        Map<Value, Value> outer = new LinkedHashMap<>(sums);
        outer.keySet().removeIf(value -> value.owner() == region);
        return outer;
    }

    /**
     * Appends a loop whose body has added {@code inner} to adjoints, and takes in their totals over all rounds. The
     * body must yield its carried values already; {@code goOn} is a LOOP's flag. Returns the loop's other results.
     */
    List<Value> closeLoop(
            Spec spec,
            List<Value> bounds,
            List<Value> initial,
            Region body,
            Map<Value, Value> inner,
            List<Value> goOn) {
        List<Value> starts = new ArrayList<>(initial);
        inner.forEach((value, term) -> {
            Value total = body.addParam(double.class);
            body.yields().add(builder.within(body, () -> builder.apply(Opcode.ADD, total, term)));
            starts.add(of(value));
        });
        body.yields().addAll(goOn);
        List<Value> results = builder.loop(spec, bounds, starts, body);
        Iterator<Value> totals = results.listIterator(initial.size());
        inner.keySet().forEach(value -> sums.put(value, totals.next()));
        return results.subList(0, initial.size());
    }
}
