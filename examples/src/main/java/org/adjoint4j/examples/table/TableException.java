package org.adjoint4j.examples.table;

/** A file that is no usable table. The message is one line with the place, the cause and, where there is one, a fix. */
public final class TableException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    TableException(String message) {
        super(message);
    }
}
