package org.adjoint4j.bytecode.internal.ir;

import org.adjoint4j.NotDifferentiableException;

/** Why something cannot be differentiated, and what the user can do about it. */
public record Refusal(String what, String why, String fix) {
    /** The message, which begins with the innermost line of the user's. */
    public String at(Location location) {
        return location.report("cannot differentiate " + what) + "\n  why: " + why + "\n  fix: " + fix;
    }

    public NotDifferentiableException exception(Location location) {
        return new NotDifferentiableException(at(location));
    }
}
