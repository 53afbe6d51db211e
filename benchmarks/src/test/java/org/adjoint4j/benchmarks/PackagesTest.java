package org.adjoint4j.benchmarks;

import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

/** The examples' ArchitectureTest cannot see this module. */
class PackagesTest {
    @Test
    void formNoCycle() {
        slices().matching("org.adjoint4j.(**)")
                .should()
                .beFreeOfCycles()
                .check(new ClassFileImporter()
                        .withImportOption(new ImportOption.DoNotIncludeTests())
                        .withImportOption(file -> !file.contains("jmh_generated"))
                        .importPackages("org.adjoint4j.benchmarks"));
    }
}
