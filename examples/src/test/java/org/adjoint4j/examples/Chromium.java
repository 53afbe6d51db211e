package org.adjoint4j.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import java.awt.image.BufferedImage;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import javax.imageio.ImageIO;

/** Shows a page in headless Chromium. A test that asks for it is skipped where there is none on the PATH. */
final class Chromium {
    /** The document as the browser parsed it, and a picture of it. */
    record View(String dom, BufferedImage picture) {}

    private Chromium() {}

    static View show(String html, boolean dark, Path scratch) throws IOException, InterruptedException {
        Path folder = Files.createTempDirectory(scratch, "browser");
        Path page = Files.writeString(folder.resolve("page.html"), html);
        List<String> command = new ArrayList<>(List.of(
                program(),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--user-data-dir=" + folder.resolve("profile"),
                "--blink-settings=preferredColorScheme=" + (dark ? 0 : 1),
                "--window-size=1200,900",
                "--screenshot=" + folder.resolve("page.png"),
                "--dump-dom"));
        if (System.getProperty("user.name").equals("root")) {
            command.add("--no-sandbox"); // it does not start as root otherwise
        }
        command.add(page.toUri().toString());
        Process browser = new ProcessBuilder(command)
                .redirectOutput(folder.resolve("dom").toFile())
                .redirectError(folder.resolve("log").toFile())
                .start();
        try {
            assertThat(browser.waitFor(3, TimeUnit.MINUTES)).isTrue();
        } finally {
            browser.descendants().forEach(ProcessHandle::destroyForcibly);
            browser.destroyForcibly();
        }
        assertThat(browser.exitValue())
                .as(Files.readString(folder.resolve("log")))
                .isZero();
        return new View(
                Files.readString(folder.resolve("dom")),
                ImageIO.read(folder.resolve("page.png").toFile()));
    }

    private static String program() {
        return Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                .map(folder -> Path.of(folder, "chromium"))
                .filter(Files::isExecutable)
                .map(Path::toString)
                .findFirst()
                .orElseGet(() -> abort("chromium is not on the PATH"));
    }
}
