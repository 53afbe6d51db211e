package org.adjoint4j.bytecode.internal.check;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.Trees;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.MirroredTypesException;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.tools.Diagnostic;
import org.adjoint4j.Derivative;
import org.adjoint4j.Differentiable;
import org.jspecify.annotations.Nullable;

/** Takes from each analysed class what the check needs, before javac rewrites its tree to generate code. */
final class SourceSurvey extends TreePathScanner<@Nullable Void, @Nullable Void> {
    /** A place for a message. */
    record Spot(Tree tree, CompilationUnitTree unit) {}

    /** A mark with its place. */
    record Marked(Mark mark, Spot spot) {}

    final List<Marked> marked = new ArrayList<>();
    final Set<String> ruleHolders = new LinkedHashSet<>();

    private final ProcessingEnvironment environment;
    private final Trees trees;
    private final Set<String> concrete = new HashSet<>();
    private final Set<String> extended = new HashSet<>();

    SourceSurvey(ProcessingEnvironment environment) {
        this.environment = environment;
        this.trees = Trees.instance(environment);
    }

    /** The classes of this compilation that can have objects, and that none of its classes extends. */
    Set<String> leaves() {
        Set<String> leaves = new HashSet<>(concrete);
        leaves.removeAll(extended);
        return leaves;
    }

    @Override
    public @Nullable Void visitClass(ClassTree tree, @Nullable Void nothing) {
        if (trees.getElement(getCurrentPath()) instanceof TypeElement type) {
            if (type.getKind() == ElementKind.CLASS
                    && !type.getModifiers().contains(Modifier.ABSTRACT)
                    && type.getPermittedSubclasses().isEmpty()) {
                concrete.add(nameOf(type.asType()));
            }
            extended.add(nameOf(type.getSuperclass()));
        }
        return super.visitClass(tree, null);
    }

    @Override
    public @Nullable Void visitMethod(MethodTree tree, @Nullable Void nothing) {
        if (!tree.getModifiers().getAnnotations().isEmpty()
                && trees.getElement(getCurrentPath()) instanceof ExecutableElement method) {
            String owner =
                    nameOf(Objects.requireNonNull(method.getEnclosingElement()).asType());
            if (method.getAnnotation(Derivative.class) != null) {
                ruleHolders.add(owner);
            }
            Differentiable annotation = method.getAnnotation(Differentiable.class);
            if (annotation != null) {
                add(owner, method, annotation, new Spot(tree, getCurrentPath().getCompilationUnit()));
            }
        }
        return super.visitMethod(tree, null);
    }

    private void add(String owner, ExecutableElement method, Differentiable annotation, Spot spot) {
        List<String> names = method.getParameters().stream()
                .map(parameter -> parameter.getSimpleName().toString())
                .toList();
        List<String> types = method.getParameters().stream()
                .map(parameter -> nameOf(parameter.asType()))
                .toList();
        List<Integer> possible = IntStream.range(0, types.size())
                .filter(i -> types.get(i).matches("(double|float)(\\[])*"))
                .boxed()
                .toList();
        List<Integer> variables = new ArrayList<>();
        for (String name : annotation.wrt()) {
            if (!possible.contains(names.indexOf(name))) {
                List<String> candidates = possible.stream().map(names::get).toList();
                String hint = candidates.isEmpty()
                        ? "that takes a double, a float or an array of them"
                        : "these can: " + String.join(", ", candidates);
                String message = "@Differentiable(wrt = \"" + name + "\") names no parameter that can vary; " + hint;
                trees.printMessage(Diagnostic.Kind.ERROR, message, spot.tree(), spot.unit());
                return;
            }
            variables.add(names.indexOf(name));
        }
        if (variables.isEmpty() && !possible.isEmpty()) {
            variables.add(types.contains("double[]") ? types.indexOf("double[]") : possible.get(0));
        }
        if (!variables.isEmpty() && !method.getModifiers().contains(Modifier.ABSTRACT)) {
            String name = method.getSimpleName().toString();
            marked.add(new Marked(new Mark(owner, name, types, variables, rulesOf(annotation)), spot));
        }
    }

    /** A compiler has no classes to return, and throws their mirrors. */
    private List<String> rulesOf(Differentiable annotation) {
        try {
            return Arrays.stream(annotation.rules()).map(Class::getName).toList();
        } catch (MirroredTypesException mirrors) {
            return mirrors.getTypeMirrors().stream().map(this::nameOf).toList();
        }
    }

    /** The name that {@link Class#getTypeName()} will give. */
    private String nameOf(TypeMirror type) {
        if (type.getKind().isPrimitive() || type.getKind() == TypeKind.NONE) {
            return type.getKind().name().toLowerCase(Locale.ROOT);
        }
        // javac's types may implement several of these interfaces at once, so the kind decides.
        TypeMirror erased = environment.getTypeUtils().erasure(type);
        return switch (erased.getKind()) {
            case ARRAY -> nameOf(((ArrayType) erased).getComponentType()) + "[]";
            case DECLARED -> {
                TypeElement element = (TypeElement) ((DeclaredType) erased).asElement();
                yield environment.getElementUtils().getBinaryName(element).toString();
            }
            default -> erased.toString();
        };
    }
}
