package org.adjoint4j.internal.tape;

import java.lang.StackWalker.StackFrame;
import java.util.Iterator;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;

/** The user's line that is running, and the method of {@code DoubleVar} or {@code Tape} that it called. */
record Caller(Line line, String operation) {
    record Line(String file, int number, String className, String methodName) {
        private static final Pattern LAMBDA = Pattern.compile("lambda\\$(.+)\\$\\d+");

        /** Returns a name such as {@code Model.step}. A lambda goes by the method that it is written in. */
        String method() {
            String simpleName = className.substring(className.lastIndexOf('.') + 1);
            return simpleName + "." + LAMBDA.matcher(methodName).replaceFirst("$1");
        }
    }

    // By name, since these classes are built on this package.
    private static final Set<String> OPERATIONS = Set.of("org.adjoint4j.DoubleVar", "org.adjoint4j.Tape");
    private static final Set<String> ENTRIES = Set.of("org.adjoint4j.TapedObjective", "org.adjoint4j.Objective");

    // The user's line is a few frames up, so the first batch of 16 holds it.
    private static final StackWalker WALKER =
            StackWalker.getInstance(Set.of(StackWalker.Option.RETAIN_CLASS_REFERENCE), 16);
    private static final Line UNKNOWN = new Line("unknown source", -1, "unknown", "unknown");

    static Caller find() {
        return WALKER.walk(frames -> find(frames.iterator()));
    }

    private static Caller find(Iterator<StackFrame> frames) {
        StackFrame called = null;
        Line line = UNKNOWN;
        while (frames.hasNext()) {
            StackFrame frame = frames.next();
            Class<?> type = frame.getDeclaringClass();
            if (OPERATIONS.contains(type.getName())) {
                called = frame;
            } else if (!isOurs(type) && !isPlatform(type)) {
                StackTraceElement source = frame.toStackTraceElement();
                String file = Objects.requireNonNullElse(source.getFileName(), UNKNOWN.file());
                int number = Math.max(-1, source.getLineNumber());
                line = new Line(file, number, source.getClassName(), source.getMethodName());
                break;
            }
        }
        return new Caller(line, called == null ? "operation" : called.getMethodName());
    }

    private static boolean isOurs(Class<?> type) {
        return type.getPackageName().equals(Caller.class.getPackageName()) || ENTRIES.contains(type.getName());
    }

    /** In {@code stream.reduce(DoubleVar::plus)}, the line to blame is beyond the stream's own frames. */
    private static boolean isPlatform(Class<?> type) {
        return type.getClassLoader() == null;
    }
}
