package org.adjoint4j.bytecode.internal.print;

import static org.adjoint4j.bytecode.internal.ir.Rewriter.join;
import static org.adjoint4j.bytecode.internal.print.Syntax.assign;
import static org.adjoint4j.bytecode.internal.print.Syntax.call;
import static org.adjoint4j.bytecode.internal.print.Syntax.cast;
import static org.adjoint4j.bytecode.internal.print.Syntax.field;
import static org.adjoint4j.bytecode.internal.print.Syntax.name;
import static org.adjoint4j.bytecode.internal.print.Syntax.newObject;
import static org.adjoint4j.bytecode.internal.print.Syntax.string;

import com.github.javaparser.ast.expr.BinaryExpr;
import com.github.javaparser.ast.expr.BinaryExpr.Operator;
import com.github.javaparser.ast.expr.ClassExpr;
import com.github.javaparser.ast.expr.EnclosedExpr;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.NullLiteralExpr;
import com.github.javaparser.ast.stmt.ExpressionStmt;
import com.github.javaparser.ast.stmt.ReturnStmt;
import com.github.javaparser.ast.type.ClassOrInterfaceType;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.link.Callee;
import org.adjoint4j.bytecode.internal.link.Members;

/** Writes reads, writes and calls of members. One that is out of reach gets a small method that uses reflection. */
final class MemberAccess {
    private final Listing listing;
    private final JavaTypes types;
    private final Expressions expressions;

    MemberAccess(Listing listing, Expressions expressions) {
        this.listing = listing;
        this.types = listing.types;
        this.expressions = expressions;
    }

    Expression classOf(Class<?> type) {
        return types.canName(type) ? new ClassExpr(types.node(type)) : call("classNamed", string(type.getName()));
    }

    /** Casts what a supporting method returns as an Object. */
    Expression result(Expression object, Class<?> type) {
        return type == Object.class || type == void.class ? object : cast(types.node(type), object);
    }

    Expression unprintable(String what, List<Expression> operands) {
        return call(null, "unprintable", join(List.of(string(what)), operands));
    }

    Expression read(Field field, Value holder) {
        Class<?> owner = field.getDeclaringClass();
        if (owner == Double.class || owner == Float.class) {
            return call(expressions.exactly(holder, owner), field.getType() + "Value");
        } else if (types.canName(owner) && types.canUse(field)) {
            return field(scopeOf(field, owner, holder), field.getName());
        }
        List<Class<?>> parameters = isStatic(field) ? List.of() : List.of(owner);
        String reader = owner.getModule().isNamed() ? "readClosedField" : "readField";
        String accessor = accessor(
                field, field.getName(), parameters, field.getType(), given -> call(null, reader, place(field, given)));
        return call(null, accessor, expressions.all(isStatic(field) ? List.of() : List.of(holder), parameters));
    }

    Expression write(Field field, Value holder, Value value) {
        Class<?> owner = field.getDeclaringClass();
        Class<?> type = field.getType();
        String name = field.getName();
        boolean assignable = types.canName(type) && !Modifier.isFinal(field.getModifiers());
        if (assignable && types.canName(owner) && types.canUse(field)) {
            return assign(field(scopeOf(field, owner, holder), name), expressions.as(value, type));
        }
        List<Class<?>> parameters = isStatic(field) ? List.of(type) : List.of(owner, type);
        String setter = "set" + name.substring(0, 1).toUpperCase(Locale.ROOT) + name.substring(1);
        String accessor = accessor(List.of(field, setter), setter, parameters, void.class, given -> {
            Expression stored = given.get(given.size() - 1);
            return call(null, "writeField", join(place(field, given), List.of(stored)));
        });
        List<Value> args = isStatic(field) ? List.of(value) : List.of(holder, value);
        return call(null, accessor, expressions.all(args, parameters));
    }

    private List<Expression> place(Field field, List<Expression> parameters) {
        Class<?> owner = field.getDeclaringClass();
        return List.of(
                owner.isHidden() ? call(parameters.get(0).clone(), "getClass") : classOf(owner),
                string(field.getName()),
                isStatic(field) ? new NullLiteralExpr() : parameters.get(0));
    }

    private static boolean isStatic(Member member) {
        return Modifier.isStatic(member.getModifiers());
    }

    private Expression scopeOf(Member member, Class<?> owner, Value holder) {
        return isStatic(member) ? name(types.nameOf(owner)) : expressions.exactly(holder, owner);
    }

    Expression invoke(Callee callee, List<Value> args) {
        if (callee.kind() == Callee.Kind.DYNAMIC && callee.name().startsWith("makeConcat")) {
            return concatenate(callee, args);
        } else if (callee.site() != null) {
            return result(unprintable(callee.toString(), expressions.all(args)), types.nameable(callee.resultType()));
        }
        Executable target = Members.resolve(callee);
        Class<?> owner = callee.owner();
        List<Class<?>> parameters = callee.argumentTypes();
        boolean constructs = callee.kind() == Callee.Kind.NEW;
        if (!isCallable(callee, target)) {
            String name = constructs ? "new" + owner.getSimpleName() : callee.name();
            Object key = List.of(target, callee.kind());
            String accessor = accessor(key, name, parameters, callee.resultType(), given -> callAs(callee, given));
            return call(null, accessor, expressions.all(args, parameters));
        }
        List<Expression> arguments = new ArrayList<>();
        for (int i = callee.hasReceiver() ? 1 : 0; i < args.size(); i++) {
            arguments.add(expressions.exactly(args.get(i), parameters.get(i)));
        }
        Value receiver = callee.hasReceiver() ? args.get(0) : Value.NULL;
        return constructs
                ? newObject(types.node(owner), arguments)
                : call(scopeOf(target, owner, receiver), callee.name(), arguments);
    }

    private Expression callAs(Callee callee, List<Expression> arguments) {
        Expression caller = classOf(Members.isJdk(callee.caller()) ? callee.owner() : callee.caller());
        Expression kind = string(callee.kind().name());
        Expression type = string(callee.type().toMethodDescriptorString());
        List<Expression> method = List.of(caller, kind, classOf(callee.owner()), string(callee.name()), type);
        return call(null, "callAs", join(method, arguments));
    }

    private boolean isCallable(Callee callee, Executable target) {
        Class<?> owner = callee.owner();
        boolean inner = owner.isMemberClass() && !Modifier.isStatic(owner.getModifiers());
        return callee.kind() != Callee.Kind.SPECIAL
                && !(callee.kind() == Callee.Kind.NEW && inner)
                && types.canUse(target)
                && types.canName(owner)
                && callee.argumentTypes().stream().allMatch(types::canName)
                && Arrays.stream(target.getExceptionTypes()).allMatch(JavaTypes::isUnchecked);
    }

    /** Follows the recipe of StringConcatFactory, in which 1 stands for an argument and 2 for a constant. */
    private Expression concatenate(Callee callee, List<Value> args) {
        Object[] constants = Objects.requireNonNull(callee.site()).bsmArgs;
        String recipe = constants.length > 0 ? (String) constants[0] : "\1".repeat(args.size());
        int argument = 0;
        int constant = 1;
        Expression text = null;
        for (String part : recipe.split("(?<=[\1\2])|(?=[\1\2])", -1)) {
            if (part.equals("\1")) {
                Class<?> type = types.nameable(callee.argumentTypes().get(argument));
                Expression next = expressions.as(args.get(argument++), type);
                Expression operand = next.isNameExpr() ? next : new EnclosedExpr(next);
                text = new BinaryExpr(text == null ? string("") : text, operand, Operator.PLUS);
            } else if (!part.isEmpty()) {
                Expression next = string(part.equals("\2") ? String.valueOf(constants[constant++]) : part);
                text = text == null ? next : new BinaryExpr(text, next, Operator.PLUS);
            }
        }
        return text == null ? string("") : text;
    }

    /** Calls a method of the library's runtime, or the printed class's own version of it. */
    Expression help(Method helper, List<Value> args, Class<?> type) {
        Class<?> owner = helper.getDeclaringClass();
        List<Expression> arguments = new ArrayList<>();
        for (Class<?> parameter : helper.getParameterTypes()) {
            Value arg = args.get(arguments.size());
            arguments.add(
                    listing.supports(parameter.getSimpleName())
                            ? cast(new ClassOrInterfaceType(null, parameter.getSimpleName()), expressions.of(arg))
                            : expressions.as(arg, types.nameable(parameter)));
        }
        if (listing.supports(owner.getSimpleName())) {
            return call(name(owner.getSimpleName()), helper.getName(), arguments);
        } else if (listing.supports(helper.getName())) {
            return call(null, helper.getName(), arguments);
        }
        return isStatic(helper)
                ? call(name(types.nameOf(owner)), helper.getName(), arguments)
                : result(unprintable(helper.getName(), arguments), type);
    }

    /** Returns the name of a small method, whose body is made of its parameters. */
    private String accessor(
            Object key,
            String wanted,
            List<Class<?>> parameters,
            Class<?> returned,
            Function<List<Expression>, Expression> body) {
        return listing.accessorFor(key, wanted, method -> {
            List<Expression> given = new ArrayList<>();
            for (Class<?> parameter : parameters) {
                String name = "p" + given.size();
                method.addParameter(types.node(types.nameable(parameter)), name);
                // One array alone would be taken for the variable arguments themselves.
                given.add(parameter.isArray() ? cast(types.node(Object.class), name(name)) : name(name));
            }
            Expression outcome = result(body.apply(given), types.nameable(returned));
            method.setType(types.node(types.nameable(returned)));
            method.createBody()
                    .addStatement(returned == void.class ? new ExpressionStmt(outcome) : new ReturnStmt(outcome));
        });
    }
}
