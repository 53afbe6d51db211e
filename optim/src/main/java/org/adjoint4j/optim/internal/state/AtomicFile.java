package org.adjoint4j.optim.internal.state;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.HexFormat;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;

/**
 * Replaces a file so that, whenever the process or the machine dies, its name holds either all of the old content or all
 * of the new. Each draft has a name of its own, so that not even two writers can mix theirs.
 */
public final class AtomicFile {
    /** Writes the whole content. It may be asked again. */
    public interface Content {
        void writeTo(WritableByteChannel channel) throws IOException;
    }

    private AtomicFile() {}

    /** Throws unless a draft can be made beside the file. */
    public static void requireWritable(Path file) throws IOException {
        Files.deleteIfExists(Files.createFile(draftOf(resolve(file))));
    }

    /** Replaces the file, or throws and leaves it as it was. An interrupt is kept for the caller, and aborts nothing. */
    public static void replace(Path file, Content content) throws IOException {
        boolean interrupted = false;
        try {
            while (true) {
                interrupted |= Thread.interrupted();
                try {
                    write(resolve(file), content);
                    return;
                } catch (ClosedByInterruptException again) {
                    interrupted = true;
                }
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private static void write(Path file, Content content) throws IOException {
        removeOldDrafts(file);
        Path draft = draftOf(file);
        Closeable litter = () -> Files.deleteIfExists(draft);
        try (litter) {
            try (FileChannel channel = FileChannel.open(draft, CREATE_NEW, WRITE)) {
                keepPermissions(file, draft);
                content.writeTo(channel);
                channel.force(true);
            }
            Files.move(draft, file, ATOMIC_MOVE);
        }
        try (FileChannel folder = FileChannel.open(folderOf(file))) {
            folder.force(true);
        } catch (IOException ignored) {
            // Windows cannot sync a folder. The name then reaches the disk a little later, and holds a whole file
            // meanwhile.
        }
    }

    private static void keepPermissions(Path file, Path draft) {
        PosixFileAttributeView view = Files.getFileAttributeView(draft, PosixFileAttributeView.class);
        try {
            if (view != null && Files.isRegularFile(file)) {
                view.setPermissions(Files.getPosixFilePermissions(file));
            }
        } catch (IOException ignored) {
            // Some mounted file systems fix the permissions of all their files.
        }
    }

    /** A process that is killed as it writes leaves a draft, which may be gigabytes long. */
    private static void removeOldDrafts(Path file) {
        Pattern drafts = Pattern.compile(Pattern.quote(String.valueOf(file.getFileName())) + "\\.[0-9a-f]{16}\\.tmp");
        try (DirectoryStream<Path> old = Files.newDirectoryStream(
                folderOf(file),
                other -> drafts.matcher(String.valueOf(other.getFileName())).matches())) {
            for (Path draft : old) {
                Files.deleteIfExists(draft);
            }
        } catch (IOException | DirectoryIteratorException ignored) {
            // Litter is no reason not to save.
        }
    }

    private static Path draftOf(Path file) {
        String mark = HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong());
        return file.resolveSibling(file.getFileName() + "." + mark + ".tmp");
    }

    private static Path folderOf(Path file) {
        Path folder = file.getParent();
        return folder == null ? file : folder;
    }

    /** Follows a link, which a rename would otherwise replace. */
    private static Path resolve(Path file) throws IOException {
        if (Files.exists(file)) {
            return file.toRealPath();
        }
        return (Files.isSymbolicLink(file) ? file.resolveSibling(Files.readSymbolicLink(file)) : file).toAbsolutePath();
    }
}
