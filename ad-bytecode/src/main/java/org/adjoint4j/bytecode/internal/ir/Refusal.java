package org.adjoint4j.bytecode.internal.ir;

import java.util.ArrayList;
import java.util.List;
import org.adjoint4j.NotDifferentiableException;

/** Why something cannot be differentiated, and what the user can do about it. */
public record Refusal(String what, String why, String fix) {
    /** The message, which begins with the innermost line of the user's. */
    public String at(Location location) {
        Location user = location.inUserCode();
        List<String> chain = new ArrayList<>();
        for (Location at = user; at != null; at = at.caller()) {
            if (at.origin() == Location.Origin.USER) {
                chain.add(at.qualifiedMethod() + " (" + at + ")");
            }
        }
        return (chain.isEmpty() ? "" : user + ": ") + "cannot differentiate " + what
                + (chain.isEmpty() ? "" : "\n  reached from: " + String.join(", called by ", chain))
                + "\n  why: " + why + "\n  fix: " + fix;
    }

    public NotDifferentiableException exception(Location location) {
        return new NotDifferentiableException(at(location));
    }
}
