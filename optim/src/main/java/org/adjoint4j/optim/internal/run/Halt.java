package org.adjoint4j.optim.internal.run;

import org.adjoint4j.optim.Status;

/** Unwinds a method to the driver, so that no search or inner iteration has to watch for the end of the run. */
public final class Halt extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final Status status;
    private final String reason;

    public Halt(Status status, String reason) {
        super(reason, null, false, false);
        this.status = status;
        this.reason = reason;
    }

    public Status status() {
        return status;
    }

    public String reason() {
        return reason;
    }
}
