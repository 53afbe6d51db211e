package org.adjoint4j.bytecode.internal.lift;

import java.util.ArrayList;
import java.util.List;
import org.adjoint4j.bytecode.internal.ir.Value;

/** The operand stack, holding IR values. */
final class Operands {
    private final List<Value> values = new ArrayList<>();

    List<Value> values() {
        return values;
    }

    void push(Value value) {
        values.add(value);
    }

    Value pop() {
        return values.remove(values.size() - 1);
    }

    Value peek(int depth) {
        return values.get(values.size() - 1 - depth);
    }

    /** Pops values, and returns them in the order in which they were pushed. */
    List<Value> pop(int count) {
        List<Value> top = values.subList(values.size() - count, values.size());
        List<Value> popped = new ArrayList<>(top);
        top.clear();
        return popped;
    }

    /** Pops as many values as fill the given number of words, a long or a double being two. */
    List<Value> popWords(int words) {
        int count = 0;
        for (int left = words; left > 0; count++) {
            Class<?> type = peek(count).type();
            left -= type == long.class || type == double.class ? 2 : 1;
        }
        return pop(count);
    }

    /** Copies the top words to a place some words further down. */
    void duplicate(int words, int skipped) {
        List<Value> top = popWords(words);
        List<Value> below = popWords(skipped);
        values.addAll(top);
        values.addAll(below);
        values.addAll(top);
    }
}
