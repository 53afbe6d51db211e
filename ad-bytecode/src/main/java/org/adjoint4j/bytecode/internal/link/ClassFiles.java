package org.adjoint4j.bytecode.internal.link;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.net.URLConnection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AnnotationNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/** Reads the bytecode of loaded classes from their loaders. */
public final class ClassFiles {
    private static final int MAJOR_VERSION_OFFSET = 6; // after the magic number and the minor version

    private final Map<Class<?>, ClassNode> parsed = new HashMap<>();

    public ClassNode of(Class<?> type) {
        return parsed.computeIfAbsent(type, ClassFiles::parse);
    }

    /** The versions of the classes that have been read so far. */
    public ClassVersions versions() {
        return ClassVersions.of(parsed.keySet());
    }

    public MethodNode of(Executable method) {
        String name = method instanceof Method ? method.getName() : "<init>";
        String descriptor = method instanceof Method plain
                ? Type.getMethodDescriptor(plain)
                : Type.getConstructorDescriptor((Constructor<?>) method);
        for (MethodNode node : of(method.getDeclaringClass()).methods) {
            if (node.name.equals(name) && node.desc.equals(descriptor)) {
                if (node.instructions.size() == 0) {
                    throw new Unsupported("a native method has no bytecode to read", "write it in Java");
                }
                return node;
            }
        }
        throw new Unsupported(
                "the class file of " + method.getDeclaringClass().getName() + " has changed since it was loaded",
                "restart the program");
    }

    public static @Nullable AnnotationNode annotation(MethodNode method, Class<?> type) {
        for (AnnotationNode found : Objects.requireNonNullElse(method.visibleAnnotations, List.<AnnotationNode>of())) {
            if (found.desc.equals(Type.getDescriptor(type))) {
                return found;
            }
        }
        return null;
    }

    /** False if the class file shows that no method has the annotation, which is quicker than reflection. */
    public boolean mayUse(Class<?> type, Class<?> annotation) {
        try {
            return of(type).methods.stream().anyMatch(method -> annotation(method, annotation) != null);
        } catch (Unsupported unreadable) {
            return true;
        }
    }

    private static ClassNode parse(Class<?> type) {
        try (InputStream in = open(type)) {
            if (in == null) {
                throw new Unsupported(
                        "the class file of " + type.getName() + " cannot be found",
                        "let its class loader serve it from getResourceAsStream, or use a ScalarFunction lambda");
            }
            byte[] bytes = in.readAllBytes();
            // ASM rejects versions that it does not know, but the instruction set has not changed since Java 7.
            bytes[MAJOR_VERSION_OFFSET] = 0;
            bytes[MAJOR_VERSION_OFFSET + 1] = Opcodes.V17;
            ClassNode node = new ClassNode();
            new ClassReader(bytes).accept(node, ClassReader.SKIP_FRAMES);
            return node;
        } catch (IOException e) {
            throw Unsupported.missing(e);
        }
    }

    private static @Nullable InputStream open(Class<?> type) throws IOException {
        String path = type.getName().replace('.', '/') + ".class";
        // Resources are looked up in the parent first, which may hold another class of the same name.
        URL own = type.getClassLoader() instanceof URLClassLoader loader ? loader.findResource(path) : null;
        if (own == null) {
            return type.getResourceAsStream("/" + path);
        }
        URLConnection connection = own.openConnection();
        connection.setUseCaches(false);
        return connection.getInputStream();
    }
}
