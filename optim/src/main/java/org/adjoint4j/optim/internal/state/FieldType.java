package org.adjoint4j.optim.internal.state;

import org.jspecify.annotations.Nullable;

/** What the elements of a field are. */
enum FieldType {
    DOUBLE('D', 8),
    FLOAT('F', 4),
    LONG('L', 8),
    TEXT('T', 1);

    final byte code;
    final int bytes;

    FieldType(char code, int bytes) {
        this.code = (byte) code;
        this.bytes = bytes;
    }

    static @Nullable FieldType of(byte code) {
        for (FieldType type : values()) {
            if (type.code == code) {
                return type;
            }
        }
        return null;
    }
}
