package org.adjoint4j.bytecode.internal.print;

import static org.adjoint4j.bytecode.internal.print.Syntax.assign;
import static org.adjoint4j.bytecode.internal.print.Syntax.call;
import static org.adjoint4j.bytecode.internal.print.Syntax.name;

import com.github.javaparser.ast.CompilationUnit;
import com.github.javaparser.ast.Modifier.Keyword;
import com.github.javaparser.ast.body.ClassOrInterfaceDeclaration;
import com.github.javaparser.ast.body.MethodDeclaration;
import com.github.javaparser.ast.stmt.BlockStmt;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import org.adjoint4j.bytecode.internal.generate.Program;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Types;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.runtime.Protocol;

/** Prints a gradient's IR as a Java class, in the package of the function. */
public final class SourcePrinter {
    private final Function entry;
    private final Protocol protocol;
    private final Class<?> functionClass;
    private final Listing listing;
    private final LineComments comments;
    private final BitSet written = new BitSet();

    private SourcePrinter(Program program, Class<?> functionClass) {
        this.entry = Tidying.of(program.readableGradient());
        this.protocol = program.protocol();
        this.functionClass = functionClass;
        this.listing = new Listing(functionClass.getPackageName());
        this.comments = new LineComments(entry);
        entry.program().forEach(function -> function.body().ops().forEach(op -> written.or(op.writes())));
    }

    public static String print(Program program, Object function) {
        return new SourcePrinter(program, function.getClass()).unit().toString();
    }

    private CompilationUnit unit() {
        CompilationUnit unit = new CompilationUnit();
        if (!functionClass.getPackageName().isEmpty()) {
            unit.setPackageDeclaration(functionClass.getPackageName());
        }
        String host = functionClass.getName().replaceFirst(".*\\.", "").replaceFirst("\\$\\$Lambda.*", "");
        ClassOrInterfaceDeclaration type =
                unit.addClass(LocalNames.identifier(host.replace("$", "") + "Adjoint"), Keyword.FINAL);
        MethodDeclaration first = entry();
        type.addMember(first);
        entry.program().stream().skip(1).forEach(function -> type.addMember(inner(function)));
        listing.complete(unit, type);
        if (type.getFieldByName("shadows").isPresent()) {
            first.getBody().orElseThrow().addStatement(0, call(name("shadows"), "clear"));
        }
        return unit;
    }

    private MethodDeclaration inner(Function function) {
        List<Class<?>> results = function.resultTypes();
        Class<?> returned = results.isEmpty() ? void.class : results.size() == 1 ? results.get(0) : Object[].class;
        MethodDeclaration method = new MethodDeclaration()
                .setModifiers(Keyword.PRIVATE)
                .setType(listing.types.node(returned == Types.NULL ? Object.class : returned))
                .setName(listing.methodFor(function, function.name()));
        MethodPrinter printer =
                new MethodPrinter(function, new Statements(function, written, op -> false), listing, comments);
        for (Value parameter : function.params()) {
            boolean seed = parameter.isFloating() && function.name().endsWith("Adjoint");
            String stem = listing.argumentNames.getOrDefault(parameter, seed ? "resultBar" : "p");
            add(method, parameter, printer.variables.declare(parameter, stem));
        }
        return method.setBody(printer.body());
    }

    /** Its parameters are x, the gradient, and then what a lambda has captured, or else the function's object. */
    private MethodDeclaration entry() {
        Value self = entry.params().get(0);
        Value x = entry.params().get(1);
        Predicate<Op> readsCapture = op -> functionClass.isHidden()
                && op instanceof Ops.FieldAccess read
                && read.isRead()
                && read.holder().equals(self)
                && read.field().getDeclaringClass() == functionClass;
        Map<Field, List<Value>> captures = new HashMap<>();
        entry.body().walk(op -> {
            if (op instanceof Ops.FieldAccess read && readsCapture.test(read)) {
                captures.computeIfAbsent(read.field(), first -> new ArrayList<>())
                        .add(read.result());
            }
        });
        Statements statements = new Statements(entry, written, readsCapture);
        listing.types.set(self, functionClass);
        MethodPrinter printer = new MethodPrinter(entry, statements, listing, comments);
        LocalNames variables = printer.variables;

        MethodDeclaration method = new MethodDeclaration().setName("valueAndGradient");
        method.setType(listing.types.node(double.class));
        String input = variables.declare(x, "x");
        String gradient = variables.declare(entry.params().get(2), input + "Bar");
        add(method, x, input);
        add(method, entry.params().get(2), gradient);
        for (Field field : functionClass.isHidden() ? functionClass.getDeclaredFields() : new Field[0]) {
            List<Value> reads = captures.getOrDefault(field, List.of());
            if (!Modifier.isStatic(field.getModifiers())) {
                String name = variables.fresh(nameOf(field, reads));
                reads.forEach(read -> variables.alias(read, name));
                method.addParameter(listing.types.node(listing.types.nameable(field.getType())), name);
            }
        }
        if (statements.isUsed(self)) {
            add(method, self, variables.declare(self, "function"));
        }
        method.setJavadocComment("Returns the value at " + input + ", and adds the gradient to " + gradient + ".");
        BlockStmt body = printer.body();
        if (protocol.looksUp()) {
            body.addStatement(0, call(name("shadows"), "put", name(input), name(gradient)));
        }
        if (protocol.copies()) {
            body.addStatement(0, assign(name(input), call(name(input), "clone")));
        }
        return method.setBody(body);
    }

    private static String nameOf(Field capture, List<Value> reads) {
        String type = capture.getType().getSimpleName();
        String byType = type.matches("[A-Z]\\w+")
                ? type.substring(0, 1).toLowerCase(Locale.ROOT) + type.substring(1)
                : "captured";
        return reads.stream()
                .map(Value::name)
                .filter(name -> name != null && !name.equals("this"))
                .findFirst()
                .orElse(byType);
    }

    private void add(MethodDeclaration method, Value parameter, String name) {
        method.addParameter(listing.types.node(listing.types.of(parameter)), name);
    }
}
