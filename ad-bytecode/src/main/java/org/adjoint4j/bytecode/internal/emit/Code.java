package org.adjoint4j.bytecode.internal.emit;

import static org.objectweb.asm.Opcodes.AALOAD;
import static org.objectweb.asm.Opcodes.AASTORE;
import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ANEWARRAY;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.BIPUSH;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.D2F;
import static org.objectweb.asm.Opcodes.DCONST_0;
import static org.objectweb.asm.Opcodes.DCONST_1;
import static org.objectweb.asm.Opcodes.F2D;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.I2L;
import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.L2I;
import static org.objectweb.asm.Opcodes.LALOAD;
import static org.objectweb.asm.Opcodes.LASTORE;
import static org.objectweb.asm.Opcodes.NEWARRAY;
import static org.objectweb.asm.Opcodes.NOP;
import static org.objectweb.asm.Opcodes.SIPUSH;
import static org.objectweb.asm.Opcodes.T_LONG;

import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.adjoint4j.bytecode.internal.ir.Helper;
import org.adjoint4j.bytecode.internal.ir.Location;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Types;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.runtime.Frame;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/** One method being written: its instructions, and where each value is kept. */
final class Code {
    /** The frame is every method's first argument. */
    static final int FRAME = 0;

    /** HotSpot inlines no method with more bytes than its flag of this name. */
    private static final int FREQ_INLINE_SIZE = 325;

    final MethodVisitor visitor;
    final Pool pool;
    final Schedule schedule;

    private final Segments segments;
    private final Map<Value, Integer> slots = new HashMap<>();
    private final BitSet taken = new BitSet();
    private int bitsSlot = -1;
    private int objectsSlot = -1;
    private int line;
    private int monitors;

    Code(MethodVisitor visitor, Pool pool, Segments segments, Schedule schedule) {
        this.visitor = visitor;
        this.pool = pool;
        this.segments = segments;
        this.schedule = schedule;
        taken.set(FRAME);
    }

    static Type typeOf(Class<?> type) {
        return Type.getType(type == Types.NULL ? Object.class : type);
    }

    void op(int opcode) {
        visitor.visitInsn(opcode);
    }

    /** An instruction that has a form for each type, named by its form for int. */
    void op(int opcode, Class<?> type) {
        visitor.visitInsn(typeOf(type).getOpcode(opcode));
    }

    void jump(int opcode, Label target) {
        visitor.visitJumpInsn(opcode, target);
    }

    void mark(Label label) {
        visitor.visitLabel(label);
    }

    void at(Location location) {
        int number = pool.lineOf(location);
        if (number != line) {
            line = number;
            Label here = new Label();
            mark(here);
            visitor.visitLineNumber(number, here);
        }
    }

    /** Ends the method with dead code, so that HotSpot compiles it by itself. It has no other switch for that. */
    void padBeyondInlining() {
        Label end = new Label();
        mark(end);
        for (int size = end.getOffset(); size <= FREQ_INLINE_SIZE; size++) {
            op(NOP);
        }
        op(ACONST_NULL);
        op(ATHROW);
    }

    void checkCast(Class<?> type) {
        if (type != Object.class && type != Types.NULL && !type.isPrimitive()) {
            visitor.visitTypeInsn(CHECKCAST, Type.getInternalName(type));
        }
    }

    void call(Method method) {
        MethodType type = MethodType.methodType(method.getReturnType(), method.getParameterTypes());
        call(method.getDeclaringClass(), method.getName(), type, !Modifier.isStatic(method.getModifiers()));
    }

    void call(Class<?> owner, String name, MethodType type, boolean hasReceiver) {
        int opcode = !hasReceiver ? INVOKESTATIC : owner.isInterface() ? INVOKEINTERFACE : INVOKEVIRTUAL;
        String descriptor = type.toMethodDescriptorString();
        visitor.visitMethodInsn(opcode, Type.getInternalName(owner), name, descriptor, owner.isInterface());
    }

    /** Calls a static method of the class being written. */
    void callOwn(String name, String descriptor) {
        visitor.visitMethodInsn(INVOKESTATIC, pool.className, name, descriptor, false);
    }

    /** Calls the only method of that name. */
    void call(Class<?> owner, String name) {
        call(Helper.find(owner, name));
    }

    void frameField(String name, Class<?> type) {
        visitor.visitVarInsn(ALOAD, FRAME);
        visitor.visitFieldInsn(GETFIELD, Type.getInternalName(Frame.class), name, Type.getDescriptor(type));
    }

    void push(int number) {
        if (number >= -1 && number <= 5) {
            op(ICONST_0 + number);
        } else if (number == (short) number) {
            visitor.visitIntInsn(number == (byte) number ? BIPUSH : SIPUSH, number);
        } else {
            visitor.visitLdcInsn(number);
        }
    }

    /** Pushes a value as the given type. */
    void push(Value value, Class<?> wanted) {
        push(value);
        if (value.type() != Types.NULL && !wanted.isAssignableFrom(value.type())) {
            checkCast(wanted);
        }
    }

    void push(Value value) {
        Integer slot = slots.get(value);
        Op definer = value.definer();
        if (value.type() == Types.NULL) {
            op(ACONST_NULL);
        } else if (value.isConstant()) {
            constant(Objects.requireNonNull(value.constant()), value.isReference());
        } else if (slot != null) {
            load(slot, value.type());
        } else if (definer != null && schedule.deferred.contains(definer)) {
            Arithmetic.emit(this, definer);
        } else {
            visitor.visitVarInsn(ALOAD, value.isReference() ? objectsSlot : bitsSlot);
            readElement(Objects.requireNonNull(segments.spills.get(value)), value.type());
        }
    }

    private void constant(Object constant, boolean reference) {
        if (reference) {
            pool.push(visitor, constant);
        } else if (constant instanceof Integer number) {
            push(number);
        } else if (constant.equals(0.0) || constant.equals(1.0)) {
            op(constant.equals(0.0) ? DCONST_0 : DCONST_1);
        } else {
            visitor.visitLdcInsn(constant);
        }
    }

    /** Reads a value from the array of bits or of objects that is on the stack. */
    void readElement(int index, Class<?> type) {
        push(index);
        op(type.isPrimitive() ? LALOAD : AALOAD);
        checkCast(type);
        if (type == int.class) {
            op(L2I);
        } else if (Types.isFloating(type)) {
            call(Double.class, "longBitsToDouble");
            op(type == float.class ? D2F : NOP);
        }
    }

    /** Writes a value to the array of bits or of objects that is on the stack. */
    void writeElement(int index, Value value) {
        push(index);
        push(value);
        if (value.type() == int.class) {
            op(I2L);
        } else if (value.isFloating()) {
            op(value.type() == float.class ? F2D : NOP);
            call(Double.class, "doubleToRawLongBits");
        }
        op(value.isReference() ? AASTORE : LASTORE);
    }

    int allocate(Class<?> type) {
        int size = typeOf(type).getSize();
        int slot = taken.nextClearBit(0);
        while (size == 2 && taken.get(slot + 1)) {
            slot = taken.nextClearBit(slot + 1);
        }
        taken.set(slot, slot + size);
        return slot;
    }

    void free(int slot, Class<?> type) {
        taken.clear(slot, slot + typeOf(type).getSize());
    }

    void load(int slot, Class<?> type) {
        visitor.visitVarInsn(typeOf(type).getOpcode(ILOAD), slot);
    }

    /** Notes that what follows is within one more, or one fewer, synchronized blocks. */
    void countMonitors(int change) {
        monitors += change;
    }

    void store(int slot, Class<?> type) {
        visitor.visitVarInsn(typeOf(type).getOpcode(ISTORE), slot);
        if (monitors > 0) {
            // ASM computes a handler's frame from whole blocks, and ends one at a store only if it knows the handler.
            visitor.visitLabel(new Label());
        }
    }

    /** Pops the stack into a new variable for the value. */
    void define(Value value) {
        int slot = allocate(value.type());
        store(slot, value.type());
        place(value, slot);
    }

    /** Notes that a slot now holds the value, and passes it on to the other methods that use it. */
    void place(Value value, int slot) {
        slots.put(value, slot);
        Integer spill = segments.spills.get(value);
        if (spill != null) {
            visitor.visitVarInsn(ALOAD, value.isReference() ? objectsSlot : bitsSlot);
            writeElement(spill, value);
        }
    }

    void preload(Value value) {
        if (!slots.containsKey(value)) {
            push(value);
            int slot = allocate(value.type());
            store(slot, value.type());
            slots.put(value, slot);
        }
    }

    void release(Value value) {
        Integer slot = slots.remove(value);
        if (slot != null) {
            free(slot, value.type());
        }
    }

    /** Forgets a value without freeing its slot, which is about to hold another. */
    void forget(Value value) {
        slots.remove(value);
    }

    /** Takes the next two slots for the arrays of values that cross methods. */
    void claimSpills(boolean create) {
        bitsSlot = allocate(Object.class);
        objectsSlot = allocate(Object.class);
        if (create) {
            push(segments.spilledBits);
            visitor.visitIntInsn(NEWARRAY, T_LONG);
            store(bitsSlot, Object.class);
            push(segments.spilledObjects);
            visitor.visitTypeInsn(ANEWARRAY, "java/lang/Object");
            store(objectsSlot, Object.class);
        }
    }

    void pushSpills() {
        load(bitsSlot, Object.class);
        load(objectsSlot, Object.class);
    }
}
