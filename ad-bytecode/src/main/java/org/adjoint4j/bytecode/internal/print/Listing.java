package org.adjoint4j.bytecode.internal.print;

import com.github.javaparser.JavaParser;
import com.github.javaparser.ast.CompilationUnit;
import com.github.javaparser.ast.ImportDeclaration;
import com.github.javaparser.ast.Modifier.Keyword;
import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.BodyDeclaration;
import com.github.javaparser.ast.body.ClassOrInterfaceDeclaration;
import com.github.javaparser.ast.body.MethodDeclaration;
import com.github.javaparser.ast.body.VariableDeclarator;
import com.github.javaparser.ast.expr.MethodCallExpr;
import com.github.javaparser.ast.expr.NameExpr;
import com.github.javaparser.ast.expr.SimpleName;
import com.github.javaparser.ast.type.ClassOrInterfaceType;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.adjoint4j.bytecode.internal.ir.Value;

/** The class that is being printed: what its methods share, and the members that they ask for. */
final class Listing {
    final JavaTypes types;

    /** For a parameter without a name, that of the first argument that was passed for it. */
    final Map<Value, String> argumentNames = new HashMap<>();

    private final Map<String, BodyDeclaration<?>> support = new LinkedHashMap<>();
    private final List<ImportDeclaration> supportImports;
    private final Map<Object, String> methodNames = new HashMap<>();
    private final Set<String> takenNames = new HashSet<>(List.of(
            "valueAndGradient clone equals finalize getClass hashCode notify notifyAll toString wait".split(" ")));
    private final List<MethodDeclaration> accessors = new ArrayList<>();

    Listing(String home) {
        CompilationUnit unit = readSupport();
        for (BodyDeclaration<?> member : unit.getType(0).getMembers()) {
            Optional<SimpleName> declared = member.findFirst(SimpleName.class, name -> isNameOf(name, member));
            support.put(declared.orElseThrow().asString(), member);
        }
        supportImports = unit.getImports();
        takenNames.addAll(support.keySet());
        Set<String> typeNames = new HashSet<>(support.keySet());
        supportImports.forEach(line -> typeNames.add(line.getName().getIdentifier()));
        types = new JavaTypes(home, typeNames);
    }

    private static boolean isNameOf(SimpleName name, BodyDeclaration<?> member) {
        Node named = name.getParentNode().orElseThrow();
        return member.isFieldDeclaration() ? named instanceof VariableDeclarator : named.equals(member);
    }

    private static CompilationUnit readSupport() {
        try (InputStream in = Objects.requireNonNull(Listing.class.getResourceAsStream("support.txt"))) {
            return new JavaParser().parse(in).getResult().orElseThrow();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Whether the printed class brings a member of this name with it. */
    boolean supports(String name) {
        return support.containsKey(name);
    }

    /** Whether a local variable of this name would hide something. */
    boolean isReserved(String name) {
        return (supports(name) && !Objects.requireNonNull(support.get(name)).isMethodDeclaration())
                || types.isTypeName(name);
    }

    String methodFor(Object key, String wanted) {
        return methodNames.computeIfAbsent(key, first -> {
            String stem = LocalNames.identifier(
                    wanted.replaceFirst("^lambda\\$(\\w+)\\$.*?((?:With)?Adjoint)?$", "$1Lambda$2"));
            String name = stem;
            for (int number = 2; !takenNames.add(name); number++) {
                name = stem + number;
            }
            return name;
        });
    }

    /** Returns the name of a small method, which {@code define} completes the first time. */
    String accessorFor(Object key, String wanted, Consumer<MethodDeclaration> define) {
        boolean first = !methodNames.containsKey(key);
        String name = methodFor(key, wanted);
        if (first) {
            MethodDeclaration accessor =
                    new MethodDeclaration().setName(name).setModifiers(Keyword.PRIVATE, Keyword.STATIC);
            define.accept(accessor);
            accessors.add(accessor);
        }
        return name;
    }

    /** Adds the accessors, the supporting members that are used, and the imports. */
    void complete(CompilationUnit unit, ClassOrInterfaceDeclaration type) {
        accessors.forEach(type::addMember);
        Set<String> used = new HashSet<>();
        for (Deque<Node> open = new ArrayDeque<>(List.of(type)); !open.isEmpty(); ) {
            for (String name : namesUsedIn(open.pop())) {
                if (used.add(name) && supports(name)) {
                    open.push(Objects.requireNonNull(support.get(name)));
                }
            }
        }
        List<BodyDeclaration<?>> fields = new ArrayList<>();
        support.forEach((name, member) -> {
            if (used.contains(name)) {
                (member.isFieldDeclaration() ? fields : type.getMembers()).add(member.clone());
            }
        });
        type.getMembers().addAll(0, fields);
        Set<String> imports = new TreeSet<>(types.imports());
        supportImports.stream()
                .filter(line -> used.contains(line.getName().getIdentifier()))
                .forEach(line -> imports.add(line.getNameAsString()));
        imports.forEach(name -> unit.addImport(new ImportDeclaration(name, false, false)));
    }

    private List<String> namesUsedIn(Node code) {
        List<String> names = new ArrayList<>();
        code.walk(node -> {
            if (node instanceof MethodCallExpr call && call.getScope().isEmpty()) {
                names.add(call.getNameAsString());
            } else if (node instanceof ClassOrInterfaceType type) {
                names.add(type.getNameAsString());
            } else if (node instanceof NameExpr variable
                    && (!supports(variable.getNameAsString()) || isReserved(variable.getNameAsString()))) {
                names.add(variable.getNameAsString());
            }
        });
        return names;
    }
}
