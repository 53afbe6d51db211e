package org.adjoint4j.examples;

import static com.tngtech.archunit.base.DescribedPredicate.alwaysFalse;
import static com.tngtech.archunit.base.DescribedPredicate.alwaysTrue;
import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.adjoint4j.DoubleVar;
import org.adjoint4j.ElementSum;
import org.adjoint4j.Tape;
import org.adjoint4j.TapeReport;
import org.adjoint4j.TapedObjective;
import org.adjoint4j.internal.OwnProducts;
import org.adjoint4j.optim.Minimizer;
import org.adjoint4j.optim.Optim;
import org.junit.jupiter.api.Test;

/** Dependencies point one way: examples, optim, ad-bytecode, ad-core, the JDK. So they do among the packages of each. */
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

    /**
     * The released API has these in one package with the types that their own internals implement, return and throw. So
     * they alone may call on a package that knows the API.
     */
    private static final DescribedPredicate<JavaClass> FRONTS_OF_THE_CORE =
            belongToAnyOf(Tape.class, DoubleVar.class, TapedObjective.class, ElementSum.class, TapeReport.class);

    /** The folder "simd" adds to a package of the folder "java". */
    private static final String PRODUCT_SOURCE =
            "([a-z-]+/){1,2}src/(main|build)/(?!simd/|templates/)\\w+/org/.*\\.java";

    private static void assertNoCycle(DescribedPredicate<JavaClass> module, DescribedPredicate<JavaClass> exempt) {
        slices().matching("org.(**)")
                .should()
                .beFreeOfCycles()
                .ignoreDependency(exempt, alwaysTrue())
                .check(PROJECT.that(module));
    }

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

    /** OwnProducts is the other half of a default method of Objective, and would be in its package if it were not shared. */
    @Test
    void thePackagesOfTheCoreFormNoCycle() {
        assertNoCycle(CORE, FRONTS_OF_THE_CORE.or(belongToAnyOf(OwnProducts.class)));
    }

    /** But for the report, which both engines make. */
    @Test
    void theInternalsOfTheCoreDoNotCallItsFronts() {
        noClasses()
                .that(resideInAPackage("org.adjoint4j.internal.."))
                .should()
                .dependOnClassesThat(FRONTS_OF_THE_CORE.and(not(belongToAnyOf(TapeReport.class))))
                .check(PROJECT);
    }

    @Test
    void thePackagesOfTheGeneratorFormNoCycle() {
        assertNoCycle(BYTECODE, alwaysFalse());
    }

    @Test
    void thePackagesOfTheExamplesFormNoCycle() {
        assertNoCycle(EXAMPLES, alwaysFalse());
    }

    @Test
    void thePackagesOfTheSolversFormNoCycle() {
        assertNoCycle(OPTIM, alwaysFalse());
    }

    @Test
    void noTwoClassesOfTheLibrariesShareAName() {
        Map<String, List<String>> packagesByName = PROJECT
                .that(CORE.or(BYTECODE).or(OPTIM))
                .stream()
                .filter(type -> type.isTopLevelClass() && !type.getName().matches(".*(package-info|Linked\\$.*)"))
                .collect(groupingBy(JavaClass::getSimpleName, mapping(JavaClass::getPackageName, toList())));
        assertThat(packagesByName).containsKeys("Tape", "Adjoint", "Optim");
        assertThat(packagesByName.entrySet())
                .filteredOn(name -> name.getValue().size() > 1)
                .isEmpty();
    }

    /** By the sources of every module, since javac writes no class for a package-info that holds only a comment. */
    @Test
    void everyPackageSaysWhatItIsFor() throws IOException {
        Path root = Path.of("..");
        List<Path> packages;
        try (Stream<Path> files = Files.walk(root)) {
            packages = files.map(root::relativize)
                    .filter(file -> file.toString().replace('\\', '/').matches(PRODUCT_SOURCE))
                    .map(Path::getParent)
                    .distinct()
                    .toList();
        }
        assertThat(packages).contains(Path.of("integrations/spark/src/main/java/org/adjoint4j/spark"));
        assertThat(packages)
                .filteredOn(folder -> !Files.exists(root.resolve(folder).resolve("package-info.java")))
                .isEmpty();
    }
}
