package org.adjoint4j.bytecode.internal.print;

import com.github.javaparser.ast.type.ArrayType;
import com.github.javaparser.ast.type.ClassOrInterfaceType;
import com.github.javaparser.ast.type.PrimitiveType;
import com.github.javaparser.ast.type.PrimitiveType.Primitive;
import com.github.javaparser.ast.type.Type;
import com.github.javaparser.ast.type.VoidType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Types;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.link.Callee;
import org.adjoint4j.bytecode.internal.link.Members;

/** The static types of printed values, which the IR has erased, and the ways to name classes from one package. */
final class JavaTypes {
    private final String home;
    private final Map<String, Class<?>> simpleNames = new HashMap<>();
    private final Set<String> imports = new TreeSet<>();
    private final Map<Value, Class<?>> known = new HashMap<>();
    private final Set<String> reserved;

    /** Takes the printed class's package, and the simple names that it uses for other things. */
    JavaTypes(String home, Set<String> reserved) {
        this.home = home;
        this.reserved = reserved;
    }

    Set<String> imports() {
        return imports;
    }

    boolean isTypeName(String name) {
        return simpleNames.containsKey(name) || name.matches("Math|StrictMath|System|Double|Float|java|org");
    }

    boolean canName(Class<?> type) {
        if (type.isArray()) {
            return canName(type.componentType());
        }
        Class<?> outer = type.getDeclaringClass();
        return type.isPrimitive()
                || (type.getCanonicalName() != null
                        && !type.isSynthetic()
                        && (!Members.isJdk(type) || type.getModule().isExported(type.getPackageName()))
                        && (home.isEmpty() || !type.getPackageName().isEmpty())
                        && isVisible(type.getModifiers(), type)
                        && (outer == null || canName(outer)));
    }

    boolean canUse(Member member) {
        return !member.isSynthetic()
                && (member instanceof Constructor || LocalNames.isIdentifier(member.getName()))
                && isVisible(member.getModifiers(), member.getDeclaringClass());
    }

    static boolean isUnchecked(Class<?> thrown) {
        return RuntimeException.class.isAssignableFrom(thrown) || Error.class.isAssignableFrom(thrown);
    }

    private boolean isVisible(int modifiers, Class<?> owner) {
        return Modifier.isPublic(modifiers)
                || (!Modifier.isPrivate(modifiers) && owner.getPackageName().equals(home));
    }

    /** The type itself, or the nearest one above it that has a name here. */
    Class<?> nameable(Class<?> type) {
        return canName(type)
                ? type
                : type.isArray() ? nameable(type.componentType()).arrayType() : Object.class;
    }

    Type node(Class<?> type) {
        if (type.isArray()) {
            return new ArrayType(node(type.componentType()));
        } else if (type == void.class) {
            return new VoidType();
        }
        return type.isPrimitive()
                ? new PrimitiveType(Primitive.valueOf(type.getName().toUpperCase(Locale.ROOT)))
                : new ClassOrInterfaceType(null, nameOf(type));
    }

    String nameOf(Class<?> type) {
        Class<?> outer = type.getDeclaringClass();
        String simple = type.getSimpleName();
        if (outer != null) {
            return nameOf(outer) + "." + simple;
        }
        boolean isHome = type.getPackageName().equals(home);
        if ((reserved.contains(simple) && !type.getName().equals("java.util." + simple))
                || simpleNames.computeIfAbsent(simple, free -> type) != type) {
            return type.getName();
        }
        if (!isHome && !type.getPackageName().equals("java.lang")) {
            imports.add(type.getName());
        }
        return simple;
    }

    void set(Value value, Class<?> type) {
        known.put(value, type.isPrimitive() && type != boolean.class ? Types.erase(type) : nameable(type));
    }

    Class<?> of(Value value) {
        Object constant = value.constant();
        if (value.isConstant() && value.isReference()) {
            return constant == null ? Types.NULL : constant instanceof String ? String.class : Object.class;
        }
        return known.getOrDefault(value, value.type() == Types.NULL ? Object.class : value.type());
    }

    /** Finds the types of a function's values, in the order of their definitions. */
    void infer(Region region) {
        for (Op op : region.ops()) {
            op.regions().forEach(this::infer);
            for (int i = 0; op instanceof Ops.Branch branch && i < op.results().size(); i++) {
                Value otherwise = branch.otherwise().yields().get(i);
                set(op.result(i), common(branch.then().yields().get(i), otherwise, op.result(i)));
            }
            if (op.regions().isEmpty() && !op.results().isEmpty()) {
                set(op.result(), resultOf(op));
            }
        }
    }

    private Class<?> resultOf(Op op) {
        Class<?> erased = of(op.result());
        return switch (op.code()) {
            case TEST, INSTANCE_OF, HAS_CLASS -> boolean.class;
            case AND, OR, XOR ->
                of(op.arg(0)) == boolean.class && of(op.arg(1)) == boolean.class ? boolean.class : erased;
            case SELECT -> common(op.arg(1), op.arg(2), op.result());
            case CAST, NEW_ARRAY, ALLOCATE -> ((Ops.Typed) op).type();
            case GET_FIELD -> ((Ops.FieldAccess) op).field().getType();
            case LOAD -> arrayOf(op).componentType();
            case CALL -> {
                Callee callee = ((Ops.Call) op).callee();
                yield callee.resultType() == void.class ? erased : callee.resultType();
            }
            default -> erased;
        };
    }

    /** The type of the array that a LOAD or a STORE works on. The JVM reads booleans as it reads bytes. */
    Class<?> arrayOf(Op access) {
        Class<?> array = of(access.arg(0));
        return array.isArray()
                ? array
                : ((Ops.ElementAccess) access).elementType().arrayType();
    }

    private Class<?> common(Value a, Value b, Value merged) {
        if (merged.isReference()) {
            Class<?> first = of(a) == Types.NULL ? of(b) : of(a);
            return first != Types.NULL && (first == of(b) || of(b) == Types.NULL) ? first : of(merged);
        }
        boolean truth = merged.type() == int.class && isTruth(a) && isTruth(b) && !(a.isConstant() && b.isConstant());
        return truth ? boolean.class : merged.type();
    }

    private boolean isTruth(Value value) {
        return of(value) == boolean.class || value.is(0) || value.is(1);
    }
}
