package org.adjoint4j.bytecode.internal.parallel;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.DADD;
import static org.objectweb.asm.Opcodes.DASTORE;
import static org.objectweb.asm.Opcodes.DCONST_0;
import static org.objectweb.asm.Opcodes.DLOAD;
import static org.objectweb.asm.Opcodes.DSTORE;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.I2D;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.ICONST_1;
import static org.objectweb.asm.Opcodes.IF_ICMPGE;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.ISUB;
import static org.objectweb.asm.Opcodes.NOP;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.V17;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/**
 * Writes a {@link VectorLoop} as a class that calls the Vector API. Its one method takes a buffer, the number of rounds,
 * the first index of each access and the inputs, and leaves the sums at the start of the buffer.
 */
final class VectorClass {
    /** The doubles in a vector, or 1 without the API. */
    static final int LANES = findLanes();

    /** The rounds between two flushes of the delayed additions: few enough to stay in the first cache. */
    private static final int BLOCK = 256;

    /** HotSpot inlines no longer method. Within a caller, this one's vectors might no longer stay in registers. */
    private static final int FREQ_INLINE_SIZE = 325;

    private static final String OWNER = "jdk/incubator/vector/DoubleVector";
    private static final String VECTOR = "L" + OWNER + ";";
    private static final String SPECIES = "Ljdk/incubator/vector/VectorSpecies;";
    private static final int BUFFER = 0;
    private static final int COUNT = 1;

    private final VectorLoop vectors;
    private final MethodVisitor code;

    /** The local variable of each value, and of each access's first index. */
    private final Map<Object, Integer> slots = new HashMap<>();

    private int nextSlot = COUNT + 1;
    private final int blockStart;
    private final int blockEnd;
    private final int round;

    private VectorClass(VectorLoop vectors, MethodVisitor code) {
        this.vectors = vectors;
        this.code = code;
        vectors.indices.keySet().forEach(op -> slots.put(op, nextSlot++));
        for (Value input : vectors.inputs) {
            slots.put(input, nextSlot);
            nextSlot += input.isReference() ? 1 : 2;
        }
        blockStart = nextSlot++;
        blockEnd = nextSlot++;
        round = nextSlot++;
    }

    private static int findLanes() {
        try {
            Object species = Class.forName(OWNER.replace('/', '.'))
                    .getField("SPECIES_PREFERRED")
                    .get(null);
            ModuleLayer.boot().findModule("jdk.incubator.vector").ifPresent(VectorClass.class.getModule()::addReads);
            return (Integer) Class.forName("jdk.incubator.vector.VectorSpecies")
                    .getMethod("length")
                    .invoke(species);
        } catch (ReflectiveOperationException | LinkageError absent) {
            return 1;
        }
    }

    /** The name of the method that does an operation in each lane, with the very same rounding; null if none does. */
    static @Nullable String methodFor(Op op) {
        if (!op.resultTypes().equals(List.of(double.class))) {
            return null;
        }
        return switch (op.code()) {
            case ADD, SUB, MUL, DIV, NEG -> op.code().name().toLowerCase(Locale.ROOT);
            case MATH -> ((Ops.MathCall) op).name().matches("sqrt|abs") ? ((Ops.MathCall) op).name() : null;
            default -> null;
        };
    }

    static int bufferLength(VectorLoop vectors) {
        return Math.max(BLOCK * vectors.delayed.size(), vectors.loop.results().size());
    }

    static Method compile(VectorLoop vectors) {
        List<Type> params = new ArrayList<>(List.of(Type.getType(double[].class)));
        params.addAll(Collections.nCopies(1 + vectors.indices.size(), Type.INT_TYPE));
        vectors.inputs.forEach(input -> params.add(Type.getType(input.type())));
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
        writer.visit(V17, ACC_PUBLIC | ACC_FINAL, "org/adjoint4j/generated/Vectors", null, "java/lang/Object", null);
        String descriptor = Type.getMethodDescriptor(Type.VOID_TYPE, params.toArray(Type[]::new));
        new VectorClass(vectors, writer.visitMethod(ACC_PUBLIC | ACC_STATIC, "run", descriptor, null, null)).write();
        return new ClassLoader(VectorClass.class.getClassLoader()) {
            Class<?> define(byte[] bytes) {
                return defineClass(null, bytes, 0, bytes.length);
            }
        }.define(writer.toByteArray()).getDeclaredMethods()[0];
    }

    private void write() {
        for (Value input : vectors.inputs.stream().filter(Value::isFloating).toList()) {
            species();
            code.visitVarInsn(DLOAD, slotOf(input));
            code.visitMethodInsn(INVOKESTATIC, OWNER, "broadcast", "(" + SPECIES + "D)" + VECTOR, false);
            define(input);
        }
        int totals = nextSlot;
        int sums = vectors.loop.carried().size();
        nextSlot += 2 * sums;
        for (int i = 0; i < sums; i++) {
            code.visitInsn(DCONST_0);
            code.visitVarInsn(DSTORE, totals + 2 * i);
        }
        code.visitInsn(ICONST_0);
        code.visitVarInsn(ISTORE, blockStart);
        if (vectors.delayed.isEmpty()) {
            block(COUNT, totals);
        } else {
            repeat(blockStart, COUNT, BLOCK, () -> {
                code.visitVarInsn(ILOAD, blockStart);
                code.visitLdcInsn(BLOCK);
                code.visitInsn(IADD);
                code.visitVarInsn(ILOAD, COUNT);
                code.visitMethodInsn(INVOKESTATIC, "java/lang/Math", "min", "(II)I", false);
                code.visitVarInsn(ISTORE, blockEnd);
                block(blockEnd, totals);
            });
        }
        for (int i = 0; i < sums; i++) {
            code.visitVarInsn(ALOAD, BUFFER);
            code.visitLdcInsn(i);
            code.visitVarInsn(DLOAD, totals + 2 * i);
            code.visitInsn(DASTORE);
        }
        code.visitInsn(RETURN);
        for (int i = 0; i < FREQ_INLINE_SIZE; i++) {
            code.visitInsn(NOP);
        }
        code.visitInsn(RETURN);
        code.visitMaxs(0, 0);
    }

    /** Each block ends its sums as scalars, because C2 allocates a vector that two nested loops carry. */
    private void block(int end, int totals) {
        for (Value sum : vectors.loop.carried()) {
            zero();
            define(sum);
        }
        rounds(end, this::body);
        for (int i = 0; i < vectors.loop.carried().size(); i++) {
            addLanes(vectors.loop.carried().get(i), totals + 2 * i);
        }
        vectors.delayed.forEach(op -> rounds(end, () -> addTo(op, () -> read(() -> inBuffer(op)))));
    }

    private void rounds(int end, Runnable body) {
        code.visitVarInsn(ILOAD, blockStart);
        code.visitVarInsn(ISTORE, round);
        repeat(round, end, LANES, body);
    }

    private void repeat(int counter, int end, int step, Runnable body) {
        Label top = new Label();
        Label done = new Label();
        code.visitLabel(top);
        code.visitVarInsn(ILOAD, counter);
        code.visitVarInsn(ILOAD, end);
        code.visitJumpInsn(IF_ICMPGE, done);
        body.run();
        code.visitIincInsn(counter, step);
        code.visitJumpInsn(GOTO, top);
        code.visitLabel(done);
    }

    private void body() {
        for (Op op : vectors.varying) {
            Runnable last = () -> push(op.arg(op.args().size() - 1));
            switch (op.code()) {
                case LOAD, ADJOINT_GET, TAPE_READ -> read(() -> element(op));
                case STORE, ADJOINT_SET, TAPE_WRITE -> store(last, () -> element(op));
                case ADJOINT_ADD -> {
                    if (vectors.delayed.contains(op)) {
                        store(last, () -> inBuffer(op));
                    } else {
                        addTo(op, last);
                    }
                }
                case CONVERT -> {
                    zero();
                    code.visitInsn(ICONST_1);
                    code.visitMethodInsn(INVOKEVIRTUAL, OWNER, "addIndex", "(I)" + VECTOR, false);
                    index(op);
                    code.visitInsn(I2D);
                    code.visitMethodInsn(INVOKEVIRTUAL, OWNER, "add", "(D)" + VECTOR, false);
                }
                default -> {
                    op.args().forEach(this::push);
                    apply(Objects.requireNonNull(methodFor(op)), op.args().size());
                }
            }
            op.results().forEach(this::define);
        }
        for (int i = 0; i < vectors.loop.carried().size(); i++) {
            push(vectors.loop.next().get(i));
            code.visitVarInsn(ASTORE, slotOf(vectors.loop.carried().get(i)));
        }
    }

    /** Adds the lanes one by one, since reduceLanes may take another order once it is compiled. */
    private void addLanes(Value sum, int total) {
        code.visitVarInsn(DLOAD, total);
        for (int lane = 0; lane < LANES; lane++) {
            push(sum);
            code.visitLdcInsn(lane);
            code.visitMethodInsn(INVOKEVIRTUAL, OWNER, "lane", "(I)D", false);
            code.visitInsn(DADD);
        }
        code.visitVarInsn(DSTORE, total);
    }

    private void addTo(Op op, Runnable term) {
        Runnable sum = () -> {
            read(() -> element(op));
            term.run();
            apply("add", 2);
        };
        store(sum, () -> element(op));
    }

    private void read(Runnable place) {
        species();
        place.run();
        code.visitMethodInsn(INVOKESTATIC, OWNER, "fromArray", "(" + SPECIES + "[DI)" + VECTOR, false);
    }

    private void store(Runnable value, Runnable place) {
        value.run();
        place.run();
        code.visitMethodInsn(INVOKEVIRTUAL, OWNER, "intoArray", "([DI)V", false);
    }

    private void apply(String method, int operands) {
        String parameters = operands == 2 ? "(Ljdk/incubator/vector/Vector;)" : "()";
        code.visitMethodInsn(INVOKEVIRTUAL, OWNER, method, parameters + VECTOR, false);
    }

    private void element(Op op) {
        push(op.arg(0));
        index(op);
    }

    private void index(Op op) {
        code.visitVarInsn(ILOAD, round);
        code.visitVarInsn(ILOAD, slotOf(op));
        code.visitInsn(IADD);
    }

    private void inBuffer(Op op) {
        code.visitVarInsn(ALOAD, BUFFER);
        code.visitVarInsn(ILOAD, round);
        code.visitLdcInsn(BLOCK * vectors.delayed.indexOf(op));
        code.visitVarInsn(ILOAD, blockStart);
        code.visitInsn(ISUB);
        code.visitInsn(IADD);
    }

    private void zero() {
        species();
        code.visitMethodInsn(INVOKESTATIC, OWNER, "zero", "(" + SPECIES + ")" + VECTOR, false);
    }

    private void species() {
        code.visitFieldInsn(GETSTATIC, OWNER, "SPECIES_PREFERRED", SPECIES);
    }

    private void push(Value value) {
        code.visitVarInsn(ALOAD, slotOf(value));
    }

    private void define(Value value) {
        slots.put(value, nextSlot);
        code.visitVarInsn(ASTORE, nextSlot++);
    }

    private int slotOf(Object key) {
        return Objects.requireNonNull(slots.get(key));
    }
}
