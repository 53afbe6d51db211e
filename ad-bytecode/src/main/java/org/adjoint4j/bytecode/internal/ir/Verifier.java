package org.adjoint4j.bytecode.internal.ir;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.adjoint4j.bytecode.internal.ir.Op.Flag;
import org.adjoint4j.bytecode.internal.link.Callee;
import org.jspecify.annotations.Nullable;

/** The contract of the IR: scope, arity, types, and the operations of each stage. */
public final class Verifier {
    private static final Class<?> INT = int.class;
    private static final Class<?> DOUBLE = double.class;
    private static final Class<?> REFERENCE = Object.class;
    private static final Class<?> SHADOW = double[].class;
    private static final Flag[] FLAGS = Flag.values();

    /** How far a program has come, which decides the operations that it may hold. */
    public enum Stage {
        /** The user's function, with calls inlined. */
        PRIMAL,
        /** Active accesses name their shadows, and active elementary functions their partials. */
        LINEARIZED,
        /** It also computes derivatives, with the operations on shadows and the tape. */
        DERIVED,
        /** What only differentiation reads is gone, and each operation has bytecode. */
        LOWERED
    }

    private final Function function;
    private final Stage stage;
    private final Object writer;
    private final Set<Value> visible = new HashSet<>();
    private final Set<Region> seen = new HashSet<>();
    private @Nullable Op current;

    private Verifier(Function function, Stage stage, Object writer) {
        this.writer = writer;
        this.function = function;
        this.stage = stage;
    }

    /** Throws IllegalStateException at the first breach, with the operation, its line, and what wrote the program. */
    public static void check(Function entry, Stage stage, Object writer) {
        for (Function function : entry.program()) {
            Verifier verifier = new Verifier(function, stage, writer);
            verifier.require(
                    function.activeParams().length() <= function.params().size()
                            && function.activeResults().length()
                                    <= function.resultTypes().size(),
                    "has an active position beyond its signature");
            verifier.region(function.body(), null, function.resultTypes());
        }
    }

    /** The message is only put together for a breach, since this runs for every operation after every pass. */
    @SuppressWarnings("AnnotateFormatMethod") // that annotation would be a dependency
    private void require(boolean holds, String breach, Object... details) {
        if (!holds) {
            Location line = current == null ? Location.NONE : current.location().inUserCode();
            String where = current == null ? "" : current.code() + (line.line() < 0 ? "" : " at " + line) + " in ";
            throw new IllegalStateException(
                    "after " + writer + ", " + where + function.name() + " " + breach.formatted(details));
        }
    }

    private void region(Region region, @Nullable Op owner, List<Class<?>> yields) {
        require(seen.add(region), "shares a region with another operation");
        define(region.params(), region);
        for (Op op : region.ops()) {
            current = op;
            inScope(op.args());
            require(isAllowed(op.code()), "does not belong in %s code", stage);
            require(
                    !op.isActive() || stage == Stage.LINEARIZED || stage == Stage.DERIVED,
                    "names a shadow in %s code",
                    stage);
            require(
                    op.regions().size() == (op instanceof Ops.Branch ? 2 : op instanceof Ops.Loop ? 1 : 0),
                    "has the wrong number of regions");
            require(
                    detailOf(op.code()).isInstance(op.spec().detail())
                            || (op.spec().detail() == null && detailOf(op.code()) == Void.class),
                    "has the wrong detail");
            for (Flag flag : FLAGS) {
                require(!op.is(flag) || fits(flag, op), "cannot be %s", flag);
            }
            Shape shape = shapeOf(op);
            match(op.args(), shape.args(), "arguments");
            match(op.results(), shape.results(), "results");
            control(op);
            define(op.results(), region);
        }
        current = owner;
        inScope(region.yields());
        match(region.yields(), yields, "yields");
        region.params().forEach(visible::remove);
        region.ops().forEach(op -> op.results().forEach(visible::remove));
    }

    private void define(List<Value> values, Region region) {
        values.forEach(value ->
                require(value.owner() == region && visible.add(value), "defines a value that belongs elsewhere"));
    }

    private void inScope(List<Value> values) {
        values.forEach(
                value -> require(value.isConstant() || visible.contains(value), "uses a value that is not in scope"));
    }

    private void control(Op op) {
        if (op instanceof Ops.Branch branch) {
            for (Region arm : branch.regions()) {
                match(arm.params(), List.of(), "parameters");
                region(arm, op, op.resultTypes());
            }
        } else if (op instanceof Ops.Loop loop) {
            List<Class<?>> counter = loop instanceof Ops.CountedLoop ? List.of(INT) : List.of();
            List<Class<?>> flag = loop instanceof Ops.CountedLoop ? List.of() : List.of(INT);
            require(!(loop instanceof Ops.CountedLoop counted) || counted.step() != 0, "never moves");
            require(
                    Op.typesOf(loop.body().params()).equals(Rewriter.join(counter, op.resultTypes())),
                    "carries other types than it gives");
            region(loop.body(), op, Rewriter.join(op.resultTypes(), flag));
        }
    }

    private void match(List<Value> actual, List<Class<?>> wanted, String what) {
        boolean same = actual.size() == wanted.size();
        for (int i = 0; same && i < actual.size(); i++) {
            same = mayBe(actual.get(i).type(), Types.erase(wanted.get(i)));
        }
        if (!same) {
            require(false, "has %s %s, but needs %s", what, namesOf(Op.typesOf(actual)), namesOf(wanted));
        }
    }

    private static List<String> namesOf(List<Class<?>> types) {
        return types.stream().map(Class::getSimpleName).toList();
    }

    /** Numbers match exactly. A reference may be of a wider type than is needed, since the emitter casts it. */
    private static boolean mayBe(Class<?> actual, Class<?> wanted) {
        if (actual.isPrimitive() || wanted.isPrimitive()) {
            return actual == wanted;
        }
        return actual == Types.NULL || wanted.isAssignableFrom(actual) || actual.isAssignableFrom(wanted);
    }

    private boolean isAllowed(Opcode code) {
        return switch (code) {
            case ADD, SUB, MUL, DIV, REM, NEG, SHL, SHR, USHR, AND, OR, XOR, CONVERT, COMPARE, TEST, SELECT -> true;
            case TIMES, MATH, INSTANCE_OF, HAS_CLASS, CAST, NULL_CHECK, NEW_ARRAY, NEW_LIKE, ALLOCATE, LENGTH -> true;
            case LOAD, STORE, COPY, GET_FIELD, PUT_FIELD, CALL, INVOKE, RUNTIME, THROW, REFUSE, IF, FOR, LOOP -> true;
            case SURROGATE, HOLD, INIT_FIELD, OUTPUT, CHECKPOINT -> stage != Stage.LOWERED;
            case LINEARIZED -> stage == Stage.LINEARIZED || stage == Stage.DERIVED;
            case ADJOINT_GET, ADJOINT_SET, ADJOINT_ADD, RESERVE, RELEASE, TAPE_READ, TAPE_WRITE ->
                stage == Stage.DERIVED || stage == Stage.LOWERED;
        };
    }

    private static Class<?> detailOf(Opcode code) {
        return switch (code) {
            case ADD, SUB, MUL, DIV, REM, NEG, SHL, SHR, USHR, AND, OR, XOR, SELECT, TIMES, SURROGATE -> Void.class;
            case HOLD, NULL_CHECK, NEW_LIKE, LENGTH, COPY, THROW, OUTPUT, CHECKPOINT, IF, LOOP -> Void.class;
            case ADJOINT_GET, ADJOINT_SET, ADJOINT_ADD, TAPE_READ, TAPE_WRITE -> Void.class;
            case CONVERT, INSTANCE_OF, HAS_CLASS, CAST, NEW_ARRAY, ALLOCATE, LOAD, STORE -> Class.class;
            case GET_FIELD, PUT_FIELD, INIT_FIELD -> Field.class;
            case COMPARE, FOR -> Integer.class;
            case LINEARIZED, REFUSE -> String.class;
            case TEST -> Relation.class;
            case MATH -> Method.class;
            case CALL -> Callee.class;
            case INVOKE -> Function.class;
            case RUNTIME -> Helper.class;
            case RESERVE, RELEASE -> TapeBlock.class;
        };
    }

    private boolean fits(Flag flag, Op op) {
        return switch (flag) {
            case SAFE -> op.regions().isEmpty();
            case SPECULATIVE ->
                op instanceof Ops.HeapAccess
                        || op instanceof Ops.ShadowAccess
                        || op.code() == Opcode.CAST
                        || op.code() == Opcode.LENGTH;
            case CATCHES, ALLOCATES -> op instanceof Ops.Call;
            case LOCKED -> op instanceof Ops.Branch;
            case EXTRA -> op instanceof Ops.MathCall;
            case SHADOW -> op.code() == Opcode.NEW_ARRAY && stage != Stage.PRIMAL;
            case UNDO -> op.code() == Opcode.STORE && stage != Stage.PRIMAL;
            case JOINT, REVERSE, SHORT -> op instanceof Ops.Loop && (stage == Stage.DERIVED || stage == Stage.LOWERED);
        };
    }

    /** The types that an operation must take and give. */
    private record Shape(List<Class<?>> args, List<Class<?>> results) {
        Shape gives(Class<?> result) {
            return result == void.class ? this : new Shape(args, Rewriter.join(results, List.of(result)));
        }

        /** With the shadows that follow if the operation has more arguments than these. */
        Shape shadowed(Op op, int count) {
            return op.args().size() > args.size()
                    ? new Shape(Rewriter.join(args, Collections.nCopies(count, SHADOW)), results)
                    : this;
        }
    }

    private static Shape takes(Class<?>... args) {
        return new Shape(List.of(args), List.of());
    }

    private Shape shapeOf(Op op) {
        Class<?> first = op.args().isEmpty() ? void.class : op.arg(0).type();
        Class<?> result = op.results().isEmpty() ? void.class : op.result().type();
        Class<?> number = first.isPrimitive() && first != void.class ? first : DOUBLE;
        Class<?> integer = first == long.class ? first : INT;
        Class<?> floating = first == float.class ? first : DOUBLE;
        return switch (op.code()) {
            case ADD, SUB, MUL, DIV, REM -> takes(number, number).gives(number);
            case NEG -> takes(number).gives(number);
            case SHL, SHR, USHR -> takes(integer, INT).gives(integer);
            case AND, OR, XOR -> takes(integer, integer).gives(integer);
            case CONVERT -> takes(number).gives(((Ops.Typed) op).type());
            case COMPARE -> takes(number, number).gives(INT);
            case TEST -> (first.isPrimitive() ? takes(number, number) : takes(REFERENCE, REFERENCE)).gives(INT);
            case SELECT -> takes(INT, result, result).gives(result);
            case TIMES -> takes(DOUBLE, DOUBLE).gives(DOUBLE);
            case MATH -> shapeOf(((Ops.MathCall) op).method());
            case LINEARIZED -> linearized(op, floating);
            case SURROGATE ->
                takes(
                                floating,
                                op.args().size() > 1 && op.arg(1).isFloating()
                                        ? op.arg(1).type()
                                        : DOUBLE)
                        .gives(floating);
            case HOLD -> takes(floating).gives(floating);
            case INSTANCE_OF, HAS_CLASS, LENGTH -> takes(REFERENCE).gives(INT);
            case CAST -> takes(REFERENCE).gives(((Ops.Typed) op).type());
            case NULL_CHECK, THROW -> takes(REFERENCE);
            case NEW_ARRAY -> takes(INT).gives(((Ops.Typed) op).type());
            case NEW_LIKE -> takes(REFERENCE, INT).gives(first);
            case ALLOCATE -> takes().gives(REFERENCE);
            case LOAD, STORE -> element((Ops.ElementAccess) op);
            case COPY -> takes(REFERENCE, INT, REFERENCE, INT, INT).shadowed(op, 2);
            case GET_FIELD ->
                numeric(op, takes(REFERENCE), ((Ops.FieldAccess) op).field().getType())
                        .gives(((Ops.FieldAccess) op).field().getType());
            case PUT_FIELD, INIT_FIELD ->
                numeric(
                        op,
                        takes(REFERENCE, ((Ops.FieldAccess) op).field().getType()),
                        ((Ops.FieldAccess) op).field().getType());
            case CALL ->
                new Shape(((Ops.Call) op).callee().argumentTypes(), List.of())
                        .gives(((Ops.Call) op).callee().resultType())
                        .gives(op.is(Flag.CATCHES) ? REFERENCE : void.class);
            case INVOKE ->
                new Shape(
                        Op.typesOf(((Ops.Invoke) op).function().params()),
                        ((Ops.Invoke) op).function().resultTypes());
            case RUNTIME -> shapeOf(((Ops.RuntimeCall) op).helper().method());
            case REFUSE -> takes();
            case OUTPUT -> takes(double[].class).shadowed(op, 1);
            case CHECKPOINT -> takes(INT, REFERENCE);
            case IF -> new Shape(op.is(Flag.LOCKED) ? List.of(INT, REFERENCE) : List.of(INT), op.resultTypes());
            case FOR -> new Shape(Rewriter.join(List.of(INT, INT), op.resultTypes()), op.resultTypes());
            case LOOP -> new Shape(op.resultTypes(), op.resultTypes());
            case ADJOINT_GET -> takes(SHADOW, INT).gives(DOUBLE);
            case ADJOINT_SET, ADJOINT_ADD -> takes(SHADOW, INT, DOUBLE);
            case RESERVE, RELEASE ->
                takes(INT).gives(((Ops.Room) op).block().type().arrayType()).gives(INT);
            case TAPE_READ -> takes(first, INT, INT).gives(elementOf(first));
            case TAPE_WRITE -> takes(first, INT, INT, elementOf(first));
        };
    }

    private static Shape shapeOf(Method method) {
        return takes(method.getParameterTypes()).gives(method.getReturnType());
    }

    private Class<?> elementOf(Class<?> array) {
        require(array.isArray(), "needs an array");
        return array.componentType();
    }

    private Shape element(Ops.ElementAccess access) {
        Class<?> type = access.elementType();
        Class<?> array = type.isPrimitive() ? type.arrayType() : REFERENCE;
        return access.code() == Opcode.LOAD
                ? numeric(access, takes(array, INT), type).gives(type)
                : numeric(access, takes(array, INT, type), type);
    }

    /** Only a floating number has a place in a shadow. */
    private static Shape numeric(Op access, Shape plain, Class<?> moved) {
        return Types.isFloating(moved) ? plain.shadowed(access, 1) : plain;
    }

    private static Shape linearized(Op op, Class<?> value) {
        List<Class<?>> args = new ArrayList<>(List.of(value));
        for (int i = 1; i < op.args().size(); i += 2) {
            args.add(op.arg(i).isFloating() ? op.arg(i).type() : DOUBLE);
            args.add(DOUBLE);
        }
        return new Shape(args, List.of(value));
    }
}
