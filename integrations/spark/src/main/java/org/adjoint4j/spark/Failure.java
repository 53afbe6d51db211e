package org.adjoint4j.spark;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.Serializable;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/**
 * An exception of the loss, on its way to the driver. It travels as a task's result: thrown, Spark would run the task
 * again in vain, report whichever partition failed first in time, and wrap the exception in one of its own.
 */
final class Failure implements Serializable {
    private static final long serialVersionUID = 1L;

    private final int partition;
    // Bytes, because Spark may be set to use Kryo, which mangles exceptions.
    private final byte[] original;
    private final byte[] standIn;

    Failure(int partition, RuntimeException thrown) {
        this.partition = partition;
        this.original = write(thrown);
        RuntimeException plain = new RuntimeException(thrown.toString());
        plain.setStackTrace(thrown.getStackTrace());
        this.standIn = write(plain);
    }

    /** Returns the exception or, if it could not be serialized, one with its text and its stack trace. */
    RuntimeException exception(@Nullable ClassLoader loader) {
        RuntimeException thrown;
        try {
            thrown = read(original, loader);
        } catch (UncheckedIOException unreadable) {
            thrown = read(standIn, loader);
        }
        thrown.addSuppressed(
                new RuntimeException("thrown on an executor, in partition " + partition + ", for this call"));
        return thrown;
    }

    private static byte[] write(RuntimeException thrown) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(thrown);
        } catch (IOException notSerializable) {
            return new byte[0];
        }
        return bytes.toByteArray();
    }

    private static RuntimeException read(byte[] bytes, @Nullable ClassLoader loader) {
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes)) {
            @Override
            protected Class<?> resolveClass(ObjectStreamClass type) throws IOException, ClassNotFoundException {
                try {
                    return Class.forName(type.getName(), false, loader);
                } catch (ClassNotFoundException notTheUsers) {
                    return super.resolveClass(type);
                }
            }
        }) {
            return (RuntimeException) in.readObject();
        } catch (IOException | ClassNotFoundException e) {
            throw new UncheckedIOException(new IOException(e));
        }
    }
}
