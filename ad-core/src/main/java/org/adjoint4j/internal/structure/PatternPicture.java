package org.adjoint4j.internal.structure;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.zip.CRC32;
import java.util.zip.DeflaterOutputStream;

/** Draws the pattern of a Hessian. It writes the PNG itself, so that the core needs no desktop module. */
final class PatternPicture {
    private static final int MOST_CELLS = 1024; // fits a screen, and bounds the work for any size
    private static final int LEAST_PIXELS = 512; // the cells of a small matrix are enlarged until they show
    private static final long SIGNATURE = 0x89504E470D0A1A0AL;

    private PatternPicture() {}

    static void save(Partition partition, Path file) throws IOException {
        int cells = Math.max(1, Math.min(partition.size, MOST_CELLS));
        BitSet[] rows = new BitSet[cells];
        Arrays.setAll(rows, row -> new BitSet(cells));
        IntList variables = new IntList();
        BitSet touched = new BitSet(cells);
        for (int element = 0; element < partition.elements(); element++) {
            partition.variables(element, variables);
            touched.clear();
            for (int k = 0; k < variables.size(); k++) {
                touched.set((int) ((long) variables.get(k) * cells / partition.size));
            }
            touched.stream().forEach(row -> rows[row].or(touched));
        }
        Files.write(file, png(rows, (LEAST_PIXELS + cells - 1) / cells));
    }

    private static byte[] png(BitSet[] rows, int zoom) throws IOException {
        int side = rows.length * zoom;
        ByteArrayOutputStream pixels = new ByteArrayOutputStream();
        try (DeflaterOutputStream deflater = new DeflaterOutputStream(pixels)) {
            byte[] line = new byte[1 + side]; // the first byte says that the line is not filtered
            for (int y = 0; y < side; y++) {
                for (int x = 0; x < side; x++) {
                    line[1 + x] = (byte) (rows[y / zoom].get(x / zoom) ? 0 : 255);
                }
                deflater.write(line);
            }
        }
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DataOutputStream out = new DataOutputStream(bytes);
        out.writeLong(SIGNATURE);
        ByteBuffer header = ByteBuffer.allocate(13).putInt(side).putInt(side);
        chunk(out, "IHDR", header.put((byte) 8).array()); // 8-bit grey
        chunk(out, "IDAT", pixels.toByteArray());
        chunk(out, "IEND", new byte[0]);
        return bytes.toByteArray();
    }

    private static void chunk(DataOutputStream out, String type, byte[] data) throws IOException {
        byte[] name = type.getBytes(StandardCharsets.US_ASCII);
        CRC32 checksum = new CRC32();
        checksum.update(name);
        checksum.update(data);
        out.writeInt(data.length);
        out.write(name);
        out.write(data);
        out.writeInt((int) checksum.getValue());
    }
}
