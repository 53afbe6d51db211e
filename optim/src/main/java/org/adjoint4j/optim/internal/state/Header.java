package org.adjoint4j.optim.internal.state;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.function.Function;
import java.util.zip.CRC32C;

/**
 * The first 64 bytes of a saved run; docs/resume.md has the layout. The version and the rest each have a checksum, so that
 * damage is never taken for a newer version or another problem, and those are told without reading further.
 *
 * @param length of the whole file, in bytes
 * @param size the number of variables
 */
record Header(long length, int size, String solver) {
    static final int BYTES = 64;

    private static final int VERSION = 1;
    private static final byte[] MAGIC = "ADJ4JRUN".getBytes(US_ASCII);

    /** The magic, the version and their checksum stay where they are in every version. */
    private static final int PREAMBLE = 16;

    private static final int NAME_BYTES = 32;

    byte[] toBytes() {
        ByteBuffer out = ByteBuffer.allocate(BYTES).order(ByteOrder.LITTLE_ENDIAN);
        out.put(MAGIC).putInt(VERSION).putInt(checksum(out.array(), 0, PREAMBLE));
        out.putLong(length).putInt(size).put(Arrays.copyOf(solver.getBytes(US_ASCII), NAME_BYTES));
        return out.putInt(checksum(out.array(), PREAMBLE, BYTES)).array();
    }

    /** Reads the start of a file, which may be shorter than a header, or throws what {@code refusal} makes. */
    static Header parse(byte[] bytes, Function<String, RuntimeException> refusal) {
        ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        int compared = Math.min(bytes.length, MAGIC.length);
        if (!Arrays.equals(bytes, 0, compared, MAGIC, 0, compared)) {
            throw refusal.apply("is not a saved run, or is damaged: it does not begin with ADJ4JRUN");
        }
        if (bytes.length >= PREAMBLE) {
            long version = Integer.toUnsignedLong(in.getInt(MAGIC.length));
            if (in.getInt(PREAMBLE - 4) != checksum(bytes, 0, PREAMBLE) || version == 0) {
                throw refusal.apply("is damaged: its version does not match its checksum");
            }
            if (version > VERSION) {
                throw refusal.apply("is from a newer version: it has format " + version
                        + ", and this release reads up to format " + VERSION + "; upgrade adjoint4j");
            }
        }
        if (bytes.length < BYTES) {
            throw refusal.apply("is cut short: it has " + bytes.length + " bytes, less than a header");
        }
        long length = in.position(PREAMBLE).getLong();
        int size = in.getInt();
        if (in.getInt(BYTES - 4) != checksum(bytes, PREAMBLE, BYTES) || length < BYTES + 4 || size < 0) {
            throw refusal.apply("is damaged: its header does not match its checksum");
        }
        return new Header(length, size, new String(bytes, in.position(), NAME_BYTES, US_ASCII).trim());
    }

    /** Returns the checksum that belongs in the last four bytes of a range. */
    private static int checksum(byte[] bytes, int from, int to) {
        CRC32C sum = new CRC32C();
        sum.update(bytes, from, to - from - 4);
        return (int) sum.getValue();
    }
}
