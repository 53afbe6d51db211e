package org.adjoint4j.bytecode.internal.emit;

import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.IFNE;
import static org.objectweb.asm.Opcodes.IF_ICMPGE;
import static org.objectweb.asm.Opcodes.IF_ICMPLE;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.MONITOREXIT;
import static org.objectweb.asm.Opcodes.NEW;
import static org.objectweb.asm.Opcodes.RETURN;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import org.adjoint4j.NotDifferentiableException;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Location;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Refusal;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.link.Access;
import org.adjoint4j.bytecode.internal.link.Callee;
import org.adjoint4j.bytecode.internal.link.Members;
import org.adjoint4j.bytecode.internal.link.Unsupported;
import org.adjoint4j.bytecode.internal.runtime.ByteCounter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/** Emits one method: its control flow and its calls. */
final class MethodEmitter {
    /** The classes of java.lang and java.util, but for those whose methods look at their caller. */
    private static final String CALLED_DIRECTLY =
            "java\\.(lang\\.(?!Class|System|Thread|Module)|util\\.(?!ServiceLoader|ResourceBundle))[A-Z][\\w$]*";

    private final ClassEmitter owner;
    private final Segments segments;
    private final Code code;
    private final Accesses accesses;

    MethodEmitter(ClassEmitter owner, Segments segments, MethodVisitor visitor, Schedule schedule) {
        this.owner = owner;
        this.segments = segments;
        this.code = new Code(visitor, owner.pool, segments, schedule);
        this.accesses = new Accesses(code, owner.counting);
    }

    void function(Function function) {
        List<Integer> slots = new ArrayList<>();
        function.params().forEach(param -> slots.add(code.allocate(param.type())));
        if (segments.isSplit()) {
            code.claimSpills(true);
        }
        for (int i = 0; i < slots.size(); i++) {
            code.place(function.params().get(i), slots.get(i));
        }
        items(segments.root.items);
        List<Value> yields = function.yields();
        for (int i = 1; i < yields.size(); i++) {
            returned(function.resultTypes().get(i));
            code.writeElement(i, yields.get(i));
        }
        if (!yields.isEmpty()) {
            code.push(yields.get(0), function.resultTypes().get(0));
        }
        code.op(IRETURN, yields.isEmpty() ? void.class : function.resultTypes().get(0));
        if (function.isOutlined()) {
            code.padBeyondInlining();
        }
    }

    void segment(Segments.Segment segment) {
        code.claimSpills(false);
        code.schedule.preloaded.forEach(code::preload);
        items(segment.items);
        code.op(RETURN);
    }

    private void returned(Class<?> type) {
        boolean bits = type.isPrimitive();
        code.frameField(bits ? "returnedBits" : "returnedObjects", bits ? long[].class : Object[].class);
    }

    private void items(List<Segments.Item> items) {
        for (Segments.Item item : items) {
            if (item instanceof Segments.Segment segment) {
                code.at(Location.NONE);
                code.load(Code.FRAME, Object.class);
                code.pushSpills();
                code.callOwn(owner.nameOf(segment, segments), ClassEmitter.SEGMENT);
            } else if (item instanceof Segments.Plain plain && !code.schedule.deferred.contains(plain.op())) {
                try {
                    emit(plain.op());
                } catch (Unsupported e) {
                    throw new Refusal("this line", e.why(), e.fix())
                            .exception(plain.op().location());
                }
                code.schedule.dyingAfter.getOrDefault(plain.op(), List.of()).forEach(code::release);
            }
        }
    }

    private void emit(Op op) {
        if (!op.isPure() && op.regions().isEmpty() && !op.is(Op.Flag.SAFE)) {
            code.at(op.location());
        }
        switch (op.code()) {
            case IF -> branch((Ops.Branch) op);
            case FOR, LOOP -> loop((Ops.Loop) op);
            case INVOKE -> invoke((Ops.Invoke) op);
            default -> {
                if (op.role() == Opcode.Role.ARITHMETIC) {
                    Arithmetic.emit(code, op);
                } else {
                    simple(op);
                }
                for (int i = op.results().size() - 1; i >= 0; i--) {
                    code.define(op.result(i));
                }
            }
        }
    }

    private void simple(Op op) {
        switch (op.code()) {
            case CALL -> call((Ops.Call) op);
            case RUNTIME -> {
                Method helper = ((Ops.RuntimeCall) op).helper().method();
                if (!Modifier.isStatic(helper.getModifiers())) {
                    code.load(Code.FRAME, Object.class);
                }
                push(op.args(), List.of(helper.getParameterTypes()));
                code.call(helper);
            }
            case THROW -> {
                code.push(op.arg(0), Throwable.class);
                code.op(ATHROW);
            }
            case REFUSE -> {
                String type = Type.getInternalName(NotDifferentiableException.class);
                code.visitor.visitTypeInsn(NEW, type);
                code.op(DUP);
                code.push(Value.object(((Ops.Refuse) op).message()), String.class);
                code.visitor.visitMethodInsn(INVOKESPECIAL, type, "<init>", "(Ljava/lang/String;)V", false);
                code.op(ATHROW);
            }
            default -> accesses.emit(op);
        }
    }

    private void push(List<Value> values, List<Class<?>> types) {
        for (int i = 0; i < types.size(); i++) {
            code.push(values.get(i), types.get(i));
        }
    }

    private void call(Ops.Call op) {
        if (!op.is(Op.Flag.CATCHES)) {
            plainCall(op);
            return;
        }
        Label start = new Label();
        Label end = new Label();
        Label handler = new Label();
        Label done = new Label();
        code.mark(start);
        plainCall(op);
        code.mark(end);
        code.op(ACONST_NULL);
        code.jump(GOTO, done);
        code.mark(handler);
        int thrown = code.allocate(Object.class);
        code.store(thrown, Object.class);
        op.results().subList(0, op.results().size() - 1).forEach(result -> code.push(Value.zero(result.type())));
        code.load(thrown, Object.class);
        code.free(thrown, Object.class);
        code.mark(done);
        code.visitor.visitTryCatchBlock(start, end, handler, "java/lang/Throwable");
    }

    /** A call that is named directly gets a profile of its receivers; one through a handle reaches anything. */
    private void plainCall(Ops.Call op) {
        Callee callee = op.callee();
        Class<?> type = callee.owner();
        boolean direct = (callee.kind() == Callee.Kind.STATIC || callee.kind() == Callee.Kind.VIRTUAL)
                && type.getName().matches(CALLED_DIRECTLY)
                && callee.argumentTypes().stream().allMatch(Accesses::isNameable)
                && Accesses.isNameable(type)
                && Modifier.isPublic(Members.resolve(callee).getModifiers());
        if (direct) {
            push(op.args(), callee.argumentTypes());
            code.call(type, callee.name(), callee.type(), callee.hasReceiver());
        } else {
            accesses.invoke(code.pool.handle(callee, () -> Access.handle(callee)), op.args());
        }
    }

    private void invoke(Ops.Invoke op) {
        Function callee = op.function();
        code.load(Code.FRAME, Object.class);
        push(op.args(), Op.typesOf(callee.params()));
        code.callOwn(owner.nameOf(callee), ClassEmitter.descriptorOf(callee));
        for (int i = 0; i < op.results().size(); i++) {
            Value result = op.result(i);
            if (i > 0) {
                returned(result.type());
                code.readElement(i, result.type());
            }
            code.define(result);
        }
    }

    private void branch(Ops.Branch op) {
        List<Integer> slots = op.results().stream()
                .map(result -> code.allocate(result.type()))
                .toList();
        Label second = new Label();
        Label end = new Label();
        if (op.is(Op.Flag.LOCKED)) {
            locked(op, slots);
        } else {
            Arithmetic.unless(code, op.condition(), second);
            region(op, op.then(), slots);
            code.jump(GOTO, end);
            code.mark(second);
            region(op, op.otherwise(), slots);
            code.mark(end);
        }
        place(op.results(), slots);
    }

    private void locked(Ops.Branch op, List<Integer> slots) {
        int monitor = code.allocate(Object.class);
        Label start = new Label();
        Label end = new Label();
        Label handler = new Label();
        Label done = new Label();
        code.at(op.location());
        code.push(op.monitor());
        code.op(DUP);
        code.store(monitor, Object.class);
        code.op(MONITORENTER);
        code.mark(start);
        code.countMonitors(1);
        region(op, op.then(), slots);
        code.countMonitors(-1);
        code.load(monitor, Object.class);
        code.op(MONITOREXIT);
        code.mark(end);
        code.jump(GOTO, done);
        code.mark(handler);
        code.load(monitor, Object.class);
        code.op(MONITOREXIT);
        code.op(ATHROW);
        code.mark(done);
        code.visitor.visitTryCatchBlock(start, end, handler, null);
        code.free(monitor, Object.class);
    }

    /** Emits a region, and assigns all that it yields at once. Slots beyond the results take a LOOP's flag. */
    private void region(Op op, Region region, List<Integer> slots) {
        List<Segments.Item> items = segments.itemsOf(region);
        items(items);
        List<Class<?>> types = op.resultTypes();
        if (op.code() == Opcode.LOOP) {
            types.add(int.class);
        }
        push(region.yields(), types);
        for (int i = types.size() - 1; i >= 0; i--) {
            code.store(slots.get(i), types.get(i));
        }
        region.ops().forEach(inner -> inner.results().forEach(code::release));
    }

    private void loop(Ops.Loop op) {
        List<Integer> slots = new ArrayList<>();
        for (int i = 0; i < op.results().size(); i++) {
            slots.add(keep(op.initial().get(i), op.result(i).type()));
        }
        int mark = owner.counting && (op.is(Op.Flag.JOINT) || op.is(Op.Flag.REVERSE)) ? code.allocate(long.class) : -1;
        if (mark >= 0) {
            code.frameField("counter", ByteCounter.class);
            code.call(ByteCounter.class, "shadowMark");
            code.store(mark, long.class);
        }
        Runnable round = () -> {
            place(op.carried(), slots);
            region(op, op.body(), slots);
            if (mark >= 0) {
                code.frameField("counter", ByteCounter.class);
                code.load(mark, long.class);
                code.call(ByteCounter.class, "dropShadows");
            }
        };
        if (op instanceof Ops.CountedLoop counted) {
            count(counted, round);
        } else {
            int goOn = code.allocate(int.class);
            Label top = new Label();
            slots.add(goOn);
            code.mark(top);
            round.run();
            code.load(goOn, int.class);
            code.jump(IFNE, top);
            code.free(goOn, int.class);
        }
        op.body().params().forEach(code::forget);
        place(op.results(), slots);
    }

    private void count(Ops.CountedLoop op, Runnable round) {
        int step = op.step();
        int counter = keep(op.start(), int.class);
        int end = keep(op.end(), int.class);
        Label top = new Label();
        Label done = new Label();
        code.mark(top);
        code.load(counter, int.class);
        code.load(end, int.class);
        code.jump(step > 0 ? IF_ICMPGE : IF_ICMPLE, done);
        code.place(op.counter(), counter);
        round.run();
        code.load(counter, int.class);
        code.push(step);
        code.op(IADD);
        code.store(counter, int.class);
        code.jump(GOTO, top);
        code.mark(done);
        code.free(counter, int.class);
        code.free(end, int.class);
    }

    private int keep(Value value, Class<?> type) {
        int slot = code.allocate(type);
        code.push(value, type);
        code.store(slot, type);
        return slot;
    }

    private void place(List<Value> values, List<Integer> slots) {
        for (int i = 0; i < values.size(); i++) {
            code.place(values.get(i), slots.get(i));
        }
    }
}
