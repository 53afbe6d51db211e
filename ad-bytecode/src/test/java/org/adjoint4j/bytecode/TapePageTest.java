package org.adjoint4j.bytecode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.adjoint4j.Checkpoint;
import org.adjoint4j.DoubleVar;
import org.adjoint4j.Tape;
import org.adjoint4j.TapeReport;
import org.adjoint4j.TapeReport.Site;
import org.adjoint4j.internal.report.TapeReports;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TapePageTest {
    private static final String MODEL = """
            class Model {
                int before;
                double step(double a) {
                    return a * a; // größer
                }
                int after;
            }
            """;
    private static final TapeReport REPORT =
            TapeReports.of(List.of(new Site("Model.java", 4, "Model.step", 1234, "a reason")), 0);

    @TempDir
    Path folder;

    /** The page's words, with a line for each row. */
    private static String words(String html) {
        return html.substring(html.indexOf("<body>")).replaceAll("<[^>]*>", " ").replaceAll(" +", " ");
    }

    private String pageWith(String... pathsAndTexts) throws IOException {
        for (int i = 0; i < pathsAndTexts.length; i += 2) {
            Files.createDirectories(folder.resolve(pathsAndTexts[i]).getParent());
            Files.writeString(folder.resolve(pathsAndTexts[i]), pathsAndTexts[i + 1]);
        }
        return words(REPORT.toHtml(List.of(folder)));
    }

    private static double decay(double[] x) {
        double u = x[0];
        for (int step = 0; step < 1000; step++) {
            u = u * u;
        }
        return u;
    }

    @Test
    void findsTheSourceUnaskedAndPutsBytesAndAdviceByIt() {
        TapeReport report = Adjoint.of(TapePageTest::decay).tapeReport(new double[] {1});

        assertThat(words(report.toHtml()))
                .contains("private static double decay", "return u;", "write it with Checkpoint.loop")
                .containsPattern("8,000 \\d+ (u = u \\* u;|for \\(int step)")
                .doesNotContain("pageWith", "No source");
        assertThat(words(report.toHtml(List.of())))
                .contains("8,000", "No source")
                .doesNotContain("return u;");
    }

    @Test
    void eachEngineGetsItsOwnAdviceForALambda() {
        TapeReport taped = Tape.objective(x -> DoubleVar.sum(x).sin()).tapeReport(new double[3]);
        TapeReport snapshots = Adjoint.of(x -> {
                    Checkpoint.loop(100, 4, x, (step, state) -> state[0] *= state[1]);
                    return x[0];
                })
                .tapeReport(new double[50]);

        assertThat(words(taped.toHtml())).contains("void eachEngineGets", "tape keeps every operation.");
        assertThat(words(snapshots.toHtml())).contains("void eachEngineGets", "These are the snapshots");
    }

    @Test
    void showsTheMethodAndNoMore() throws IOException {
        assertThat(pageWith("a/b/Model.java", MODEL.replace("\n", "\r\n")))
                .contains("3 double step(double a) {", "1,234 4 return a * a; // gr&#246;&#223;er", "5 }")
                .doesNotContain("before", "after");
    }

    @Test
    void showsNoSourceThatHasMovedOnOrIsInDoubt() throws IOException {
        assertThat(pageWith("a/Model.java", "\n\n\n" + MODEL))
                .contains("No source")
                .doesNotContain("a * a");
        assertThat(pageWith("b/Model.java", MODEL)).contains("a * a");
        assertThat(pageWith("c/Model.java", MODEL.replace("a * a", "a / a"))).contains("No source", "Model.java:4");
    }

    @Test
    void showsTheLinesAroundASiteInSourceThatItCannotParse() throws IOException {
        assertThat(pageWith("Model.java", MODEL + "syntax of the future")).contains("1,234 4 return a * a;", "before");
    }

    @Test
    void shortensALongMethod() throws IOException {
        String page = pageWith("Model.java", MODEL.replace("größer", "\n" + "a++;\n".repeat(2000)));

        assertThat(page.lines()).hasSizeLessThan(40).anyMatch(line -> line.contains("1,234 4 return"));
    }

    @Test
    void readsAJarAndALegacyEncoding() throws IOException {
        Path jar = folder.resolve("lib-sources.jar");
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(jar))) {
            zip.putNextEntry(new ZipEntry("a/Model.java"));
            zip.write(MODEL.getBytes(StandardCharsets.ISO_8859_1));
        }

        assertThat(words(REPORT.toHtml(List.of(jar)))).contains("gr&#246;&#223;er");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> REPORT.toHtml(List.of(folder.resolve("typo"))))
                .withMessageContaining("typo");
    }
}
