package org.adjoint4j.bytecode.internal.ir;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.function.UnaryOperator;
import org.adjoint4j.bytecode.internal.ir.Op.Draft;
import org.adjoint4j.bytecode.internal.link.Callee;

/** The typed views of operations. An operation is an instance of the view for its opcode, so no pass counts arguments. */
public final class Ops {
    private Ops() {}

    static Op create(Draft draft) {
        return switch (draft.spec().code()) {
            case ADD, SUB, MUL, DIV, REM, NEG, SHL, SHR, USHR, AND, OR, XOR, SELECT, TIMES -> new Op(draft);
            case SURROGATE, HOLD, NULL_CHECK, NEW_LIKE, LENGTH, THROW, CHECKPOINT -> new Op(draft);
            case CONVERT, INSTANCE_OF, HAS_CLASS, CAST, NEW_ARRAY, ALLOCATE -> new Typed(draft);
            case COMPARE -> new Compare(draft);
            case TEST -> new Test(draft);
            case MATH -> new MathCall(draft);
            case LINEARIZED -> new Linearized(draft);
            case LOAD, STORE -> new ElementAccess(draft);
            case GET_FIELD, PUT_FIELD, INIT_FIELD -> new FieldAccess(draft);
            case COPY -> new Copy(draft);
            case CALL -> new Call(draft);
            case INVOKE -> new Invoke(draft);
            case RUNTIME -> new RuntimeCall(draft);
            case REFUSE -> new Refuse(draft);
            case OUTPUT -> new Output(draft);
            case IF -> new Branch(draft);
            case FOR -> new CountedLoop(draft);
            case LOOP -> new Loop(draft);
            case ADJOINT_GET, ADJOINT_SET, ADJOINT_ADD -> new ShadowAccess(draft);
            case RESERVE, RELEASE -> new Room(draft);
            case TAPE_READ, TAPE_WRITE -> new TapeAccess(draft);
        };
    }

    /** A conversion, a cast, a test of a class, or an allocation. */
    public static final class Typed extends Op {
        private Typed(Draft draft) {
            super(draft);
        }

        public Class<?> type() {
            return detail(Class.class);
        }
    }

    /** Gives -1, 0 or 1. */
    public static final class Compare extends Op {
        private Compare(Draft draft) {
            super(draft);
        }

        public int ifUnordered() {
            return detail(Integer.class);
        }
    }

    /** Gives 0 or 1. */
    public static final class Test extends Op {
        private Test(Draft draft) {
            super(draft);
        }

        public Relation relation() {
            return detail(Relation.class);
        }
    }

    /** A method of Math or StrictMath that cannot throw. */
    public static final class MathCall extends Op {
        private MathCall(Draft draft) {
            super(draft);
        }

        public Method method() {
            return detail(Method.class);
        }

        public String name() {
            return method().getName();
        }

        public boolean isExtreme() {
            return name().equals("max") || name().equals("min");
        }
    }

    /** The value of an elementary function, with its partial derivatives, which {@link Linear} lists. */
    public static final class Linearized extends Op {
        private Linearized(Draft draft) {
            super(draft);
        }

        public Value value() {
            return arg(0);
        }

        /** Its name in the rules, such as "sqrt" or "/". */
        public String function() {
            return detail(String.class);
        }
    }

    /** A read or write of one place: in the heap, in a shadow or on the tape. */
    public abstract static sealed class MemoryAccess extends Op {
        private MemoryAccess(Draft draft) {
            super(draft);
        }

        /** The array or the object; null's constant for a static field. */
        public Value holder() {
            return arg(0);
        }

        /** The place within the holder. For a field, that is its place within the shadow. */
        public abstract Value index();

        public boolean isRead() {
            return !results().isEmpty();
        }

        /** What a write puts there. */
        public Value stored() {
            return arg(plainCount() - 1);
        }
    }

    /** An access of the function's own. If it is active, its shadow holds the derivative at the same index. */
    public abstract static sealed class HeapAccess extends MemoryAccess {
        private HeapAccess(Draft draft) {
            super(draft);
        }

        /** Null's constant unless the access is active. */
        public Value shadow() {
            return isActive() ? arg(plainCount()) : Value.NULL;
        }

        /** The shadow, and the index in it. */
        public List<Value> inShadow() {
            return List.of(shadow(), index());
        }

        /** An operation on the shadow, as safe as this access. */
        public Op.Spec beside(Opcode code) {
            return is(Op.Flag.SPECULATIVE) ? Op.Spec.of(code, Op.Flag.SPECULATIVE) : Op.Spec.of(code);
        }
    }

    /** LOAD or STORE. */
    public static final class ElementAccess extends HeapAccess {
        private ElementAccess(Draft draft) {
            super(draft);
        }

        @Override
        public Value index() {
            return arg(1);
        }

        public Class<?> elementType() {
            return detail(Class.class);
        }

        @Override
        int plainCount() {
            return isRead() ? 2 : 3;
        }
    }

    /** GET_FIELD, PUT_FIELD or INIT_FIELD. */
    public static final class FieldAccess extends HeapAccess {
        private FieldAccess(Draft draft) {
            super(draft);
        }

        @Override
        public Value index() {
            return Value.of(ShadowSlots.indexOf(field()));
        }

        public Field field() {
            return detail(Field.class);
        }

        public boolean isStatic() {
            return Modifier.isStatic(field().getModifiers());
        }

        public boolean readsFinal() {
            return isRead() && Modifier.isFinal(field().getModifiers());
        }

        @Override
        int plainCount() {
            return isRead() ? 1 : 2;
        }
    }

    /** ADJOINT_GET, ADJOINT_SET or ADJOINT_ADD. The holder is a shadow. */
    public static final class ShadowAccess extends MemoryAccess {
        private ShadowAccess(Draft draft) {
            super(draft);
        }

        @Override
        public Value index() {
            return arg(1);
        }
    }

    /** TAPE_READ or TAPE_WRITE. The index counts from the first element of a {@link Room}. */
    public static final class TapeAccess extends MemoryAccess {
        private TapeAccess(Draft draft) {
            super(draft);
        }

        public Value first() {
            return arg(1);
        }

        @Override
        public Value index() {
            return arg(2);
        }
    }

    /** System.arraycopy. A passive array has null's constant for its shadow. */
    public static final class Copy extends Op {
        private Copy(Draft draft) {
            super(draft);
        }

        public Value source() {
            return arg(0);
        }

        public Value target() {
            return arg(2);
        }

        public Value targetIndex() {
            return arg(3);
        }

        public Value sourceShadow() {
            return isActive() ? arg(5) : Value.NULL;
        }

        public Value targetShadow() {
            return isActive() ? arg(6) : Value.NULL;
        }

        /** The arguments of the same copy between the two shadows. */
        public List<Value> betweenShadows() {
            return List.of(sourceShadow(), arg(1), targetShadow(), arg(3), arg(4));
        }

        @Override
        int plainCount() {
            return 5;
        }
    }

    /** Hands over the result of a vector function. */
    public static final class Output extends Op {
        private Output(Draft draft) {
            super(draft);
        }

        public Value array() {
            return arg(0);
        }

        public Value shadow() {
            return isActive() ? arg(1) : Value.NULL;
        }

        @Override
        int plainCount() {
            return 1;
        }
    }

    /** Runs the original method. */
    public static final class Call extends Op {
        private Call(Draft draft) {
            super(draft);
        }

        public Callee callee() {
            return detail(Callee.class);
        }
    }

    /** Runs generated code. */
    public static final class Invoke extends Op {
        private Invoke(Draft draft) {
            super(draft);
        }

        public Function function() {
            return detail(Function.class);
        }
    }

    /** Runs a method of the runtime package. */
    public static final class RuntimeCall extends Op {
        private RuntimeCall(Draft draft) {
            super(draft);
        }

        public Helper helper() {
            return detail(Helper.class);
        }
    }

    /** Throws NotDifferentiableException. */
    public static final class Refuse extends Op {
        private Refuse(Draft draft) {
            super(draft);
        }

        public String message() {
            return detail(String.class);
        }
    }

    /** Two regions that yield the results. If it is locked, the first always runs. */
    public static final class Branch extends Op {
        private Branch(Draft draft) {
            super(draft);
        }

        public Value condition() {
            return arg(0);
        }

        public Value monitor() {
            return arg(1);
        }

        public Region then() {
            return regions().get(0);
        }

        public Region otherwise() {
            return regions().get(1);
        }
    }

    /** A LOOP or a FOR. Each result has an initial value, a carried parameter of the body, and a next value that it yields. */
    public static sealed class Loop extends Op {
        private Loop(Draft draft) {
            super(draft);
        }

        public Region body() {
            return regions().get(0);
        }

        /** A FOR's start and end; none for a LOOP. */
        public List<Value> bounds() {
            return args().subList(0, args().size() - results().size());
        }

        public List<Value> initial() {
            return args().subList(args().size() - results().size(), args().size());
        }

        public List<Value> carried() {
            List<Value> params = body().params();
            return params.subList(params.size() - results().size(), params.size());
        }

        public List<Value> next() {
            return body().yields().subList(0, results().size());
        }

        /** The flag that a LOOP yields last, to go on; none for a FOR. */
        public List<Value> goOn() {
            return body().yields().subList(results().size(), body().yields().size());
        }
    }

    /** A FOR. Its body takes a counter first, which moves by a constant step and meets the end exactly. */
    public static final class CountedLoop extends Loop {
        private CountedLoop(Draft draft) {
            super(draft);
        }

        public Value start() {
            return arg(0);
        }

        public Value end() {
            return arg(1);
        }

        public int step() {
            return detail(Integer.class);
        }

        public Value counter() {
            return body().params().get(0);
        }

        /** How many rounds it makes, in code that knows its bounds by {@code copyOf}. */
        public Value rounds(Builder builder, UnaryOperator<Value> copyOf) {
            return roundsTo(copyOf.apply(end()), builder, copyOf);
        }

        /** How many it has made when its counter is {@code count}, which is a value of that code. */
        public Value roundsTo(Value count, Builder builder, UnaryOperator<Value> copyOf) {
            Value from = copyOf.apply(start());
            Value distance = step() > 0 ? builder.sub(count, from) : builder.sub(from, count);
            return builder.apply(Opcode.DIV, distance, Value.of(Math.abs(step())));
        }

        public boolean countsInOnes() {
            return Math.abs(step()) == 1;
        }
    }

    /** Space on the tape for some rounds of a block. It gives an array and the first index in it. */
    public static final class Room extends Op {
        private Room(Draft draft) {
            super(draft);
        }

        public TapeBlock block() {
            return detail(TapeBlock.class);
        }
    }
}
