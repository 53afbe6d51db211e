package org.adjoint4j.bytecode.internal.print;

import static org.adjoint4j.bytecode.internal.print.Syntax.assign;
import static org.adjoint4j.bytecode.internal.print.Syntax.binary;
import static org.adjoint4j.bytecode.internal.print.Syntax.call;
import static org.adjoint4j.bytecode.internal.print.Syntax.cast;
import static org.adjoint4j.bytecode.internal.print.Syntax.complement;
import static org.adjoint4j.bytecode.internal.print.Syntax.conditional;
import static org.adjoint4j.bytecode.internal.print.Syntax.element;
import static org.adjoint4j.bytecode.internal.print.Syntax.field;
import static org.adjoint4j.bytecode.internal.print.Syntax.instanceOf;
import static org.adjoint4j.bytecode.internal.print.Syntax.name;
import static org.adjoint4j.bytecode.internal.print.Syntax.negative;
import static org.adjoint4j.bytecode.internal.print.Syntax.not;
import static org.adjoint4j.bytecode.internal.print.Syntax.number;
import static org.adjoint4j.bytecode.internal.print.Syntax.string;

import com.github.javaparser.ast.ArrayCreationLevel;
import com.github.javaparser.ast.NodeList;
import com.github.javaparser.ast.expr.ArrayCreationExpr;
import com.github.javaparser.ast.expr.AssignExpr;
import com.github.javaparser.ast.expr.BinaryExpr.Operator;
import com.github.javaparser.ast.expr.BooleanLiteralExpr;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.NullLiteralExpr;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Relation;
import org.adjoint4j.bytecode.internal.ir.Types;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.jspecify.annotations.Nullable;

/** Writes values and operations as expressions, with the casts that Java's types need. */
final class Expressions {
    private static final Map<Opcode, Operator> OPERATORS = Map.ofEntries(
            Map.entry(Opcode.ADD, Operator.PLUS),
            Map.entry(Opcode.SUB, Operator.MINUS),
            Map.entry(Opcode.MUL, Operator.MULTIPLY),
            Map.entry(Opcode.DIV, Operator.DIVIDE),
            Map.entry(Opcode.REM, Operator.REMAINDER),
            Map.entry(Opcode.SHL, Operator.LEFT_SHIFT),
            Map.entry(Opcode.SHR, Operator.SIGNED_RIGHT_SHIFT),
            Map.entry(Opcode.USHR, Operator.UNSIGNED_RIGHT_SHIFT),
            Map.entry(Opcode.AND, Operator.BINARY_AND),
            Map.entry(Opcode.OR, Operator.BINARY_OR),
            Map.entry(Opcode.XOR, Operator.XOR));

    /** The relations that one operator tests. Of these only {@code !=} holds for NaN. */
    private static final Map<Relation, Operator> COMPARISONS = Map.ofEntries(
            Map.entry(Relation.EQ, Operator.EQUALS),
            Map.entry(Relation.NE.whenUnordered(true), Operator.NOT_EQUALS),
            Map.entry(Relation.LT, Operator.LESS),
            Map.entry(Relation.LE, Operator.LESS_EQUALS),
            Map.entry(Relation.GT, Operator.GREATER),
            Map.entry(Relation.GE, Operator.GREATER_EQUALS));

    private final Listing listing;
    private final JavaTypes types;
    private final Statements statements;
    private final LocalNames variables;
    private final MemberAccess members;

    Expressions(Listing listing, Statements statements, LocalNames variables) {
        this.listing = listing;
        this.types = listing.types;
        this.statements = statements;
        this.variables = variables;
        this.members = new MemberAccess(listing, this);
    }

    /** The value, in its own static type. */
    Expression of(Value value) {
        Op op = statements.expressionOf(value);
        if (op != null) {
            return of(op);
        } else if (!value.isConstant()) {
            return name(variables.nameOf(value));
        }
        Object constant = value.constant();
        if (constant == null) {
            return new NullLiteralExpr();
        } else if (!value.isReference()) {
            return number((Number) constant);
        } else if (constant instanceof Class<?> type) {
            return members.classOf(type);
        } else if (constant instanceof Field field) {
            // A static field's adjoint is found by the identity of this text.
            return string(field.getDeclaringClass().getName() + "." + field.getName());
        }
        return constant instanceof String text
                ? string(text)
                : members.unprintable(constant.getClass().getName(), List.of());
    }

    /** The value, as one that can be assigned to the type. */
    Expression as(Value value, Class<?> wanted) {
        Class<?> actual = types.of(value);
        if (wanted == boolean.class && actual != boolean.class) {
            return value.isConstant()
                    ? new BooleanLiteralExpr(!value.is(0))
                    : binary(of(value), Operator.NOT_EQUALS, number(0));
        }
        Expression plain = actual == boolean.class && wanted != boolean.class
                ? conditional(of(value), number(1), number(0))
                : of(value);
        boolean fits = wanted.isPrimitive()
                ? wanted == boolean.class || wanted == Types.erase(wanted)
                : actual == Types.NULL || wanted.isAssignableFrom(actual);
        return fits ? plain : converted(plain, actual, wanted);
    }

    /** The value with that very type, as the receiver of a call, or an argument that chooses among overloads. */
    Expression exactly(Value value, Class<?> wanted) {
        return wanted.isPrimitive() || types.of(value) == wanted
                ? as(value, wanted)
                : converted(of(value), types.of(value), wanted);
    }

    private Expression converted(Expression expression, Class<?> actual, Class<?> wanted) {
        // javac rejects a cast that can only fail, though the program may never reach it.
        boolean related = actual.isAssignableFrom(wanted) || wanted.isAssignableFrom(actual);
        boolean direct = related || wanted.isPrimitive() || actual == Types.NULL;
        return cast(types.node(wanted), direct ? expression : cast(types.node(Object.class), expression));
    }

    private Expression plain(Value value) {
        return value.isReference() ? of(value) : as(value, value.type());
    }

    /** The operation's result, or for one without a result, its effect. */
    Expression of(Op op) {
        Expression guard = op.results().isEmpty() ? null : guardOf(op);
        return guard == null ? unguarded(op) : conditional(guard, unguarded(op), zeroFor(op.result()));
    }

    Expression zeroFor(Value value) {
        return as(Value.zero(value.type()), types.of(value));
    }

    /** The condition under which an operation that was moved out of its branch or loop may run; null if it always may. */
    @Nullable
    Expression guardOf(Op op) {
        if (!op.is(Op.Flag.SPECULATIVE)) {
            return null;
        }
        return switch (op.code()) {
            case LENGTH -> binary(of(op.arg(0)), Operator.NOT_EQUALS, new NullLiteralExpr());
            case CAST -> typeOf(op).isAssignableFrom(types.of(op.arg(0))) ? null : isInstance(op.arg(0), typeOf(op));
            case GET_FIELD -> {
                Ops.FieldAccess read = (Ops.FieldAccess) op;
                yield read.isStatic()
                        ? null
                        : isInstance(read.holder(), read.field().getDeclaringClass());
            }
            case LOAD, STORE, ADJOINT_GET, ADJOINT_SET, ADJOINT_ADD ->
                call("hasIndex", of(op.arg(0)), plain(op.arg(1)));
            default -> null;
        };
    }

    private Expression unguarded(Op op) {
        Class<?> type = op.results().isEmpty() ? void.class : types.of(op.result());
        return switch (op.code()) {
            case ADD, SUB, MUL, DIV, REM, SHL, SHR, USHR -> binary(plain(op.arg(0)), operatorOf(op), plain(op.arg(1)));
            case AND, OR, XOR ->
                op.code() == Opcode.XOR && op.arg(1).is(-1)
                        ? complement(plain(op.arg(0)))
                        : binary(as(op.arg(0), type), operatorOf(op), as(op.arg(1), type));
            case NEG -> negative(plain(op.arg(0)));
            case CONVERT -> cast(types.node(typeOf(op)), plain(op.arg(0)));
            case COMPARE -> compare(op);
            case TEST -> test(((Ops.Test) op).relation(), op.arg(0), op.arg(1));
            case SELECT -> conditional(as(op.arg(0), boolean.class), as(op.arg(1), type), as(op.arg(2), type));
            case TIMES -> call(null, "times", all(op.args()));
            case MATH -> {
                Method method = ((Ops.MathCall) op).method();
                yield call(name(types.nameOf(method.getDeclaringClass())), method.getName(), all(op.args()));
            }
            case INSTANCE_OF -> isInstance(op.arg(0), typeOf(op));
            case HAS_CLASS -> call("isOfClass", of(op.arg(0)), string(typeOf(op).getName()));
            case CAST -> exactly(op.arg(0), type);
            case NEW_ARRAY -> newArray(typeOf(op), plain(op.arg(0)));
            case NEW_LIKE -> call("newLike", as(op.arg(0), type), plain(op.arg(1)));
            case ALLOCATE -> members.result(call("allocate", members.classOf(typeOf(op))), type);
            case LENGTH ->
                types.of(op.arg(0)).isArray()
                        ? field(of(op.arg(0)), "length")
                        : call(name("Array"), "getLength", all(op.args()));
            case LOAD -> elementOf(op, types.arrayOf(op));
            case STORE -> store(op);
            case COPY -> call(name("System"), "arraycopy", all(op.args()));
            case GET_FIELD -> members.read(((Ops.FieldAccess) op).field(), op.arg(0));
            case PUT_FIELD -> members.write(((Ops.FieldAccess) op).field(), op.arg(0), op.arg(1));
            case CALL -> members.invoke(((Ops.Call) op).callee(), op.args());
            case INVOKE -> {
                Function callee = ((Ops.Invoke) op).function();
                for (int i = 0; i < op.args().size(); i++) {
                    if (op.arg(i).isReference() && variables.isDeclared(op.arg(i))) {
                        listing.argumentNames.putIfAbsent(callee.params().get(i), variables.nameOf(op.arg(i)));
                    }
                }
                yield call(null, listing.methodFor(callee, callee.name()), all(op.args(), Op.typesOf(callee.params())));
            }
            case RUNTIME -> members.help(((Ops.RuntimeCall) op).helper().method(), op.args(), type);
            case ADJOINT_GET -> elementOf(op, double[].class);
            case ADJOINT_SET -> assign(elementOf(op, double[].class), plain(op.arg(2)));
            case ADJOINT_ADD ->
                assign(
                        elementOf(op, double[].class),
                        binary(elementOf(op, double[].class), Operator.PLUS, plain(op.arg(2))));
            case RESERVE -> {
                int width = ((Ops.Room) op).block().entries().size();
                Expression rounds = plain(op.arg(0));
                Expression size = width == 1 ? rounds : binary(number(width), Operator.MULTIPLY, rounds);
                yield newArray(type, op.arg(0).constant() instanceof Integer known ? number(width * known) : size);
            }
            case RELEASE -> call(stackOf(op), "pop");
            case TAPE_READ -> tapeEntry(op);
            case TAPE_WRITE -> assign(tapeEntry(op), plain(op.arg(3)));
            case IF, FOR, LOOP, THROW, REFUSE -> throw new IllegalStateException(op.code() + " is a statement");
            case LINEARIZED, SURROGATE, HOLD, INIT_FIELD, OUTPUT, CHECKPOINT, NULL_CHECK ->
                throw new IllegalStateException(op.code() + " is not in finished code");
        };
    }

    static Expression stackOf(Op room) {
        return name(((Ops.Room) room).block().type().getSimpleName().toLowerCase(Locale.ROOT) + "s");
    }

    private static Class<?> typeOf(Op typed) {
        return ((Ops.Typed) typed).type();
    }

    private static Operator operatorOf(Op op) {
        return Objects.requireNonNull(OPERATORS.get(op.code()));
    }

    List<Expression> all(List<Value> values) {
        return values.stream().map(this::plain).toList();
    }

    List<Expression> all(List<Value> values, List<Class<?>> wanted) {
        return IntStream.range(0, values.size())
                .mapToObj(i ->
                        as(values.get(i), types.nameable(wanted.get(i) == Types.NULL ? Object.class : wanted.get(i))))
                .toList();
    }

    private Expression elementOf(Op access, Class<?> array) {
        return element(exactly(access.arg(0), array), plain(access.arg(1)));
    }

    private Expression store(Op op) {
        Class<?> array = types.arrayOf(op);
        Expression target = elementOf(op, array);
        Expression value = as(op.arg(2), array.componentType());
        return op.arg(2).isReference()
                ? new AssignExpr(target, value, AssignExpr.Operator.ASSIGN)
                : assign(target, value);
    }

    private Expression tapeEntry(Op op) {
        Expression offset = plain(op.arg(2));
        return element(of(op.arg(0)), op.arg(1).is(0) ? offset : binary(plain(op.arg(1)), Operator.PLUS, offset));
    }

    private Expression newArray(Class<?> type, Expression length) {
        if (!types.canName(type)) {
            Expression made = call(name("Array"), "newInstance", members.classOf(type.componentType()), length);
            return members.result(made, types.nameable(type));
        }
        NodeList<ArrayCreationLevel> levels = new NodeList<>(List.of(new ArrayCreationLevel(length)));
        Class<?> element = type.componentType();
        for (; element.isArray(); element = element.componentType()) {
            levels.add(new ArrayCreationLevel());
        }
        return new ArrayCreationExpr(types.node(element), levels, null);
    }

    private Expression isInstance(Value object, Class<?> type) {
        if (type.isAssignableFrom(types.of(object))) {
            return binary(of(object), Operator.NOT_EQUALS, new NullLiteralExpr());
        } else if (type.isHidden()) {
            return call("isOfClass", of(object), string(type.getName()));
        }
        Expression operand = types.of(object).isAssignableFrom(type) ? of(object) : exactly(object, Object.class);
        return types.canName(type)
                ? instanceOf(operand, types.node(type))
                : call(members.classOf(type), "isInstance", operand);
    }

    private Expression compare(Op op) {
        Value a = op.arg(0);
        Value b = op.arg(1);
        int ifNaN = ((Ops.Compare) op).ifUnordered();
        Expression decided = test(ifNaN > 0 ? Relation.LT : Relation.GT, a, b);
        return conditional(decided, number(-ifNaN), conditional(test(Relation.EQ, a, b), number(0), number(ifNaN)));
    }

    private Expression test(Relation given, Value a, Value b) {
        // Where there is no NaN, either answer for it will do.
        Relation relation = a.isFloating() ? given : given.whenUnordered(given.less() && given.greater());
        Operator operator = COMPARISONS.get(relation);
        if (operator == null) {
            Operator opposite = COMPARISONS.get(relation.negated(true));
            return opposite != null ? not(binary(plain(a), opposite, plain(b))) : anyOutcome(relation, a, b);
        }
        boolean identity = operator == Operator.EQUALS || operator == Operator.NOT_EQUALS;
        if (identity && types.of(a) == boolean.class && b.is(0)) {
            return operator == Operator.EQUALS ? not(of(a)) : of(a);
        }
        boolean comparable = !a.isReference() || types.of(a) == types.of(b) || types.of(b) == Types.NULL;
        return binary(comparable ? plain(a) : exactly(a, Object.class), operator, plain(b));
    }

    private Expression anyOutcome(Relation relation, Value a, Value b) {
        if (relation.unordered()) {
            return not(anyOutcome(relation.negated(true), a, b));
        }
        return Stream.of(Relation.LT, Relation.EQ, Relation.GT)
                .filter(outcome ->
                        outcome.less() ? relation.less() : outcome.equal() ? relation.equal() : relation.greater())
                .map(outcome -> test(outcome, a, b))
                .reduce((first, second) -> binary(first, Operator.OR, second))
                .orElseGet(() -> new BooleanLiteralExpr(false));
    }
}
