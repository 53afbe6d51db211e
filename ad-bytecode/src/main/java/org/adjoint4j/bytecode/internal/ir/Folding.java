package org.adjoint4j.bytecode.internal.ir;

import java.lang.reflect.Method;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Local rewrites. Each keeps a floating result bit for bit, so none assumes that x + 0 is x or that 0 * x is 0. */
final class Folding {
    private Folding() {}

    static @Nullable List<Value> fold(Builder builder, Op.Spec spec, List<Value> args, List<Class<?>> types) {
        if (spec.code() == Opcode.NULL_CHECK) {
            return exactClass(args.get(0)) != null ? List.of() : null;
        }
        if (args.isEmpty() || types.size() != 1) {
            return null;
        }
        Value a = args.get(0);
        Value b = args.get(args.size() - 1);
        Value folded = switch (spec.code()) {
            case ADD, SUB, MUL, DIV, REM -> arithmetic(builder, spec.code(), a, b);
            case NEG -> negation(a);
            case TIMES -> times(builder, a, b);
            case CONVERT -> conversion(a, spec.detail());
            case TEST -> spec.detail() instanceof Relation relation ? test(builder, relation, a, b) : null;
            case SELECT -> selection(builder, a, args.get(1), b);
            case MATH -> spec.detail() instanceof Method method ? math(builder, method, a, b) : null;
            case CAST, INSTANCE_OF, HAS_CLASS ->
                spec.detail() instanceof Class<?> target ? classTest(spec.code(), a, target) : null;
            case LENGTH -> length(a);
            default -> null;
        };
        return folded == null ? null : List.of(folded);
    }

    private static @Nullable Class<?> exactClass(Value value) {
        Op definer = value.definer();
        return definer == null ? null : definer.allocatedClass();
    }

    private static @Nullable Value classTest(Opcode code, Value object, Class<?> target) {
        Class<?> exact = exactClass(object);
        if (code == Opcode.CAST) {
            return object.type() == Types.NULL || target.isAssignableFrom(exact != null ? exact : object.type())
                    ? object
                    : null;
        }
        if (exact == null) {
            return object.equals(Value.NULL) ? Value.of(0) : null;
        }
        return Value.of((code == Opcode.HAS_CLASS ? target == exact : target.isAssignableFrom(exact)) ? 1 : 0);
    }

    private static @Nullable Value length(Value array) {
        Op allocation = array.definedBy(Opcode.NEW_ARRAY);
        return allocation != null ? allocation.arg(0) : null;
    }

    private static @Nullable Value arithmetic(Builder builder, Opcode code, Value a, Value b) {
        if (a.type() != int.class) {
            return a.type() == double.class ? floating(builder, code, a, b) : null;
        }
        if (!(b.constant() instanceof Integer right)) {
            if (a.isConstant() && (code == Opcode.ADD || code == Opcode.MUL)) {
                return builder.apply(code, b, a);
            }
            return code == Opcode.SUB && a.equals(b) ? Value.of(0) : null;
        }
        if (a.constant() instanceof Integer left) {
            return switch (code) {
                case ADD -> Value.of(left + right);
                case SUB -> Value.of(left - right);
                case MUL -> Value.of(left * right);
                default -> right == 0 ? null : Value.of(code == Opcode.DIV ? left / right : left % right);
            };
        }
        Op sum = a.definedBy(Opcode.ADD);
        if (code == Opcode.ADD && right != 0 && sum != null && sum.arg(1).constant() instanceof Integer inner) {
            return builder.add(sum.arg(0), inner + right);
        }
        return switch (code) {
            case SUB -> builder.apply(Opcode.ADD, a, Value.of(-right));
            case ADD -> right == 0 ? a : null;
            case MUL -> right == 1 ? a : right == 0 ? b : null;
            case DIV -> right == 1 ? a : right == -1 ? builder.apply(Opcode.NEG, a) : null;
            default -> null;
        };
    }

    private static @Nullable Value floating(Builder builder, Opcode code, Value a, Value b) {
        if (a.constant() instanceof Double left && b.constant() instanceof Double right) {
            return Value.of(
                    switch (code) {
                        case ADD -> left + right;
                        case SUB -> left - right;
                        case MUL -> left * right;
                        case DIV -> left / right;
                        default -> left % right;
                    });
        }
        Op negated = b.definedBy(Opcode.NEG);
        return switch (code) {
            case ADD -> negated != null ? builder.apply(Opcode.SUB, a, negated.arg(0)) : null;
            case MUL -> a.is(1) ? b : b.is(1) ? a : null;
            default -> null;
        };
    }

    private static @Nullable Value negation(Value a) {
        Op inner = a.definedBy(Opcode.NEG);
        return inner != null ? inner.arg(0) : a.constant() instanceof Double number ? Value.of(-number) : null;
    }

    private static @Nullable Value times(Builder builder, Value a, Value b) {
        if (a.is(0) || b.is(0)) {
            return Value.of(0.0);
        }
        if (a.is(-1) || b.is(-1)) {
            return builder.apply(Opcode.NEG, a.is(-1) ? b : a);
        }
        if (isFiniteConstant(a) || isFiniteConstant(b)) {
            return builder.apply(Opcode.MUL, a, b);
        }
        // A sign is moved outwards, where it turns an addition into a subtraction.
        Op negated = a.definedBy(Opcode.NEG);
        if (negated != null) {
            return builder.apply(Opcode.NEG, builder.apply(Opcode.TIMES, negated.arg(0), b));
        }
        return b.definedBy(Opcode.NEG) != null ? builder.apply(Opcode.TIMES, b, a) : null;
    }

    private static boolean isFiniteConstant(Value value) {
        return value.constant() instanceof Double number && Double.isFinite(number);
    }

    private static @Nullable Value conversion(Value a, @Nullable Object target) {
        if (a.type() == target) {
            return a;
        }
        return target == double.class && a.constant() instanceof Number number ? Value.of(number.doubleValue()) : null;
    }

    private static @Nullable Value test(Builder builder, Relation relation, Value a, Value b) {
        if (a.type() != long.class && a.constant() instanceof Number left && b.constant() instanceof Number right) {
            return Value.of(relation.holds(left.doubleValue(), right.doubleValue()) ? 1 : 0);
        }
        if (b.type() == Types.NULL && (a.type() == Types.NULL ? a.isConstant() : exactClass(a) != null)) {
            return Value.of(relation.equal() == a.isConstant() ? 1 : 0);
        }
        if (!(b.constant() instanceof Integer right)) {
            return null;
        }
        Op comparison = a.definedBy(Opcode.COMPARE);
        if (comparison != null && right == 0) {
            boolean ifUnordered = comparison.arg(0).isFloating() && relation.holds(comparison.detail(Integer.class), 0);
            return builder.test(relation.whenUnordered(ifUnordered), comparison.arg(0), comparison.arg(1));
        }
        if (a.definedBy(Opcode.TEST) != null) {
            return truth(builder, a, relation.holds(1, right), relation.holds(0, right));
        }
        Op choice = a.definedBy(Opcode.SELECT);
        if (choice != null
                && choice.arg(1).constant() instanceof Integer then
                && choice.arg(2).constant() instanceof Integer otherwise) {
            return truth(builder, choice.arg(0), relation.holds(then, right), relation.holds(otherwise, right));
        }
        return null;
    }

    /** The 0 or 1 that is {@code ifTrue} when the condition holds and {@code ifFalse} when it does not. */
    private static @Nullable Value truth(Builder builder, Value condition, boolean ifTrue, boolean ifFalse) {
        Op test = condition.definedBy(Opcode.TEST);
        if (ifTrue == ifFalse) {
            return Value.of(ifTrue ? 1 : 0);
        }
        if (test == null) {
            return null;
        }
        Relation opposite = test.detail(Relation.class).negated(test.arg(0).isFloating());
        return ifTrue ? condition : builder.test(opposite, test.arg(0), test.arg(1));
    }

    private static @Nullable Value selection(Builder builder, Value condition, Value then, Value otherwise) {
        if (condition.isConstant()) {
            return condition.is(0) ? otherwise : then;
        }
        if (then.equals(otherwise)) {
            return then;
        }
        boolean zeroOrOne =
                then.type() == int.class && ((then.is(1) && otherwise.is(0)) || (then.is(0) && otherwise.is(1)));
        return zeroOrOne ? truth(builder, condition, then.is(1), otherwise.is(1)) : null;
    }

    /** Both fdlibm and HotSpot compute pow(a, 2) as a * a. */
    private static @Nullable Value math(Builder builder, Method method, Value a, Value b) {
        if (a.constant() instanceof Integer left && b.constant() instanceof Integer right) {
            return switch (method.getName()) {
                case "max" -> Value.of(Math.max(left, right));
                case "min" -> Value.of(Math.min(left, right));
                default -> null;
            };
        }
        return method.getName().equals("pow") && b.is(2) ? builder.apply(Opcode.MUL, a, a) : null;
    }
}
