package org.adjoint4j.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.adjoint4j.benchmarks.nist.NistFit;

/** Finds NIST's files, which are not part of the repository. */
public final class NistFiles {
    private static final Path FOLDER = Path.of("../../../shared/reference/nist");

    private NistFiles() {}

    /** Returns all 54 fits, or skips the test if the files are missing. */
    public static List<NistFit> all() throws IOException {
        assumeTrue(Files.isDirectory(FOLDER), "NIST's files are not in " + FOLDER);
        return NistFit.readAll(FOLDER);
    }
}
