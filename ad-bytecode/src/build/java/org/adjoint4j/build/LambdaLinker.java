package org.adjoint4j.build;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * A step of the build. A cold JVM takes most of a millisecond to link a lambda, and a first
 * adjoint runs hundreds. So the compiler's lambdas become cases of one class for each package, and
 * its records get plain {@link RecordMethods}.
 */
public final class LambdaLinker {
    private static final String INTERNAL = "org/adjoint4j/bytecode/internal/";

    /**
     * The models are lifted as a user's code is. Lambdas that run in each evaluation must stay apart for the JIT. The
     * last five packages are not on the way to a first gradient.
     */
    private static final String LEFT_ALONE =
            INTERNAL + "(model/(?!Models\\.)|runtime/|generate/Generator\\b|(check|nan|parallel|print|structure)/).*";

    private final Map<String, SharedLambdaClass> shared = new TreeMap<>();

    private LambdaLinker() {}

    /** Takes the folder of compiled classes, and the folder that is to hold the jar's contents. */
    public static void main(String[] folders) throws IOException {
        Path source = Path.of(folders[0]);
        Path target = Path.of(folders[1]);
        for (Path old : Files.exists(target) ? filesIn(target) : List.<Path>of()) {
            Files.delete(old);
        }
        LambdaLinker linker = new LambdaLinker();
        for (Path file : filesIn(source)) {
            String name = source.relativize(file).toString().replace('\\', '/');
            byte[] bytes = Files.readAllBytes(file);
            write(target.resolve(name), isLinked(name) ? linker.link(bytes) : bytes);
        }
        for (SharedLambdaClass lambdas : linker.shared.values()) {
            write(target.resolve(lambdas.name + ".class"), lambdas.toBytes());
        }
    }

    private static boolean isLinked(String file) {
        return file.startsWith(INTERNAL) && file.endsWith(".class") && !file.matches(LEFT_ALONE);
    }

    private static List<Path> filesIn(Path folder) throws IOException {
        try (Stream<Path> all = Files.walk(folder)) {
            return all.filter(Files::isRegularFile)
                    .sorted(Comparator.comparing(Path::toString))
                    .toList();
        }
    }

    private static void write(Path file, byte[] bytes) throws IOException {
        Files.createDirectories(file.getParent());
        Files.write(file, bytes);
    }

    private static String packageOf(String className) {
        return className.substring(0, className.lastIndexOf('/') + 1);
    }

    private byte[] link(byte[] bytes) {
        ClassNode host = new ClassNode();
        new ClassReader(bytes).accept(host, 0);
        for (MethodNode method : List.copyOf(host.methods)) {
            for (AbstractInsnNode instruction : method.instructions.toArray()) {
                if (instruction instanceof InvokeDynamicInsnNode site
                        && site.bsm.getName().equals("metafactory")) {
                    method.instructions.insertBefore(site, classFor(host, site).add(host, site));
                    method.instructions.remove(site);
                } else if (instruction instanceof InvokeDynamicInsnNode site && RecordMethods.canReplace(site)) {
                    RecordMethods.replace(method, site);
                }
            }
        }
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        host.accept(writer);
        return writer.toByteArray();
    }

    private SharedLambdaClass classFor(ClassNode host, InvokeDynamicInsnNode site) {
        // The JDK asks of a Consumer whether it is also an IntConsumer, and so on, so those stay apart.
        boolean apart = site.desc.matches(".*/(Int|Long|Double)Consumer;");
        return shared.computeIfAbsent(
                packageOf(host.name) + (apart ? "Linked$Primitive" : "Linked$"), SharedLambdaClass::new);
    }
}
