package org.adjoint4j.bytecode.fuzz;

import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.adjoint4j.ScalarFunction;

/** Compiles programs, many in one call of javac, each in a package of its own. */
final class Javac {
    private static final ToolProvider COMPILER = ToolProvider.findFirst("javac").orElseThrow();
    private static final String CLASS_PATH = location(Dual.class) + File.pathSeparator + location(ScalarFunction.class);
    private static final Pattern ERROR = Pattern.compile("p(\\d+)[/\\\\]\\w+\\.java:\\d+: (.*\\R.*)");

    private final Path folder;
    private final Map<Integer, String> errors = new HashMap<>();

    private Javac(Path folder) {
        this.folder = folder;
    }

    /** Returns the subjects of the programs that compile, in order, and tells {@code rejected} about the others. */
    static List<Subject> compile(List<Program> programs, BiConsumer<Program, String> rejected) {
        Loader loader = new Loader();
        Javac javac;
        try {
            javac = new Javac(Files.createTempDirectory("adjoint4j-fuzz"));
            try {
                javac.compileAll(programs, true);
                javac.compileAll(programs, false);
            } finally {
                javac.moveClassesTo(loader);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        List<Subject> subjects = new ArrayList<>();
        for (int i = 0; i < programs.size(); i++) {
            if (javac.errors.containsKey(i)) {
                rejected.accept(programs.get(i), javac.errors.get(i));
            } else {
                subjects.add(new Subject(programs.get(i), loader.load(i, Dialect.PLAIN), loader.load(i, Dialect.DUAL)));
            }
        }
        return subjects;
    }

    private void compileAll(List<Program> programs, boolean debug) throws IOException {
        List<Integer> indices = new ArrayList<>();
        for (int i = 0; i < programs.size(); i++) {
            if (programs.get(i).debugInformation() == debug) {
                indices.add(i);
                Files.createDirectory(folder.resolve("p" + i));
                for (Dialect dialect : Dialect.values()) {
                    Files.writeString(source(i, dialect), dialect.print(programs.get(i), "p" + i));
                }
            }
        }
        // javac stops writing classes at an error, so it is called again without the culprits.
        while (!indices.isEmpty() && !run(indices, debug)) {
            indices.removeAll(errors.keySet());
        }
    }

    private boolean run(List<Integer> indices, boolean debug) {
        List<String> arguments = new ArrayList<>(
                List.of(debug ? "-g" : "-g:none", "-proc:none", "-nowarn", "-Xmaxerrs", "10000", "-cp", CLASS_PATH));
        for (int index : indices) {
            for (Dialect dialect : Dialect.values()) {
                arguments.add(source(index, dialect).toString());
            }
        }
        StringWriter output = new StringWriter();
        PrintWriter writer = new PrintWriter(output);
        if (COMPILER.run(writer, writer, arguments.toArray(String[]::new)) == 0) {
            return true;
        }
        int known = errors.size();
        ERROR.matcher(output.toString())
                .results()
                .forEach(error -> errors.putIfAbsent(Integer.parseInt(error.group(1)), error.group(2)));
        if (errors.size() == known) {
            throw new IllegalStateException("javac failed: " + output);
        }
        return false;
    }

    private Path source(int index, Dialect dialect) {
        return folder.resolve("p" + index).resolve(dialect.className + ".java");
    }

    private void moveClassesTo(Loader loader) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                String name = folder.relativize(file).toString().replace(File.separatorChar, '/');
                if (name.endsWith(".class")) {
                    loader.files.put(name, Files.readAllBytes(file));
                }
                Files.delete(file);
            }
        }
    }

    private static String location(Class<?> type) {
        URI uri = URI.create(
                type.getProtectionDomain().getCodeSource().getLocation().toString());
        return Path.of(uri).toString();
    }

    /** Serves its classes as resources too, which is where the generator reads them. */
    private static final class Loader extends ClassLoader {
        final Map<String, byte[]> files = new HashMap<>();

        Loader() {
            super(Javac.class.getClassLoader());
        }

        Class<?> load(int index, Dialect dialect) {
            try {
                return loadClass("p" + index + "." + dialect.className);
            } catch (ClassNotFoundException e) {
                throw new IllegalStateException(e);
            }
        }

        @Override
        protected Class<?> findClass(String name) throws ClassNotFoundException {
            byte[] file = files.get(name.replace('.', '/') + ".class");
            if (file == null) {
                throw new ClassNotFoundException(name);
            }
            return defineClass(name, file, 0, file.length);
        }

        @Override
        public InputStream getResourceAsStream(String name) {
            byte[] file = files.get(name);
            return file == null ? super.getResourceAsStream(name) : new ByteArrayInputStream(file);
        }
    }
}
