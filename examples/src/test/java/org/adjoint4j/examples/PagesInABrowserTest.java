package org.adjoint4j.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.Color;
import java.awt.image.BufferedImage;
import java.nio.file.Path;
import java.util.Arrays;
import org.adjoint4j.bytecode.Adjoint;
import org.adjoint4j.optim.Optim;
import org.adjoint4j.optim.Result;
import org.adjoint4j.optim.RunReport;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PagesInABrowserTest {
    private static final String MARKUP = "</title></svg><img src=x><script>alert(1)</script>&lt;\"é";

    @TempDir
    Path folder;

    private static double swing(double[] x) {
        double angle = x[0]; // </code></td></table><img src=x><script>alert(1)</script>
        for (int step = 0; step < 1000; step++) {
            angle = angle * Math.cos(angle);
        }
        return angle;
    }

    private static double brightness(int rgb) {
        Color colour = new Color(rgb);
        return (0.2126 * colour.getRed() + 0.7152 * colour.getGreen() + 0.0722 * colour.getBlue()) / 255;
    }

    private String assertLegibleText(String html, boolean dark) throws Exception {
        Chromium.View view = Chromium.show(html, dark, folder);
        BufferedImage picture = view.picture();
        double page = brightness(picture.getRGB(2, 2));
        int[] pixels = picture.getRGB(0, 0, picture.getWidth(), picture.getHeight(), null, 0, picture.getWidth());
        long ink = Arrays.stream(pixels)
                .filter(rgb -> Math.abs(brightness(rgb) - page) > 0.5)
                .count();

        assertThat(dark ? page : 1 - page).isLessThan(0.15);
        assertThat((double) ink / pixels.length).isBetween(0.003, 0.1);
        assertThat(view.dom()).doesNotContain("<img", "<script", "<link", "url(", "http:", "https:");
        return view.dom();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aTapeReportShowsSourceAsText(boolean dark) throws Exception {
        String html = Adjoint.of(PagesInABrowserTest::swing)
                .tapeReport(new double[] {1})
                .toHtml();

        assertThat(assertLegibleText(html, dark))
                .contains("// &lt;/code&gt;&lt;/td&gt;&lt;/table&gt;&lt;img src=x&gt;");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRunReportShowsNamesAsText(boolean dark) throws Exception {
        Result result = Optim.minimize(x -> Math.cosh(x[0] - 3), new double[1]);
        String html = RunReport.of(MARKUP, result).titled(MARKUP).toHtml();

        assertThat(assertLegibleText(html, dark))
                .contains(
                        "<h1>&lt;/title&gt;&lt;/svg&gt;&lt;img src=x&gt;&lt;script&gt;alert(1)&lt;/script&gt;&amp;lt;\"é");
    }
}
