package org.adjoint4j.bytecode.internal.print;

import com.github.javaparser.ast.ArrayCreationLevel;
import com.github.javaparser.ast.NodeList;
import com.github.javaparser.ast.body.VariableDeclarator;
import com.github.javaparser.ast.expr.ArrayAccessExpr;
import com.github.javaparser.ast.expr.ArrayCreationExpr;
import com.github.javaparser.ast.expr.ArrayInitializerExpr;
import com.github.javaparser.ast.expr.AssignExpr;
import com.github.javaparser.ast.expr.BinaryExpr;
import com.github.javaparser.ast.expr.BinaryExpr.Operator;
import com.github.javaparser.ast.expr.CastExpr;
import com.github.javaparser.ast.expr.ConditionalExpr;
import com.github.javaparser.ast.expr.DoubleLiteralExpr;
import com.github.javaparser.ast.expr.EnclosedExpr;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.FieldAccessExpr;
import com.github.javaparser.ast.expr.InstanceOfExpr;
import com.github.javaparser.ast.expr.IntegerLiteralExpr;
import com.github.javaparser.ast.expr.LiteralStringValueExpr;
import com.github.javaparser.ast.expr.LongLiteralExpr;
import com.github.javaparser.ast.expr.MethodCallExpr;
import com.github.javaparser.ast.expr.NameExpr;
import com.github.javaparser.ast.expr.ObjectCreationExpr;
import com.github.javaparser.ast.expr.StringLiteralExpr;
import com.github.javaparser.ast.expr.UnaryExpr;
import com.github.javaparser.ast.expr.VariableDeclarationExpr;
import com.github.javaparser.ast.type.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Short ways to make JavaParser's nodes. Its printer adds no parentheses, so these do. */
final class Syntax {
    // Java's levels of precedence, from the loosest.
    private static final int CONDITIONAL = 0;
    private static final int UNARY = 11;
    private static final int PRIMARY = 12;

    private Syntax() {}

    static Expression name(String identifier) {
        return new NameExpr(identifier);
    }

    static Expression string(String text) {
        return new StringLiteralExpr().setString(text);
    }

    static Expression number(Number number) {
        double value = number.doubleValue();
        if (!Double.isFinite(value)) {
            String constant = Double.isNaN(value) ? "NaN" : value > 0 ? "POSITIVE_INFINITY" : "NEGATIVE_INFINITY";
            return field(name(number.getClass().getSimpleName()), constant);
        }
        String digits = number.toString().replaceFirst("^-", "");
        String literal = digits + (number instanceof Long ? "L" : number instanceof Float ? "f" : "");
        Expression magnitude = number instanceof Integer
                ? new IntegerLiteralExpr(literal)
                : number instanceof Long ? new LongLiteralExpr(literal) : new DoubleLiteralExpr(literal);
        return number.toString().startsWith("-") ? negative(magnitude) : magnitude;
    }

    static Expression negative(Expression operand) {
        return new UnaryExpr(enclosed(operand, PRIMARY), UnaryExpr.Operator.MINUS);
    }

    static Expression complement(Expression operand) {
        return new UnaryExpr(enclosed(operand, PRIMARY), UnaryExpr.Operator.BITWISE_COMPLEMENT);
    }

    static Expression not(Expression operand) {
        return operand instanceof UnaryExpr twice && twice.getOperator() == UnaryExpr.Operator.LOGICAL_COMPLEMENT
                ? twice.getExpression()
                : new UnaryExpr(enclosed(operand, PRIMARY), UnaryExpr.Operator.LOGICAL_COMPLEMENT);
    }

    /** Keeps the order of operations, on which rounding depends. Adding a negated number becomes subtracting it. */
    static Expression binary(Expression left, Operator operator, Expression right) {
        if ((operator == Operator.PLUS || operator == Operator.MINUS) && isNegation(right)) {
            Operator opposite = operator == Operator.PLUS ? Operator.MINUS : Operator.PLUS;
            return binary(left, opposite, bare(right.asUnaryExpr().getExpression()));
        }
        int level = precedence(operator);
        return new BinaryExpr(enclosed(left, level), enclosed(right, level + 1), operator);
    }

    /** The digits of the least int and the least long are legal only straight after their sign. */
    private static boolean isNegation(Expression expression) {
        return expression instanceof UnaryExpr unary
                && unary.getOperator() == UnaryExpr.Operator.MINUS
                && !(unary.getExpression() instanceof LiteralStringValueExpr literal
                        && literal.getValue().matches("2147483648|9223372036854775808L"));
    }

    static Expression conditional(Expression condition, Expression then, Expression otherwise) {
        return new ConditionalExpr(enclosed(condition, CONDITIONAL + 1), enclosed(then, CONDITIONAL + 1), otherwise);
    }

    static Expression cast(Type type, Expression operand) {
        return new CastExpr(type, enclosed(operand, operand.isCastExpr() ? UNARY : PRIMARY));
    }

    static Expression instanceOf(Expression operand, Type type) {
        return new InstanceOfExpr(enclosed(operand, CONDITIONAL + 1), type.asReferenceType());
    }

    static Expression element(Expression array, Expression index) {
        return new ArrayAccessExpr(scope(array), index);
    }

    static Expression field(Expression holder, String name) {
        return new FieldAccessExpr(scope(holder), name);
    }

    static Expression call(@Nullable Expression receiver, String method, List<Expression> arguments) {
        return new MethodCallExpr(receiver == null ? null : scope(receiver), method, new NodeList<>(arguments));
    }

    static Expression call(Expression receiver, String method, Expression... arguments) {
        return call(receiver, method, List.of(arguments));
    }

    /** Calls a method of the printed class. */
    static Expression call(String method, Expression... arguments) {
        return call(null, method, List.of(arguments));
    }

    static Expression newObject(Type type, List<Expression> arguments) {
        return new ObjectCreationExpr(null, type.asClassOrInterfaceType(), new NodeList<>(arguments));
    }

    static Expression array(Type element, List<Expression> values) {
        return new ArrayCreationExpr(
                element, new NodeList<>(new ArrayCreationLevel()), new ArrayInitializerExpr(new NodeList<>(values)));
    }

    /** Writes {@code a = a + b} as {@code a += b}, where that rounds the same. */
    static Expression assign(Expression target, Expression value) {
        if (value instanceof BinaryExpr sum) {
            AssignExpr.Operator compound = sum.getOperator().toAssignOperator().orElse(null);
            boolean commutes = sum.getOperator() == Operator.PLUS || sum.getOperator() == Operator.MULTIPLY;
            boolean first = sum.getLeft().equals(target);
            if (compound != null && (first || (commutes && sum.getRight().equals(target)))) {
                return new AssignExpr(target, bare(first ? sum.getRight() : sum.getLeft()), compound);
            }
        }
        return new AssignExpr(target, value, AssignExpr.Operator.ASSIGN);
    }

    static Expression declare(Type type, String name, @Nullable Expression value) {
        return new VariableDeclarationExpr(new VariableDeclarator(type, name, value));
    }

    private static Expression scope(Expression expression) {
        return expression.isArrayCreationExpr() ? new EnclosedExpr(expression) : enclosed(expression, PRIMARY);
    }

    private static Expression bare(Expression expression) {
        return expression instanceof EnclosedExpr parentheses ? parentheses.getInner() : expression;
    }

    private static Expression enclosed(Expression expression, int least) {
        int level = PRIMARY;
        if (expression instanceof BinaryExpr binary) {
            level = precedence(binary.getOperator());
        } else if (expression.isInstanceOfExpr()) {
            level = precedence(Operator.LESS);
        } else if (expression.isConditionalExpr()) {
            level = CONDITIONAL;
        } else if (expression.isUnaryExpr() || expression.isCastExpr()) {
            level = UNARY;
        }
        return level < least ? new EnclosedExpr(expression) : expression;
    }

    private static int precedence(Operator operator) {
        return switch (operator) {
            case OR -> 1;
            case AND -> 2;
            case BINARY_OR -> 3;
            case XOR -> 4;
            case BINARY_AND -> 5;
            case EQUALS, NOT_EQUALS -> 6;
            case LESS, GREATER, LESS_EQUALS, GREATER_EQUALS -> 7;
            case LEFT_SHIFT, SIGNED_RIGHT_SHIFT, UNSIGNED_RIGHT_SHIFT -> 8;
            case PLUS, MINUS -> 9;
            case MULTIPLY, DIVIDE, REMAINDER -> 10;
        };
    }
}
