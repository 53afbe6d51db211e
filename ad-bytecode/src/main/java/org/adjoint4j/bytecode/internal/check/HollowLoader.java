package org.adjoint4j.bytecode.internal.check;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.adjoint4j.Differentiable;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Loads the user's classes with no code in them, so that none of it can run in the compiler, and serves the real class
 * files as resources, which is where the generator reads code.
 */
final class HollowLoader extends ClassLoader {
    private static final int VERSION_OFFSET = 4; // after the magic number

    private final Function<String, Optional<byte[]>> files;
    private final Set<String> leaves;
    private final Map<String, byte[]> added = new HashMap<>();
    private final Set<String> missing = new HashSet<>();

    /**
     * Takes the class files by binary name, and the classes that are to count as final, which lets the generator follow
     * a call on an object that it does not have.
     */
    HollowLoader(Function<String, Optional<byte[]>> files, Set<String> leaves) {
        super(getPlatformClassLoader());
        this.files = files;
        this.leaves = leaves;
    }

    /** Defines a class of the check's own. */
    Class<?> add(String name, byte[] bytes) throws ClassNotFoundException {
        added.put(name, bytes);
        return loadClass(name);
    }

    /** Whether a message names a class that was asked for in vain, which the run may well have. */
    boolean isAboutMissingClass(String message) {
        return missing.stream().anyMatch(message.replace('/', '.')::contains);
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
        // The generator knows its own classes by identity.
        if (name.matches("org\\.adjoint4j\\.(internal\\..*|\\w+(\\$.*)?)")) {
            try {
                return Class.forName(name, false, Differentiable.class.getClassLoader());
            } catch (ClassNotFoundException notOurs) {
                // A class of the user's may have such a name.
            }
        }
        try {
            byte[] bytes = hollow(read(name).orElseThrow(() -> new ClassNotFoundException(name)), name);
            return defineClass(name, bytes, 0, bytes.length);
        } catch (ClassNotFoundException | LinkageError e) {
            missing.add(name);
            throw new ClassNotFoundException(name, e);
        }
    }

    @Override
    public @Nullable InputStream getResourceAsStream(String path) {
        String name = path.replaceFirst("\\.class$", "").replace('/', '.');
        return read(name).map(ByteArrayInputStream::new).orElse(null);
    }

    private Optional<byte[]> read(String name) {
        return Optional.ofNullable(added.get(name)).or(() -> files.apply(name));
    }

    private byte[] hollow(byte[] original, String name) {
        // Without code, a class of any release, preview or not, is one of Java 17.
        byte[] bytes = original.clone();
        System.arraycopy(new byte[] {0, 0, 0, Opcodes.V17}, 0, bytes, VERSION_OFFSET, 4);
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        new ClassReader(bytes).accept(new Hollowing(writer, name, leaves.contains(name)), ClassReader.SKIP_CODE);
        return writer.toByteArray();
    }

    private static final class Hollowing extends ClassVisitor {
        private final String own;
        private final int extraAccess;

        Hollowing(ClassWriter writer, String name, boolean leaf) {
            super(Opcodes.ASM9, writer);
            own = name.replace('.', '/');
            extraAccess = leaf ? Opcodes.ACC_FINAL : 0;
        }

        @Override
        public void visit(int version, int access, String name, String signature, String parent, String[] faces) {
            super.visit(version, access | extraAccess, name, signature, parent, faces);
        }

        /** Reflection takes a nested class's modifiers from here. */
        @Override
        public void visitInnerClass(String name, String outer, String simpleName, int access) {
            super.visitInnerClass(name, outer, simpleName, name.equals(own) ? access | extraAccess : access);
        }

        @Override
        public @Nullable MethodVisitor visitMethod(
                int access, String name, String descriptor, String signature, String[] exceptions) {
            if (name.equals("<clinit>")) {
                return null;
            }
            return new MethodVisitor(Opcodes.ASM9, super.visitMethod(access, name, descriptor, signature, exceptions)) {
                @Override
                public void visitEnd() {
                    if ((access & (Opcodes.ACC_ABSTRACT | Opcodes.ACC_NATIVE)) == 0) {
                        visitCode();
                        visitInsn(Opcodes.ACONST_NULL);
                        visitInsn(Opcodes.ATHROW);
                        visitMaxs(0, 0);
                    }
                    super.visitEnd();
                }
            };
        }
    }
}
