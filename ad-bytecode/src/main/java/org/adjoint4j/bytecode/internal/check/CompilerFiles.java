package org.adjoint4j.bytecode.internal.check;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.annotation.processing.Filer;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.ModuleElement;
import javax.tools.FileObject;
import javax.tools.StandardLocation;

/** The class files that a compilation wrote, and those that it was compiled against. */
final class CompilerFiles {
    /** A root of packages to look in; the module is empty, or a name with a slash after it. */
    private record Root(StandardLocation location, String module) {}

    private final Filer filer;
    private final List<Root> outputs = new ArrayList<>(List.of(new Root(StandardLocation.CLASS_OUTPUT, "")));
    private final List<Root> inputs = new ArrayList<>(List.of(new Root(StandardLocation.CLASS_PATH, "")));
    private final Map<String, Optional<byte[]>> read = new HashMap<>();

    CompilerFiles(ProcessingEnvironment environment) {
        filer = environment.getFiler();
        for (ModuleElement module : environment.getElementUtils().getAllModuleElements()) {
            String name = module.getQualifiedName().toString();
            if (!module.isUnnamed() && !name.matches("(java|jdk)\\..*")) {
                outputs.add(new Root(StandardLocation.CLASS_OUTPUT, name + "/"));
                inputs.add(new Root(StandardLocation.MODULE_PATH, name + "/"));
            }
        }
    }

    Optional<byte[]> read(String binaryName) {
        return read.computeIfAbsent(
                binaryName, unread -> read(outputs, binaryName).or(() -> read(inputs, binaryName)));
    }

    private Optional<byte[]> read(List<Root> roots, String binaryName) {
        for (Root root : roots) {
            try (InputStream in = file(root, binaryName).openInputStream()) {
                return Optional.of(in.readAllBytes());
            } catch (IOException | RuntimeException notThere) {
                // Compilers differ in how they say so, and in which roots they have.
            }
        }
        return Optional.empty();
    }

    /** Removes a class that failed the check, or else the next build would find it up to date, and succeed. */
    void discard(String binaryName) {
        for (Root root : outputs) {
            try {
                URI uri = file(root, binaryName).toUri();
                if ("file".equals(uri.getScheme())) {
                    Files.deleteIfExists(Path.of(uri));
                }
            } catch (IOException | RuntimeException notThere) {
                // As above.
            }
        }
    }

    private FileObject file(Root root, String binaryName) throws IOException {
        int dot = binaryName.lastIndexOf('.');
        String packageName = binaryName.substring(0, Math.max(0, dot));
        return filer.getResource(
                root.location(), root.module() + packageName, binaryName.substring(dot + 1) + ".class");
    }
}
