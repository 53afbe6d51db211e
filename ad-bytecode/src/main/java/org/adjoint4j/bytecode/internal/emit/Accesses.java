package org.adjoint4j.bytecode.internal.emit;

import static org.objectweb.asm.Opcodes.ANEWARRAY;
import static org.objectweb.asm.Opcodes.ARRAYLENGTH;
import static org.objectweb.asm.Opcodes.DADD;
import static org.objectweb.asm.Opcodes.DALOAD;
import static org.objectweb.asm.Opcodes.DASTORE;
import static org.objectweb.asm.Opcodes.DSUB;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IFNULL;
import static org.objectweb.asm.Opcodes.INSTANCEOF;
import static org.objectweb.asm.Opcodes.NEWARRAY;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.SWAP;
import static org.objectweb.asm.Opcodes.T_BOOLEAN;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Locale;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.TapeBlock;
import org.adjoint4j.bytecode.internal.ir.Types;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.link.Access;
import org.adjoint4j.bytecode.internal.link.Privileged;
import org.adjoint4j.bytecode.internal.runtime.ByteCounter;
import org.adjoint4j.bytecode.internal.runtime.Counts;
import org.adjoint4j.bytecode.internal.runtime.Probes;
import org.adjoint4j.bytecode.internal.runtime.TapeStack;
import org.objectweb.asm.Label;
import org.objectweb.asm.Type;

/** Emits the operations on arrays, objects, shadows and the tape. A result is left on the stack. */
final class Accesses {

    private final Code code;
    private final boolean counting;

    Accesses(Code code, boolean counting) {
        this.code = code;
        this.counting = counting;
    }

    /** Whether generated code can name the class. */
    static boolean isNameable(Class<?> type) {
        if (type.isArray() || type.isPrimitive()) {
            return type.isPrimitive() || isNameable(type.componentType());
        }
        Module base = Object.class.getModule();
        return type.getModule() == base
                && Modifier.isPublic(type.getModifiers())
                && base.isExported(type.getPackageName());
    }

    void emit(Op op) {
        if (!op.is(Op.Flag.SPECULATIVE)) {
            plain(op);
            return;
        }
        Label fails = new Label();
        Label end = new Label();
        check(op, fails);
        plain(op);
        code.jump(GOTO, end);
        code.mark(fails);
        op.results().forEach(result -> code.push(Value.zero(result.type())));
        code.mark(end);
    }

    private void check(Op op, Label fails) {
        if (op.code() == Opcode.CAST || op.code() == Opcode.GET_FIELD) {
            if (!(op instanceof Ops.FieldAccess read && read.isStatic())) {
                Field field = op instanceof Ops.FieldAccess access ? access.field() : null;
                instanceOf(op.arg(0), field != null ? field.getDeclaringClass() : ((Ops.Typed) op).type());
                code.jump(IFEQ, fails);
            }
            return;
        }
        code.push(op.arg(0));
        code.jump(IFNULL, fails);
        if (op.code() != Opcode.LENGTH) {
            code.push(op.arg(1));
            length(op.arg(0));
            code.call(Counts.class, "isIndex");
            code.jump(IFEQ, fails);
        }
    }

    private void plain(Op op) {
        switch (op.code()) {
            case INSTANCE_OF -> instanceOf(op.arg(0), ((Ops.Typed) op).type());
            case HAS_CLASS -> {
                code.push(op.arg(0));
                code.push(Value.object(((Ops.Typed) op).type()));
                code.call(Probes.class, "hasClass");
            }
            case CAST -> cast(op.arg(0), ((Ops.Typed) op).type());
            case NULL_CHECK -> {
                code.push(op.arg(0));
                code.call(Object.class, "getClass");
                code.op(POP);
            }
            case LENGTH -> length(op.arg(0));
            case NEW_ARRAY -> newArray(op);
            case NEW_LIKE -> {
                code.push(op.arg(0));
                code.call(Object.class, "getClass");
                code.call(Class.class, "getComponentType");
                code.push(op.arg(1));
                newInstance();
                code.checkCast(op.result().type());
            }
            case ALLOCATE -> {
                Class<?> type = ((Ops.Typed) op).type();
                invoke(code.pool.handle(type, () -> Privileged.allocator(type)), List.of());
            }
            case LOAD, STORE -> element(op, ((Ops.ElementAccess) op).elementType());
            case ADJOINT_GET, ADJOINT_SET -> element(op, double.class);
            case ADJOINT_ADD -> {
                code.push(op.arg(0), double[].class);
                code.push(op.arg(1));
                code.op(DUP2);
                code.op(DALOAD);
                Op negation = op.arg(2).definedBy(Opcode.NEG);
                boolean subtracts = negation != null && code.schedule.deferred.contains(negation);
                code.push(negation != null && subtracts ? negation.arg(0) : op.arg(2));
                code.op(subtracts ? DSUB : DADD);
                code.op(DASTORE);
            }
            case COPY -> {
                op.args().forEach(code::push);
                code.call(System.class, "arraycopy");
            }
            case GET_FIELD, PUT_FIELD -> field((Ops.FieldAccess) op);
            case RESERVE, RELEASE -> room(op, ((Ops.Room) op).block());
            case TAPE_READ, TAPE_WRITE -> {
                op.args().subList(0, 3).forEach(code::push);
                code.op(IADD);
                op.args().subList(3, op.args().size()).forEach(code::push);
                Class<?> element = op.arg(0).type().componentType();
                code.op(op.results().isEmpty() ? IASTORE : IALOAD, element);
            }
            default -> throw new IllegalStateException(op.code() + " cannot be emitted");
        }
    }

    private void element(Op op, Class<?> element) {
        code.push(op.arg(0), element.arrayType());
        op.args().subList(1, op.args().size()).forEach(code::push);
        code.op(op.results().isEmpty() ? IASTORE : IALOAD, element);
        if (!op.results().isEmpty()
                && op.arg(0).type().componentType() != op.result().type()) {
            code.checkCast(op.result().type());
        }
    }

    private void length(Value array) {
        code.push(array);
        if (array.type() == Object.class) {
            code.call(Array.class, "getLength");
        } else {
            code.op(ARRAYLENGTH);
        }
    }

    private void instanceOf(Value object, Class<?> type) {
        if (isNameable(type)) {
            code.push(object);
            code.visitor.visitTypeInsn(INSTANCEOF, Type.getInternalName(type));
        } else {
            code.push(Value.object(type));
            code.push(object);
            code.call(Class.class, "isInstance");
        }
    }

    private void cast(Value object, Class<?> type) {
        if (isNameable(type)) {
            code.push(object);
            code.checkCast(type);
        } else {
            code.push(Value.object(type));
            code.push(object);
            code.call(Class.class, "cast");
            code.checkCast(Types.erase(type));
        }
    }

    private void newArray(Op op) {
        Class<?> element = ((Ops.Typed) op).type().componentType();
        if (!isNameable(element)) {
            code.push(Value.object(element));
        }
        code.push(op.arg(0));
        if (counting && op.is(Op.Flag.SHADOW)) {
            code.op(DUP);
            code.frameField("counter", ByteCounter.class);
            code.op(SWAP);
            code.call(ByteCounter.class, "countShadow");
        }
        if (element.isPrimitive()) {
            code.visitor.visitIntInsn(NEWARRAY, T_BOOLEAN + Types.NEW_ELEMENTS.indexOf(element));
        } else if (isNameable(element)) {
            code.visitor.visitTypeInsn(ANEWARRAY, Type.getInternalName(element));
        } else {
            newInstance();
            code.checkCast(op.result().type());
        }
    }

    private void newInstance() {
        code.call(Array.class, "newInstance", MethodType.methodType(Object.class, Class.class, int.class), false);
    }

    private void field(Ops.FieldAccess op) {
        Field field = op.field();
        boolean reads = op.isRead();
        MethodHandle handle =
                code.pool.handle(List.of(field, reads), () -> reads ? Access.getter(field) : Access.setter(field));
        invoke(handle, op.args().subList(op.isStatic() ? 1 : 0, op.args().size()));
    }

    void invoke(MethodHandle handle, List<Value> args) {
        code.pool.push(code.visitor, handle);
        for (int i = 0; i < args.size(); i++) {
            code.push(args.get(i), handle.type().parameterType(i));
        }
        code.call(MethodHandle.class, "invokeExact", handle.type(), true);
    }

    /** Leaves the array, and on top of it the first index. */
    private void room(Op op, TapeBlock block) {
        boolean pushes = op.code() == Opcode.RESERVE;
        String stack = block.type().getSimpleName().toLowerCase(Locale.ROOT) + "s";
        code.frameField(stack, TapeStack.class);
        code.op(DUP);
        code.push(op.arg(0));
        if (counting) {
            code.op(DUP);
            code.frameField("counter", ByteCounter.class);
            code.op(SWAP);
            code.push((pushes ? 1 : -1) * block.entries().size() * block.bytesPerEntry());
            code.push(block.id());
            code.call(ByteCounter.class, "count");
        }
        code.push(block.entries().size());
        if (pushes) {
            code.push(block.id());
        }
        code.call(TapeStack.class, pushes ? "push" : "pop");
        code.op(SWAP);
        code.visitor.visitFieldInsn(GETFIELD, Type.getInternalName(TapeStack.class), "chunk", "Ljava/lang/Object;");
        code.checkCast(block.type().arrayType());
        code.op(SWAP);
    }
}
