package org.adjoint4j.bytecode.internal.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.net.URI;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.adjoint4j.Ad;
import org.adjoint4j.Checkpoint;
import org.adjoint4j.bytecode.Adjoint;
import org.adjoint4j.bytecode.Jacobian;
import org.adjoint4j.bytecode.internal.link.Callee;
import org.adjoint4j.bytecode.internal.model.Models;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The table names classes and methods as text, so this holds each name against the real ones. */
class CallTableTest {
    /** Libraries that these tests do not have, and packages that only some JDKs have. */
    private static final Set<String> ABSENT_OWNERS = Set.of(
            "org.adjoint4j.optim.Optim",
            "org.adjoint4j.optim.Minimizer",
            "org.apache.commons.math*.AccurateMath",
            "org.apache.commons.math*.JdkMath",
            "org.slf4j.*",
            "ch.qos.logback.*",
            "org.apache.logging.*",
            "org.apache.log4j.*",
            "org.apache.commons.logging.*",
            "java.lang.foreign.*",
            "jdk.random.*",
            "jdk.internal.random.*");

    private static final Set<String> SINCE_JDK_21 = Set.of("clamp", "reversed");

    private static final List<Class<?>> CLASSES = new ArrayList<>();

    @BeforeAll
    static void listClasses() throws IOException, ClassNotFoundException {
        Path modules = FileSystems.getFileSystem(URI.create("jrt:/")).getPath("/modules");
        for (String module : List.of("java.base", "java.logging", "java.prefs")) {
            try (Stream<Path> files = Files.walk(modules.resolve(module))) {
                for (Path file : files.filter(path -> path.toString().matches(".*/java/.*\\.class"))
                        .toList()) {
                    String name = file.subpath(2, file.getNameCount()).toString();
                    CLASSES.add(load(name.replace(".class", "").replace('/', '.')));
                }
            }
        }
        for (String name : List.of(
                "java.awt.geom.Point2D",
                "java.beans.Beans",
                "sun.misc.Unsafe",
                "jdk.net.Sockets",
                "kotlin.jvm.internal.Intrinsics")) {
            CLASSES.add(load(name));
        }
        for (String name : List.of("util.FastMath", "util.MathArrays", "special.Gamma", "special.Erf")) {
            CLASSES.add(load("org.apache.commons.math3." + name));
            CLASSES.add(load("org.hipparchus." + name));
        }
        CLASSES.addAll(List.of(Ad.class, Checkpoint.class, Adjoint.class, Jacobian.class, double[].class));
    }

    @AfterAll
    static void dropClasses() {
        CLASSES.clear();
    }

    private static Class<?> load(String name) throws ClassNotFoundException {
        return Class.forName(name, false, CallTableTest.class.getClassLoader());
    }

    private static Stream<Method> methodsOf(Class<?> type) {
        return Stream.of(type.getDeclaredMethods(), type.getMethods(), Object.class.getDeclaredMethods())
                .flatMap(Stream::of);
    }

    private static List<Class<?>> parametersOf(Method method) {
        return List.of(method.getParameterTypes());
    }

    private static Stream<Class<?>> ownersOf(TableRow row) {
        TableRow anyMethod = new TableRow(row.says(), row.owners(), List.of("*"));
        return CLASSES.stream().filter(type -> anyMethod.fits(type, "any", List.of()));
    }

    private static String unsigned(String word) {
        return word.startsWith("-") ? word.substring(1) : word;
    }

    @Test
    void eachOwnerExistsAndHasAMethodOfItsRow() {
        List<String> wrong = new ArrayList<>();
        for (TableRow row : CallTable.ROWS) {
            for (String word : row.owners()) {
                boolean found = CLASSES.stream()
                        .filter(type -> TableRow.namesOwner(unsigned(word), type))
                        .anyMatch(type -> word.startsWith("-")
                                || methodsOf(type)
                                        .anyMatch(method -> row.fits(type, method.getName(), parametersOf(method))));
                if (!found
                        && !ABSENT_OWNERS.contains(word)
                        && !row.methods().stream().allMatch(CallTableTest::isTooNew)) {
                    wrong.add(word + " in " + row);
                }
            }
        }
        assertThat(wrong).isEmpty();
    }

    @Test
    void eachMethodExistsInAnOwnerOfItsRow() {
        List<String> wrong = new ArrayList<>();
        for (TableRow row : CallTable.ROWS) {
            for (String word : row.methods()) {
                boolean found = ownersOf(row)
                        .flatMap(CallTableTest::methodsOf)
                        .anyMatch(
                                method -> TableRow.namesMethod(unsigned(word), method.getName(), parametersOf(method)));
                if (!found && !ABSENT_OWNERS.containsAll(row.owners()) && !isTooNew(word)) {
                    wrong.add(word + " in " + row);
                }
            }
        }
        assertThat(wrong).isEmpty();
    }

    private static boolean isTooNew(String method) {
        return SINCE_JDK_21.contains(method) && Runtime.version().feature() < 21;
    }

    @Test
    void eachRowSaysSomethingKnown() {
        List<String> known = new ArrayList<>(List.of("surrogate", "adopt", "lift"));
        Stream.of(Meaning.Behaviour.values()).forEach(behaviour -> known.add(behaviour.name()));
        Stream.of(Meaning.Trait.values()).forEach(trait -> known.add("+" + trait));
        assertThat(CallTable.ROWS.stream()
                        .map(TableRow::says)
                        .filter(says -> !says.startsWith("="))
                        .distinct())
                .containsExactlyInAnyOrderElementsOf(known);
    }

    @Test
    void eachModelReplacesARealMethodWithTheSameResult() {
        Set<Method> models = new HashSet<>();
        Set<Method> used = new HashSet<>();
        for (TableRow row : CallTable.ROWS) {
            if (!row.says().startsWith("=")) {
                continue;
            }
            for (Method model : Models.named(row.says().substring(1)).getDeclaredMethods()) {
                if (Modifier.isStatic(model.getModifiers())
                        && !Modifier.isPrivate(model.getModifiers())
                        && !Set.of("change", "halfway").contains(model.getName())) {
                    models.add(model);
                }
            }
            ownersOf(row)
                    .forEach(owner -> Stream.of(owner.getMethods()).forEach(method -> {
                        if (Meanings.ofInexact(call(owner, method), owner) instanceof Meaning.Modelled modelled
                                && modelled.model().getReturnType() == method.getReturnType()) {
                            used.add(modelled.model());
                        }
                    }));
        }
        assertThat(used).containsExactlyInAnyOrderElementsOf(models);
    }

    static Callee call(Class<?> owner, Method method) {
        Callee.Kind kind = Modifier.isStatic(method.getModifiers()) ? Callee.Kind.STATIC : Callee.Kind.VIRTUAL;
        MethodType type = MethodType.methodType(method.getReturnType(), method.getParameterTypes());
        return Callee.of(kind, owner, method.getName(), type, CallTableTest.class);
    }
}
