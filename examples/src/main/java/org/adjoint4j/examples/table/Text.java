package org.adjoint4j.examples.table;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.Writer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** A file's text, in whichever encoding it was saved. It can be read many times, even if it came from a pipe. */
final class Text {
    private static final int MOST_BYTES = 1 << 30;
    private static final int SAMPLE_BYTES = 4096;

    /** UTF-32LE stands before UTF-16LE, whose mark is the start of its own. */
    private static final List<Charset> MARKED =
            List.of(UTF_8, Charset.forName("UTF-32LE"), Charset.forName("UTF-32BE"), UTF_16LE, UTF_16BE);

    private final byte[] bytes;
    private final int start;
    private final Charset charset;

    private Text(byte[] bytes, int start, Charset charset) {
        this.bytes = bytes;
        this.start = start;
        this.charset = charset;
    }

    static Text read(Path file, Consumer<String> notes) {
        byte[] bytes = bytesOf(file);
        for (Charset charset : MARKED) {
            byte[] mark = "\uFEFF".getBytes(charset);
            if (Arrays.equals(bytes, 0, Math.min(mark.length, bytes.length), mark, 0, mark.length)) {
                return new Text(bytes, mark.length, charset);
            }
        }
        return new Text(bytes, 0, unmarkedCharset(bytes, notes));
    }

    Reader reader() {
        return new InputStreamReader(new ByteArrayInputStream(bytes, start, bytes.length - start), charset);
    }

    /** Counts the lines that hold a digit, without decoding: a quick estimate of the rows of data. */
    long linesWithDigits() {
        long lines = 0;
        boolean counted = false;
        for (byte b : bytes) {
            if (b == '\n' || b == '\r') {
                counted = false;
            } else if (!counted && b >= '0' && b <= '9') {
                counted = true;
                lines++;
            }
        }
        return lines;
    }

    int size() {
        return bytes.length;
    }

    private static byte[] bytesOf(Path file) {
        if (Files.isDirectory(file)) {
            throw new TableException("this is a folder, not a file");
        }
        try (InputStream in = Files.newInputStream(file)) {
            if (Files.size(file) <= MOST_BYTES) {
                byte[] bytes = in.readNBytes(MOST_BYTES);
                if (in.read() < 0) {
                    return bytes;
                }
            }
            throw new TableException("the file is larger than the limit of 1 GiB");
        } catch (NoSuchFileException e) {
            throw new TableException("no such file");
        } catch (AccessDeniedException e) {
            throw new TableException("no permission to read the file");
        } catch (IOException e) {
            throw new TableException("cannot read the file: " + e.getMessage());
        }
    }

    private static Charset unmarkedCharset(byte[] bytes, Consumer<String> notes) {
        int sample = Math.min(bytes.length, SAMPLE_BYTES);
        int[] zeros = new int[2];
        for (int i = 0; i < sample; i++) {
            zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
        }
        if (zeros[0] + zeros[1] == 0) {
            if (isUtf8(bytes)) {
                return UTF_8;
            }
            notes.accept("not UTF-8, so read as Windows-1252; if names look wrong, save the file as UTF-8");
            return Charset.forName("windows-1252");
        }
        // In UTF-16, digits and separators have a zero byte, always on the same side.
        if (Math.abs(zeros[0] - zeros[1]) > sample / 8) {
            return zeros[0] > zeros[1] ? UTF_16BE : UTF_16LE;
        }
        throw new TableException("this is not a text file; unpack it, or save the sheet as CSV");
    }

    private static boolean isUtf8(byte[] bytes) {
        try (Reader strict = new InputStreamReader(new ByteArrayInputStream(bytes), UTF_8.newDecoder())) {
            strict.transferTo(Writer.nullWriter());
            return true;
        } catch (CharacterCodingException e) {
            return false;
        } catch (IOException e) {
            throw new AssertionError("reading from memory", e);
        }
    }
}
