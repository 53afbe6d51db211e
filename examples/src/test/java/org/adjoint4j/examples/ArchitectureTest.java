package org.adjoint4j.examples;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.adjoint4j.optim.Minimizer;
import org.adjoint4j.optim.Optim;
import org.junit.jupiter.api.Test;

/** Dependencies point one way: examples, optim, ad-bytecode, ad-core, the JDK. */
class ArchitectureTest {
    private static final JavaClasses PROJECT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.adjoint4j");

    private static final DescribedPredicate<JavaClass> PLATFORM =
            resideInAnyPackage("java..", "javax..", "jdk..", "org.jspecify..");
    private static final DescribedPredicate<JavaClass> CORE =
            resideInAnyPackage("org.adjoint4j", "org.adjoint4j.internal..");
    private static final DescribedPredicate<JavaClass> BYTECODE = resideInAPackage("org.adjoint4j.bytecode..");
    private static final DescribedPredicate<JavaClass> OPTIM = resideInAPackage("org.adjoint4j.optim..");
    private static final DescribedPredicate<JavaClass> EXAMPLES = resideInAPackage("org.adjoint4j.examples..");

    private static void assertUsesOnly(DescribedPredicate<JavaClass> module, DescribedPredicate<JavaClass> allowed) {
        classes()
                .that(module)
                .should()
                .onlyDependOnClassesThat(module.or(allowed).or(PLATFORM))
                .check(PROJECT);
    }

    @Test
    void everyClassIsInTheModulesPackages() {
        noClasses()
                .should()
                .resideOutsideOfPackages(
                        "org.adjoint4j",
                        "org.adjoint4j.internal..",
                        "org.adjoint4j.bytecode..",
                        "org.adjoint4j.optim..",
                        "org.adjoint4j.examples..")
                .check(PROJECT);
    }

    @Test
    void theCoreUsesTheJdkAlone() {
        assertUsesOnly(CORE, PLATFORM);
    }

    @Test
    void theGeneratorKnowsNoSolver() {
        assertUsesOnly(
                BYTECODE,
                CORE.or(resideInAnyPackage("org.objectweb.asm..", "com.github.javaparser..", "com.sun.source..")));
    }

    @Test
    void solversUseOnlyTheModulesBelowThem() {
        assertUsesOnly(OPTIM, CORE.or(resideInAnyPackage("org.adjoint4j.bytecode", "org.ejml..")));
    }

    @Test
    void onlyTheEntryPointsOfOptimKnowTheGenerator() {
        noClasses()
                .that(OPTIM.and(not(belongToAnyOf(Optim.class, Minimizer.class))))
                .should()
                .dependOnClassesThat(BYTECODE)
                .check(PROJECT);
    }

    @Test
    void examplesUseOnlyWhatUsersCan() {
        assertUsesOnly(
                EXAMPLES,
                resideInAnyPackage(
                        "org.adjoint4j",
                        "org.adjoint4j.bytecode",
                        "org.adjoint4j.optim",
                        "picocli",
                        "org.apache.commons.csv"));
    }
}
