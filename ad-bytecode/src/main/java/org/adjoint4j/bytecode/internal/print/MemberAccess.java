package org.adjoint4j.bytecode.internal.print;

import static org.adjoint4j.bytecode.internal.print.Syntax.assign;
import static org.adjoint4j.bytecode.internal.print.Syntax.call;
import static org.adjoint4j.bytecode.internal.print.Syntax.cast;
import static org.adjoint4j.bytecode.internal.print.Syntax.field;
import static org.adjoint4j.bytecode.internal.print.Syntax.name;
import static org.adjoint4j.bytecode.internal.print.Syntax.string;

import com.github.javaparser.ast.NodeList;
import com.github.javaparser.ast.expr.BinaryExpr;
import com.github.javaparser.ast.expr.BinaryExpr.Operator;
import com.github.javaparser.ast.expr.ClassExpr;
import com.github.javaparser.ast.expr.EnclosedExpr;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.NullLiteralExpr;
import com.github.javaparser.ast.expr.ObjectCreationExpr;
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
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
        return types.canName(type)
                ? new ClassExpr(types.node(type))
                : call(null, "classNamed", List.of(string(type.getName())));
    }

    /** Casts what a supporting method returns as an Object. */
    Expression result(Expression object, Class<?> type) {
        return type == Object.class || type == void.class ? object : cast(types.node(type), object);
    }

    Expression unprintable(String what, List<Expression> operands) {
        return call(null, "unprintable", with(operands, string(what)));
    }

    Expression read(Field field, Value holder) {
        Class<?> owner = field.getDeclaringClass();
        if (owner == Double.class || owner == Float.class) {
            return call(expressions.exactly(holder, owner), field.getType() + "Value", List.of());
        } else if (types.canName(owner) && types.canUse(field)) {
            return field(scopeOf(field, owner, holder), field.getName());
        }
        List<Class<?>> parameters = isStatic(field) ? List.of() : List.of(owner);
        return viaAccessor(
                field,
                field.getName(),
                parameters,
                field.getType(),
                isStatic(field) ? List.of() : List.of(holder),
                given ->
                        call(null, owner.getModule().isNamed() ? "readClosedField" : "readField", place(field, given)));
    }

    Expression write(Field field, Value holder, Value value) {
        Class<?> owner = field.getDeclaringClass();
        if (types.canName(owner)
                && types.canUse(field)
                && types.canName(field.getType())
                && !Modifier.isFinal(field.getModifiers())) {
            return assign(
                    field(scopeOf(field, owner, holder), field.getName()), expressions.as(value, field.getType()));
        }
        List<Class<?>> parameters = isStatic(field) ? List.of(field.getType()) : List.of(owner, field.getType());
        String name = "set" + field.getName().substring(0, 1).toUpperCase(Locale.ROOT)
                + field.getName().substring(1);
        return viaAccessor(
                List.of(field, name),
                name,
                parameters,
                void.class,
                isStatic(field) ? List.of(value) : List.of(holder, value),
                given -> call(
                        null,
                        "writeField",
                        with(
                                List.of(given.get(given.size() - 1)),
                                place(field, given).toArray(Expression[]::new))));
    }

    private List<Expression> place(Field field, List<Expression> parameters) {
        Class<?> owner = field.getDeclaringClass();
        return List.of(
                owner.isHidden() ? call(parameters.get(0).clone(), "getClass", List.of()) : classOf(owner),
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
        if (!isCallable(callee, target)) {
            String name =
                    callee.kind() == Callee.Kind.NEW ? "new" + callee.owner().getSimpleName() : callee.name();
            Class<?> caller = Members.isJdk(callee.caller()) ? callee.owner() : callee.caller();
            return viaAccessor(
                    List.of(target, callee.kind()),
                    name,
                    callee.argumentTypes(),
                    callee.resultType(),
                    args,
                    given -> call(
                            null,
                            "callAs",
                            with(
                                    given,
                                    classOf(caller),
                                    string(callee.kind().name()),
                                    classOf(callee.owner()),
                                    string(callee.name()),
                                    string(callee.type().toMethodDescriptorString()))));
        }
        int first = callee.hasReceiver() ? 1 : 0;
        List<Expression> arguments = IntStream.range(first, args.size())
                .mapToObj(i ->
                        expressions.exactly(args.get(i), callee.argumentTypes().get(i)))
                .toList();
        return callee.kind() == Callee.Kind.NEW
                ? new ObjectCreationExpr(
                        null, types.node(callee.owner()).asClassOrInterfaceType(), new NodeList<>(arguments))
                : call(
                        scopeOf(target, callee.owner(), first == 0 ? Value.NULL : args.get(0)),
                        callee.name(),
                        arguments);
    }

    private boolean isCallable(Callee callee, Executable target) {
        boolean inner = callee.kind() == Callee.Kind.NEW
                && callee.owner().isMemberClass()
                && !Modifier.isStatic(callee.owner().getModifiers());
        return callee.kind() != Callee.Kind.SPECIAL
                && !inner
                && types.canUse(target)
                && types.canName(callee.owner())
                && callee.argumentTypes().stream().allMatch(types::canName)
                && Arrays.stream(target.getExceptionTypes())
                        .allMatch(thrown -> RuntimeException.class.isAssignableFrom(thrown)
                                || Error.class.isAssignableFrom(thrown));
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
                Expression next = expressions.as(
                        args.get(argument),
                        types.nameable(callee.argumentTypes().get(argument++)));
                text = new BinaryExpr(
                        text == null ? string("") : text,
                        next.isNameExpr() ? next : new EnclosedExpr(next),
                        Operator.PLUS);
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

    private Expression viaAccessor(
            Object key,
            String wanted,
            List<Class<?>> parameters,
            Class<?> returned,
            List<Value> args,
            java.util.function.Function<List<Expression>, Expression> body) {
        String accessor = listing.accessorFor(key, wanted, method -> {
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
        return call(null, accessor, expressions.all(args, parameters));
    }

    private static List<Expression> with(List<Expression> rest, Expression... first) {
        return Stream.concat(Arrays.stream(first), rest.stream()).toList();
    }
}
