package org.adjoint4j.examples.table;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TableSizeTest {
    @Test
    void aTableTooLargeForTheHeapIsRefusedAndEmptyRowsDoNotCount(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("t.csv"), "a,b,y\r\n" + "1,2,no\r\n,,\r\n".repeat(100_000));
        Text text = Text.read(file, note -> {});

        assertThatCode(() -> TableReader.requireRoom(text, 2, 9 << 20)).doesNotThrowAnyException();
        assertThatThrownBy(() -> TableReader.requireRoom(text, 2, 4 << 20))
                .isInstanceOf(TableException.class)
                .hasMessageContainingAll("100,000 rows of 2 features need 8 MB", "may use 4", "-Xmx1g");
    }
}
