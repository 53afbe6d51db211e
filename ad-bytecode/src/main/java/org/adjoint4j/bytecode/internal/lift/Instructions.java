package org.adjoint4j.bytecode.internal.lift;

import static org.objectweb.asm.Opcodes.*;

import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Op.Spec;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Relation;
import org.adjoint4j.bytecode.internal.ir.Types;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.link.Access;
import org.adjoint4j.bytecode.internal.link.Members;
import org.adjoint4j.bytecode.internal.link.Unsupported;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.IincInsnNode;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MultiANewArrayInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Turns the instructions that do not branch into IR. Each table is in the order of its opcodes. */
final class Instructions {
    private static final List<Opcode> ARITHMETIC =
            List.of(Opcode.ADD, Opcode.SUB, Opcode.MUL, Opcode.DIV, Opcode.REM, Opcode.NEG);
    private static final List<Opcode> BITWISE =
            List.of(Opcode.SHL, Opcode.SHR, Opcode.USHR, Opcode.AND, Opcode.OR, Opcode.XOR);

    /** The targets of I2L to I2S, as a descriptor's parameters. */
    private static final MethodType CONVERSIONS = MethodType.fromMethodDescriptorString("(JFDIFDIJDIJFBCS)V", null);

    private static final Class<?>[] ELEMENTS = {
        int.class, long.class, float.class, double.class, Object.class, byte.class, char.class, short.class
    };

    private final Builder builder;
    private final Class<?> owner;
    private final DebugInfo debug;
    private final Operands stack;
    private final Map<Integer, Value> locals;

    Instructions(Builder builder, Class<?> owner, DebugInfo debug, Operands stack, Map<Integer, Value> locals) {
        this.builder = builder;
        this.owner = owner;
        this.debug = debug;
        this.stack = stack;
        this.locals = locals;
    }

    /** Pops the operands of a conditional jump, and returns whether it falls through. */
    Value fallsThrough(int opcode) {
        Value right = opcode <= IFLE ? Value.of(0) : opcode >= IFNULL ? Value.NULL : stack.pop();
        Relation jumps =
                Relation.JUMPS.get(opcode >= IFNULL ? opcode - IFNULL : (opcode - IFEQ) % Relation.JUMPS.size());
        return builder.test(jumps.negated(false), stack.pop(), right);
    }

    void execute(AbstractInsnNode instruction) {
        int opcode = instruction.getOpcode();
        if (instruction instanceof VarInsnNode access) {
            variable(access);
        } else if (instruction instanceof IincInsnNode increment) {
            Value sum = builder.add(read(increment), increment.incr);
            locals.put(Variables.written(increment), sum.named(debug.variable(increment.var, increment)));
        } else if (instruction instanceof MethodInsnNode call) {
            calls().invoke(call, Catching.NO);
        } else if (instruction instanceof InvokeDynamicInsnNode site) {
            calls().invokeDynamic(site, Catching.NO);
        } else if (instruction instanceof FieldInsnNode access) {
            field(access);
        } else if (instruction instanceof TypeInsnNode typed) {
            typed(typed);
        } else if (instruction instanceof MultiANewArrayInsnNode multi) {
            newArray(Members.type(multi.desc, owner), multi.dims);
        } else if (Exceptions.isLoad(opcode) || Exceptions.isStore(opcode)) {
            element(opcode);
        } else if (opcode >= ACONST_NULL && opcode <= LDC) {
            stack.push(constant(instruction));
        } else if (opcode >= IADD && opcode <= DCMPG) {
            stack.push(arithmetic(opcode));
        } else {
            other(instruction);
        }
    }

    CallLifter calls() {
        return new CallLifter(builder, owner, stack, locals);
    }

    private Value read(AbstractInsnNode instruction) {
        return Objects.requireNonNull(locals.get(Variables.read(instruction)));
    }

    private void variable(VarInsnNode access) {
        if (access.getOpcode() < ISTORE) {
            stack.push(read(access).named(debug.variable(access.var, access)));
        } else {
            locals.put(Variables.written(access), stack.pop());
        }
    }

    private Value constant(AbstractInsnNode instruction) {
        int opcode = instruction.getOpcode();
        if (instruction instanceof IntInsnNode small) {
            return Value.of(small.operand);
        }
        if (instruction instanceof LdcInsnNode pooled) {
            Object constant = Access.constant(pooled.cst, owner);
            return constant instanceof Number number ? Value.of(number) : Value.object(constant);
        }
        return switch (opcode) {
            case ACONST_NULL -> Value.NULL;
            case LCONST_0, LCONST_1 -> Value.of((long) opcode - LCONST_0);
            case FCONST_0, FCONST_1, FCONST_2 -> Value.of((float) (opcode - FCONST_0));
            case DCONST_0, DCONST_1 -> Value.of((double) (opcode - DCONST_0));
            default -> Value.of(opcode - ICONST_0);
        };
    }

    private Value arithmetic(int opcode) {
        Value right = stack.pop();
        if (opcode >= I2L && opcode <= I2S) {
            return builder.convert(right, CONVERSIONS.parameterType(opcode - I2L));
        }
        if (opcode >= LCMP) {
            return builder.value(
                    Spec.compare(opcode == FCMPG || opcode == DCMPG ? 1 : -1), int.class, stack.pop(), right);
        }
        Opcode code = opcode < ISHL ? ARITHMETIC.get((opcode - IADD) / 4) : BITWISE.get((opcode - ISHL) / 2);
        return code == Opcode.NEG ? builder.apply(code, right) : builder.apply(code, stack.pop(), right);
    }

    private void element(int opcode) {
        boolean load = Exceptions.isLoad(opcode);
        Class<?> element = ELEMENTS[opcode - (load ? IALOAD : IASTORE)];
        List<Value> args = stack.pop(load ? 2 : 3);
        Class<?> known = args.get(0).type();
        if (element == byte.class && known == Object.class) {
            throw new Unsupported("one variable holds arrays of several types", "give each array its own variable");
        }
        element = known == boolean[].class ? boolean.class : element;
        args.set(0, builder.cast(args.get(0), element.arrayType()));
        if (!load) {
            builder.emit(Spec.of(Opcode.STORE, element), args, List.of());
            return;
        }
        Class<?> array = args.get(0).type();
        Class<?> type = array.isArray() ? Types.erase(array.componentType()) : Types.erase(element);
        type = array == Types.NULL && opcode == AALOAD ? Types.NULL : type;
        stack.push(builder.value(Spec.of(Opcode.LOAD, element), type, args.get(0), args.get(1)));
    }

    private void field(FieldInsnNode access) {
        Field field = Members.field(Members.type(access.owner, owner), access.name);
        Class<?> type = Types.erase(field.getType());
        int opcode = access.getOpcode();
        if (opcode == GETFIELD || opcode == GETSTATIC) {
            Value holder = opcode == GETFIELD ? stack.pop() : Value.NULL;
            stack.push(builder.value(Spec.of(Opcode.GET_FIELD, field), type, holder));
        } else {
            Value value = builder.coerce(stack.pop(), type);
            builder.effect(Spec.of(Opcode.PUT_FIELD, field), opcode == PUTFIELD ? stack.pop() : Value.NULL, value);
        }
    }

    private void typed(TypeInsnNode instruction) {
        Class<?> type = Members.type(instruction.desc, owner);
        switch (instruction.getOpcode()) {
            case NEW -> stack.push(Value.object(instruction)); // stands in until the constructor is called
            case ANEWARRAY -> newArray(type.arrayType(), 1);
            case CHECKCAST -> stack.push(builder.cast(stack.pop(), type));
            default -> stack.push(builder.value(Spec.of(Opcode.INSTANCE_OF, type), int.class, stack.pop()));
        }
    }

    private void newArray(Class<?> type, int dimensions) {
        stack.push(builder.emit(Spec.of(Opcode.NEW_ARRAY, type), stack.pop(dimensions), List.of(Types.erase(type)))
                .get(0));
    }

    private void other(AbstractInsnNode instruction) {
        int opcode = instruction.getOpcode();
        switch (opcode) {
            case NOP -> {}
            case POP, POP2 -> stack.popWords(opcode - POP + 1);
            case DUP, DUP_X1, DUP_X2 -> stack.duplicate(1, opcode - DUP);
            case DUP2, DUP2_X1, DUP2_X2 -> stack.duplicate(2, opcode - DUP2);
            case SWAP -> {
                stack.duplicate(1, 1);
                stack.pop();
            }
            case NEWARRAY -> {
                Class<?> element = Types.NEW_ELEMENTS.get(((IntInsnNode) instruction).operand - T_BOOLEAN);
                newArray(element.arrayType(), 1);
            }
            case ARRAYLENGTH -> stack.push(builder.value(Spec.of(Opcode.LENGTH), int.class, stack.pop()));
            default -> throw new IllegalStateException("opcode " + opcode + " ends a block");
        }
    }
}
