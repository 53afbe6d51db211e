package org.adjoint4j;

/** Thrown instead of a derivative that could be wrong. The message gives the place, the cause and a way out. */
public class NotDifferentiableException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** Creates an exception with the given message. */
    public NotDifferentiableException(String message) {
        super(message);
    }
}
