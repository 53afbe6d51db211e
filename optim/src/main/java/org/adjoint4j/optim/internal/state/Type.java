package org.adjoint4j.optim.internal.state;

import org.jspecify.annotations.Nullable;

/** What the elements of a field are. */
enum Type {
    DOUBLE('D', 8),
    FLOAT('F', 4),
    LONG('L', 8),
    TEXT('T', 1);

    final byte code;
    final int bytes;

    Type(char code, int bytes) {
        this.code = (byte) code;
        this.bytes = bytes;
    }

    static @Nullable Type of(byte code) {
        for (Type type : values()) {
            if (type.code == code) {
                return type;
            }
        }
        return null;
    }
}
