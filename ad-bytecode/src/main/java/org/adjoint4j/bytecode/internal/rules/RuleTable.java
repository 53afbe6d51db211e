package org.adjoint4j.bytecode.internal.rules;

import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.Map;
import org.adjoint4j.internal.Partial;
import org.adjoint4j.internal.Rules;
import org.jspecify.annotations.Nullable;

/** Finds the methods of {@link Rules} by the function that they differentiate. */
public final class RuleTable {
    private static final Map<String, Map<Integer, Method>> RULES = new HashMap<>();

    static {
        for (Method method : Rules.class.getDeclaredMethods()) {
            Partial partial = method.getAnnotation(Partial.class);
            for (String name : partial == null ? new String[0] : partial.of()) {
                RULES.computeIfAbsent(name, unseen -> new HashMap<>()).put(partial.by(), method);
            }
        }
    }

    private RuleTable() {}

    public static boolean hasRules(String function) {
        return RULES.containsKey(function);
    }

    /** Returns null where the derivative is zero. */
    public static @Nullable Method rule(String function, int argument) {
        return RULES.getOrDefault(function, Map.of()).get(argument);
    }
}
