package org.adjoint4j;

/** Thrown when a tape outgrows the heap or the limit set for it. The objective can be used again afterwards. */
public final class TapeOverflowException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** Creates an exception with the given message. */
    public TapeOverflowException(String message) {
        super(message);
    }
}
