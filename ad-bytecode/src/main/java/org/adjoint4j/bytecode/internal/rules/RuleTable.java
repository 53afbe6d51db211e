package org.adjoint4j.bytecode.internal.rules;

import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.adjoint4j.bytecode.internal.link.ClassFiles;
import org.adjoint4j.internal.Partial;
import org.adjoint4j.internal.Rules;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.AnnotationNode;

/** Finds the methods of {@link Rules} by the function that they differentiate. */
public final class RuleTable {
    private static final Map<String, Map<Integer, Method>> RULES = new HashMap<>();

    // From the class file, since reflection on annotations costs a cold JVM tens of milliseconds.
    static {
        ClassFiles files = new ClassFiles();
        for (Method method : Rules.class.getDeclaredMethods()) {
            AnnotationNode partial = ClassFiles.annotation(files.of(method), Partial.class);
            if (partial != null) {
                int by = partial.values.indexOf("by");
                for (Object name : (List<?>) partial.values.get(partial.values.indexOf("of") + 1)) {
                    RULES.computeIfAbsent((String) name, unseen -> new HashMap<>())
                            .put(by < 0 ? 0 : (Integer) partial.values.get(by + 1), method);
                }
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
