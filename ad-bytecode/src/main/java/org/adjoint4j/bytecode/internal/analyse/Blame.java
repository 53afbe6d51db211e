package org.adjoint4j.bytecode.internal.analyse;

import java.util.Objects;
import org.adjoint4j.bytecode.internal.ir.Location;

/** Gives a line of the user's to a refusal that has none, because the function itself is what cannot be read. */
public final class Blame {
    private static final String NOT_THE_USERS = "(java|jdk)\\..*|org\\.adjoint4j\\.(.*\\.)?internal\\..*"
            + "|org\\.adjoint4j\\.(bytecode\\.(Adjoint|Jacobian)|optim\\.(Optim|Minimizer))";

    private Blame() {}

    /** The location itself if it has a line of the user's, and else the line that asked for the derivative. */
    public static Location onUser(Location location) {
        if (location.inUserCode().origin() == Location.Origin.USER) {
            return location;
        }
        return StackWalker.getInstance()
                .walk(frames -> frames.filter(frame -> !frame.getClassName().matches(NOT_THE_USERS))
                        .findFirst())
                .map(frame -> location.calledFrom(new Location(
                        Location.Origin.USER,
                        frame.getClassName(),
                        frame.getMethodName(),
                        Objects.requireNonNullElse(frame.getFileName(), frame.getClassName()),
                        frame.getLineNumber(),
                        null)))
                .orElse(location);
    }
}
