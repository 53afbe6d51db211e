package org.adjoint4j.bytecode.internal.runtime;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.adjoint4j.bytecode.internal.ir.Lanes;
import org.adjoint4j.bytecode.internal.ir.Location;
import org.adjoint4j.bytecode.internal.ir.TapeBlock;
import org.jspecify.annotations.Nullable;

/**
 * A generated class, with what is needed to run it and to explain it.
 *
 * @param lines the source line for each line number of the generated class
 * @param results the most results that one of its methods has
 * @param lanes the lanes of its shadows
 */
public record Compiled(Kernel kernel, List<Location> lines, List<TapeBlock> blocks, int results, Lanes lanes) {
    private static final String OWN_FRAMES = String.join(
            "|",
            "java.lang.(invoke..*|reflect..*|Class)",
            "java.util.Objects",
            "jdk.internal.reflect..*",
            "org.adjoint4j.bytecode.internal.(runtime|link)..*");

    /** Shows the user's lines, in an exception and its causes, where the generated class's were. */
    void restoreTrace(Throwable thrown) {
        Set<Throwable> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        for (Throwable at = thrown; at != null && seen.add(at); at = at.getCause()) {
            StackTraceElement[] trace = at.getStackTrace();
            List<StackTraceElement> frames = new ArrayList<>();
            for (StackTraceElement frame : trace) {
                if (!frame.getClassName().equals(kernel.getClass().getName())) {
                    frames.add(frame);
                } else if (frame.getLineNumber() > 0) {
                    if (frames.stream().allMatch(above -> above.getClassName().matches(OWN_FRAMES))) {
                        frames.clear();
                    }
                    frames.addAll(lines.get(frame.getLineNumber()).frames());
                }
            }
            // The JVM leaves out an exception's own constructors, which generated code may have inlined.
            while (!frames.isEmpty() && constructs(frames.get(0), at.getClass())) {
                frames.remove(0);
            }
            if (!frames.equals(List.of(trace))) {
                at.setStackTrace(frames.toArray(StackTraceElement[]::new));
            }
        }
    }

    private static boolean constructs(StackTraceElement frame, @Nullable Class<?> type) {
        return type != null
                && frame.getMethodName().equals("<init>")
                && (frame.getClassName().equals(type.getName()) || constructs(frame, type.getSuperclass()));
    }
}
