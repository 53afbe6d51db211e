package org.adjoint4j.bytecode.internal.ir;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A source line, with the chain of inlined calls that led to it. */
public record Location(
        Origin origin,
        String className,
        String method,
        String file,
        int line,
        @Nullable Location caller) {
    /** Whose code a line is. */
    public enum Origin {
        USER,
        JDK,
        GENERATOR
    }

    public static final Location NONE = new Location(Origin.GENERATOR, "", "", "", -1, null);

    /** This location as reached from {@code site}. */
    public Location calledFrom(@Nullable Location site) {
        if (site == null) {
            return this;
        }
        return new Location(origin, className, method, file, line, caller == null ? site : caller.calledFrom(site));
    }

    /** The innermost line of the chain that the user wrote, or this one if there is none. */
    public Location inUserCode() {
        for (Location at = this; at != null; at = at.caller) {
            if (at.origin == Origin.USER) {
                return at;
            }
        }
        return this;
    }

    /** The frames that a plain call would show here, innermost first. */
    public List<StackTraceElement> frames() {
        List<StackTraceElement> frames = new ArrayList<>();
        for (Location at = this; at != null; at = at.caller) {
            if (at.origin != Origin.GENERATOR) {
                frames.add(new StackTraceElement(at.className, at.method, at.file, at.line));
            }
        }
        return frames;
    }

    /** Words a message: the user's innermost line, then what happened there, then the calls that led to it. */
    public String report(String what) {
        List<String> chain = new ArrayList<>();
        for (Location at = this; at != null; at = at.caller) {
            if (at.origin == Origin.USER) {
                chain.add(at.qualifiedMethod() + " (" + at + ")");
            }
        }
        return chain.isEmpty()
                ? what
                : inUserCode() + ": " + what + "\n  reached from: " + String.join(", called by ", chain);
    }

    public String qualifiedMethod() {
        return className.substring(className.lastIndexOf('.') + 1) + "." + method;
    }

    @Override
    public String toString() {
        return line < 0 ? file : file + ":" + line;
    }
}
