package org.adjoint4j.bytecode.internal.emit;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.DRETURN;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.V17;

import java.lang.invoke.MethodType;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Lanes;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Refusal;
import org.adjoint4j.bytecode.internal.ir.TapeBlock;
import org.adjoint4j.bytecode.internal.runtime.Compiled;
import org.adjoint4j.bytecode.internal.runtime.Frame;
import org.adjoint4j.bytecode.internal.runtime.Kernel;
import org.objectweb.asm.ClassTooLargeException;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodTooLargeException;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/** Turns a program into a class, in a loader of its own, so that it is unloaded with the last reference to it. */
public final class ClassEmitter {
    static final String SEGMENT = MethodType.methodType(void.class, Frame.class, long[].class, Object[].class)
            .toMethodDescriptorString();

    /** HotSpot compiles no longer method. */
    private static final int HUGE_METHOD = 8000;
    /** What C2 inlines counts towards the same 8,000 bytes, so the first try must leave room for that. */
    private static final int ROOMY_METHOD = 6000;

    /** The operations in a method of a split function. */
    private static final int FIRST_LIMIT = 512;

    /** Halving stops here: a method that is still too long has one huge operation, which no cut helps. */
    private static final int SMALLEST_LIMIT = 32;

    private static final AtomicInteger CLASSES = new AtomicInteger();

    final Pool pool = new Pool("org/adjoint4j/generated/Adjoint" + CLASSES.incrementAndGet());
    final boolean counting;

    private final int limit;
    private final Map<Object, String> names = new HashMap<>();
    private final Deque<Runnable> unwritten = new ArrayDeque<>();
    private final ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES) {
        @Override
        protected String getCommonSuperClass(String a, String b) {
            return "java/lang/Object";
        }
    };
    private int longestMethod;

    private ClassEmitter(boolean counting, int limit) {
        this.counting = counting;
        this.limit = limit;
        try {
            writer.setComputeLimits(Integer.MAX_VALUE, Long.MAX_VALUE); // the length of our methods is the limit
        } catch (NoSuchMethodError olderAsm) {
            // Another library has brought a version that has no limits.
        }
    }

    /** If {@code counting}, the code reports every byte that it keeps to the frame's ByteCounter. */
    public static Compiled compile(Function program, List<TapeBlock> blocks, Lanes lanes, boolean counting) {
        ClassEmitter emitter = new ClassEmitter(counting, FIRST_LIMIT);
        emitter.write(program);
        while (emitter.longestMethod >= (emitter.limit == FIRST_LIMIT ? ROOMY_METHOD : HUGE_METHOD)
                && emitter.limit > SMALLEST_LIMIT) {
            emitter = new ClassEmitter(counting, emitter.limit / 2);
            emitter.write(program);
        }
        int results = 0;
        for (Function function : program.program()) {
            results = Math.max(results, function.resultTypes().size());
        }
        try {
            Kernel kernel = new Loader(emitter.pool.objects.toArray()).instantiate(emitter.writer.toByteArray());
            return new Compiled(kernel, emitter.pool.lines, blocks, results, lanes);
        } catch (ClassTooLargeException | MethodTooLargeException e) {
            List<Op> ops = program.body().ops();
            String fix = "write repeated statements as loops over arrays";
            throw new Refusal("this function", "its derivative does not fit in one class", fix)
                    .exception(ops.get(ops.size() / 2).location());
        }
    }

    private void write(Function program) {
        writer.visit(V17, ACC_PUBLIC | ACC_FINAL, pool.className, null, "java/lang/Object", new String[] {
            Type.getInternalName(Kernel.class)
        });
        writer.visitSource("generated", null);
        MethodVisitor constructor = writer.visitMethod(ACC_PUBLIC, "<init>", "()V", null, null);
        constructor.visitVarInsn(ALOAD, 0);
        constructor.visitMethodInsn(INVOKESPECIAL, "java/lang/Object", "<init>", "()V", false);
        constructor.visitInsn(RETURN);
        constructor.visitMaxs(0, 0);
        MethodVisitor run = writer.visitMethod(ACC_PUBLIC, "run", descriptorOf(program), null, null);
        for (int slot = 1; slot <= program.params().size() + 1; slot++) {
            run.visitVarInsn(ALOAD, slot);
        }
        run.visitMethodInsn(INVOKESTATIC, pool.className, nameOf(program), descriptorOf(program), false);
        run.visitInsn(DRETURN);
        run.visitMaxs(0, 0);
        while (!unwritten.isEmpty()) {
            unwritten.remove().run();
        }
        pool.declare(writer);
    }

    static String descriptorOf(Function function) {
        List<Type> params = new ArrayList<>(List.of(Type.getType(Frame.class)));
        function.params().forEach(param -> params.add(Code.typeOf(param.type())));
        Type result = function.resultTypes().isEmpty()
                ? Type.VOID_TYPE
                : Code.typeOf(function.resultTypes().get(0));
        return Type.getMethodDescriptor(result, params.toArray(Type[]::new));
    }

    String nameOf(Function function) {
        return declare(function, function.name(), name -> {
            Segments segments = new Segments(function, limit);
            Schedule schedule = new Schedule(segments, segments.root.items, function.yields());
            method(name, descriptorOf(function), segments, schedule, emitter -> emitter.function(function));
        });
    }

    String nameOf(Segments.Segment segment, Segments segments) {
        return declare(segment, "part", name -> {
            Schedule schedule = new Schedule(segments, segment.items, List.of());
            method(name, SEGMENT, segments, schedule, emitter -> emitter.segment(segment));
        });
    }

    private String declare(Object key, String stem, Consumer<String> write) {
        return names.computeIfAbsent(key, unseen -> {
            String name = stem + "$" + names.size();
            unwritten.add(() -> write.accept(name));
            return name;
        });
    }

    private void method(
            String name, String descriptor, Segments segments, Schedule schedule, Consumer<MethodEmitter> body) {
        MethodVisitor visitor = writer.visitMethod(ACC_STATIC, name, descriptor, null, null);
        body.accept(new MethodEmitter(this, segments, visitor, schedule));
        Label end = new Label();
        visitor.visitLabel(end);
        longestMethod = Math.max(longestMethod, end.getOffset());
        if (end.getOffset() < HUGE_METHOD || limit == SMALLEST_LIMIT) {
            visitor.visitMaxs(0, 0); // a longer method is written again in parts, and its frames can take long
        }
    }

    /** Defines one class, and supplies its constants. */
    private static final class Loader extends ClassLoader implements Supplier<Object[]> {
        private final Object[] constants;

        Loader(Object[] constants) {
            super(Kernel.class.getClassLoader());
            this.constants = constants;
            Kernel.class.getModule().addExports(Kernel.class.getPackageName(), getUnnamedModule());
        }

        @Override
        public Object[] get() {
            return constants;
        }

        Kernel instantiate(byte[] bytes) {
            try {
                return defineClass(null, bytes, 0, bytes.length)
                        .asSubclass(Kernel.class)
                        .getConstructor()
                        .newInstance();
            } catch (ReflectiveOperationException e) {
                throw new IllegalStateException(e);
            }
        }
    }
}
