package org.adjoint4j.internal.report;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** Finds the text of source files by their names, which is all that a class file records of them. */
public final class SourceFiles {
    /** The most directory entries that one search looks at, since the working directory may be a whole disk. */
    private static final int MOST_ENTRIES = 100_000;

    private static final int MOST_BYTES = 4 << 20; // far above any written source, and cheap to hold

    /** From {@code build/classes/java/main} to the folder that holds {@code src}. */
    private static final int LEVELS_TO_PROJECT = 4;

    private final Set<String> names;
    private final Map<String, Set<String>> texts = new HashMap<>();
    private int entries;

    private SourceFiles(Set<String> names) {
        this.names = names;
    }

    /** Returns the distinct texts for each name, from folders, jars and single files. */
    static Map<String, Set<String>> find(Set<String> names, List<Path> places) {
        SourceFiles search = new SourceFiles(names);
        places.forEach(search::visit);
        return search.texts;
    }

    /** Returns where sources usually are, as groups of places, the most trustworthy first. */
    public static List<List<Path>> usualPlaces() {
        Set<Path> projects = new LinkedHashSet<>();
        for (Path entry : paths("java.class.path", "jdk.module.path")) {
            String name = String.valueOf(entry.getFileName());
            if (name.endsWith(".jar")) {
                projects.add(entry.resolveSibling(name.replaceFirst("\\.jar$", "-sources.jar")));
            }
            Path folder = entry;
            for (int level = 0; level <= LEVELS_TO_PROJECT && folder != null; level++, folder = folder.getParent()) {
                if (Files.isDirectory(folder.resolve("src"))) {
                    projects.add(folder.resolve("src"));
                    break;
                }
            }
        }
        return List.of(paths("jdk.launcher.sourcefile"), List.copyOf(projects), paths("user.dir"));
    }

    private static List<Path> paths(String... properties) {
        List<Path> paths = new ArrayList<>();
        for (String property : properties) {
            for (String entry : System.getProperty(property, "").split(File.pathSeparator, -1)) {
                try {
                    if (!entry.isEmpty()) {
                        paths.add(Path.of(entry).toAbsolutePath().normalize());
                    }
                } catch (InvalidPathException wildcard) {
                    // No source can be there.
                }
            }
        }
        return paths;
    }

    private void visit(Path place) {
        if (Files.isDirectory(place)) {
            walk(place);
        } else if (place.toString().matches("(?is).*\\.(jar|zip)")) {
            readArchive(place);
        } else {
            readIfWanted(place);
        }
    }

    /** Breadth first, so that a large folder beside the sources does not use up the search. */
    private void walk(Path root) {
        Deque<Path> folders = new ArrayDeque<>(List.of(root));
        while (!folders.isEmpty() && entries < MOST_ENTRIES) {
            try (DirectoryStream<Path> children = Files.newDirectoryStream(folders.remove())) {
                for (Path child : children) {
                    String name = String.valueOf(child.getFileName());
                    if (++entries > MOST_ENTRIES) {
                        return;
                    } else if (!Files.isDirectory(child, LinkOption.NOFOLLOW_LINKS)) {
                        readIfWanted(child);
                    } else if (!name.startsWith(".") && !name.equals("node_modules")) {
                        folders.add(child);
                    }
                }
            } catch (IOException | DirectoryIteratorException unreadable) {
                // The page says which sources were not found.
            }
        }
    }

    private void readIfWanted(Path file) {
        String name = String.valueOf(file.getFileName());
        if (names.contains(name) && Files.isRegularFile(file)) {
            try (InputStream in = Files.newInputStream(file)) {
                read(name, in);
            } catch (IOException unreadable) {
                // As above.
            }
        }
    }

    private void readArchive(Path archive) {
        try (ZipFile zip = new ZipFile(archive.toFile())) {
            for (ZipEntry entry : Collections.list(zip.entries())) {
                String name = entry.getName().substring(entry.getName().lastIndexOf('/') + 1);
                if (names.contains(name)) {
                    read(name, zip.getInputStream(entry));
                }
            }
        } catch (IOException absent) {
            // Most jars come without their sources.
        }
    }

    private void read(String name, InputStream in) throws IOException {
        byte[] bytes = in.readNBytes(MOST_BYTES + 1);
        if (bytes.length <= MOST_BYTES) {
            texts.computeIfAbsent(name, first -> new LinkedHashSet<>()).add(decode(bytes));
        }
    }

    private static String decode(byte[] bytes) {
        try {
            CharsetDecoder strict = StandardCharsets.UTF_8.newDecoder();
            return strict.decode(ByteBuffer.wrap(bytes)).toString();
        } catch (CharacterCodingException notUtf8) {
            return new String(bytes, Charset.forName("windows-1252"));
        }
    }
}
