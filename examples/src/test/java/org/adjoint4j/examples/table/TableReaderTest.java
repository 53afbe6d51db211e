package org.adjoint4j.examples.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableReaderTest {
    private static final TableReader DEFAULTS = new TableReader(null, List.of(), null);
    private static final String PLAIN = "größe,mass,y\n1.5,-2,0\n0.25,1234.5,1\n3,4,0\n";
    private static final double[][] NUMBERS = {{1.5, -2}, {0.25, 1234.5}, {3, 4}};

    private final List<String> notes = new ArrayList<>();

    private Table read(TableReader reader, byte[] bytes) throws IOException {
        Path file = Files.createTempFile("table", ".csv");
        try {
            return reader.read(Files.write(file, bytes), notes::add);
        } finally {
            Files.delete(file);
        }
    }

    private Table read(String text) throws IOException {
        return read(DEFAULTS, text.getBytes(UTF_8));
    }

    private static void assertIsThePlainTable(Table table) {
        assertThat(table.names()).containsExactly("größe", "mass");
        assertThat(table.rows()).isDeepEqualTo(NUMBERS);
        assertThat(table.signs()).containsExactly(-1, 1, -1);
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8,false",
        "UTF-8,true",
        "UTF-16LE,true",
        "UTF-16BE,true",
        "UTF-16LE,false",
        "UTF-16BE,false",
        "UTF-32LE,true",
        "windows-1252,false"
    })
    void anyEncoding(String charset, boolean marked) throws IOException {
        assertIsThePlainTable(read(DEFAULTS, ((marked ? "\uFEFF" : "") + PLAIN).getBytes(Charset.forName(charset))));
        assertThat(notes).hasSize(charset.startsWith("UTF") ? 0 : 1);
    }

    static Stream<String> spellings() {
        return Stream.of(
                PLAIN.strip(),
                PLAIN.replace("\n", "\r\n"),
                PLAIN.replace("\n", "\r"),
                PLAIN.replace(',', '\t'),
                PLAIN.replace(',', ';'),
                PLAIN.replace(',', ';').replace('.', ','),
                PLAIN.replace(',', '\t').replace('.', ','),
                PLAIN.replace(",", " ,\u00A0 "),
                PLAIN.replace("\n", ",,\n\n,,,\n"),
                PLAIN.replaceAll("(?m)^", ","),
                PLAIN.replaceAll("[^,\n]+", "\"$0\""),
                PLAIN.replace("1234.5", "\"1,234.5\"").replace("-2", "−2e0"),
                "Survey 7,,\nexported,2024\n\n" + PLAIN,
                "sep=;\ngröße;mass;y\n1,5;-2;0\n0,25;1.234,5;1\n3;4;0",
                "größe;mass;y\n1,500;-2;0\n,25;1 234,5;1,0\n3;4;0,0");
    }

    @ParameterizedTest
    @MethodSource("spellings")
    void anySpelling(String text) throws IOException {
        assertIsThePlainTable(read(text));
    }

    @ParameterizedTest
    @CsvSource({
        "-1,+1,-1.0",
        "9,10,9",
        "No,yes,NO",
        "false,TRUE,False",
        "benign,malignant,Benign",
        "low risk,very high,Low  Risk",
        "-,+,-"
    })
    void anyTwoLabels(String negative, String positive, String negativeAgain) throws IOException {
        Table table = read("a,y\n1," + negative + "\n2," + positive + "\n3," + negativeAgain);

        assertThat(table.signs()).containsExactly(-1, 1, -1);
        assertThat(List.of(table.positive(), table.negative())).containsExactly(positive, negative);
        assertThat(read("a,y\n2," + positive + "\n1," + negative).signs()).containsExactly(1, -1);
    }

    @Test
    void withoutAHeaderNoRowIsLost() throws IOException {
        Table table = read(PLAIN.substring(PLAIN.indexOf('\n')));

        assertThat(table.rows()).isDeepEqualTo(NUMBERS);
        assertThat(table.names()).containsExactly("column 1", "column 2");
        assertThat(notes).containsExactly("no header, so line 2 is taken as data");
        assertThat(read("1,yes\n2,no\n3,no").signs()).containsExactly(1, -1, -1);
    }

    @Test
    void aHeaderMayHoldNumbers() throws IOException {
        assertThat(read(PLAIN.replace("größe,mass", "2019,2020")).names()).containsExactly("2019", "2020");
    }

    @Test
    void optionsChooseColumnsAndTheDecimalMark() throws IOException {
        TableReader reader = new TableReader("ILL", List.of("1", "name"), DecimalMark.COMMA);

        Table table = read(reader, ";ill;name;dose\n0;yes;A;1,250\n1;no;B;2.500".getBytes(UTF_8));

        assertThat(table.names()).containsExactly("dose");
        assertThat(table.rows()).isDeepEqualTo(new double[][] {{1.25}, {2500}});
        assertThat(table.signs()).containsExactly(1, -1);
        assertThatThrownBy(() -> read(reader, PLAIN.getBytes(UTF_8))).hasMessageStartingWith("no column 'name'");
    }

    @ParameterizedTest
    @ValueSource(strings = {"abc", "1d", "0x1p3", "Infinity", "1.2.3", "5%", "1 2", "1e", "<0.5"})
    void onlyNumbersAreNumbers(String cell) {
        assertThatThrownBy(() -> read(PLAIN + "\n7," + cell + ",1"))
                .hasMessage("line 6, column 2 (mass): '" + cell + "' is not a number");
    }

    static Stream<Arguments> faults() {
        return Stream.of(
                arguments("", "the file is empty"),
                arguments("a,y\n", "no rows of data"),
                arguments("a y\n1 0\n", "line 1: only one column"),
                arguments("PK\3\4\0\0 and the rest of an archive", "this is not a text file"),
                arguments(PLAIN + "1,,0", "line 5, column 2 (mass): the value is missing"),
                arguments(PLAIN + "NaN,1,0", "line 5, column 1 (größe): the value is missing ('NaN')"),
                arguments(PLAIN + "1e999,1,0", "line 5, column 1 (größe): '1e999' is too large"),
                arguments(PLAIN + "1,2", "line 5, column 3 (y): the label is missing"),
                arguments(PLAIN + "1,2,NA", "line 5, column 3 (y): the label is missing"),
                arguments(PLAIN + "1,2,2", "line 5, column 3 (y): '2' is a third label, after '0' (line 2) and '1'"),
                arguments(PLAIN + "1,5,2,0", "line 5: 4 cells, but the table has 3 columns"),
                arguments(PLAIN + "\"1,2,0\n3,4,1", "line 5: a quoted cell is not closed"),
                arguments(PLAIN + "\"1,5\",2,0", "line 5, column 1 (größe): '1,5' is not a number, as the table's"),
                arguments("\"a\nb\",y\n1,0\n\"x\ny\",1", "line 4, column 1 (a b): 'x y' is not a number"),
                arguments("a,b,y\n1,0\n1,2,0\n3,4,1", "line 2, column 3 (y): the label is missing"),
                arguments("a,y\n1,1\n2,1.0", "column 2 (y): every row has the label '1'"),
                arguments("a,y\n1,5,0\n2,5,1\n3,5,0", "line 2: 3 cells, but line 1 has 2"),
                arguments("1,x,0\n2,5,1\n3,5,0", "line 1, column 2: 'x' is not a number"),
                arguments("y,a\nno,5\nyes,6", "line 2, column 1 (y): 'no' is not a number; if the column holds labels"),
                arguments(",a,y\n0,5,0\n1,6,1", "line 2, column 1: the column has no name"),
                arguments("a;y\n1,234;0\n7;1", "line 2, column 1 (a): '1,234' may have decimals or thousands"),
                arguments("a;y\n7;0\n1.234;1", "line 3, column 1 (a): '1.234' may have decimals or thousands"));
    }

    @ParameterizedTest
    @MethodSource("faults")
    void aFaultNamesItsPlaceAndCause(String text, String message) {
        assertThatThrownBy(() -> read(text)).isInstanceOf(TableException.class).hasMessageStartingWith(message);
    }

    @Property(tries = 100, seed = "1")
    void everyNumberComesBackExactly(@ForAll long seed, @ForAll boolean decimalComma, @ForAll boolean header)
            throws IOException {
        Random random = new Random(seed);
        String separator = List.of("\t", ";", ",").get(random.nextInt(decimalComma ? 2 : 3));
        int width = 1 + random.nextInt(4);
        double[][] numbers = new double[2 + random.nextInt(300)][width];
        StringBuilder text = new StringBuilder(header ? ("x" + separator).repeat(width) + "y\n" : "");
        for (int i = 0; i < numbers.length; i++) {
            for (int j = 0; j < width; j++) {
                numbers[i][j] = random.nextGaussian() * Math.pow(10, random.nextInt(-12, 12));
                text.append(Double.toString(numbers[i][j]).replace('.', decimalComma ? ',' : '.'))
                        .append(separator);
            }
            text.append(i % 2).append('\n');
        }

        assertThat(read(text.toString()).rows()).isDeepEqualTo(numbers);
    }
}
