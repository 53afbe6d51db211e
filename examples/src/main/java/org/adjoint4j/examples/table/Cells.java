package org.adjoint4j.examples.table;

import java.text.Normalizer;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** What is done to the text of a cell, whatever its column. */
final class Cells {
    private static final Set<String> MISSING = Set.of("", "na", "n/a", "#n/a", "nan", "null", "?", "-");
    private static final Pattern SPACES = Pattern.compile("[\\s\\p{Z}\\p{Cc}]+");
    private static final int LONGEST_QUOTE = 40;

    private Cells() {}

    /** Removes white space from both ends, including the kinds that cannot be seen or do not break. */
    static String strip(String cell) {
        int from = 0;
        int to = cell.length();
        while (from < to && isBlank(cell.charAt(from))) {
            from++;
        }
        while (from < to && isBlank(cell.charAt(to - 1))) {
            to--;
        }
        return cell.substring(from, to);
    }

    private static boolean isBlank(char c) {
        return c <= ' ' || Character.isSpaceChar(c) || Character.getType(c) == Character.FORMAT;
    }

    /** Returns the text as it is shown: on one line, with single spaces and no control characters. */
    static String oneLine(String cell) {
        return Normalizer.normalize(SPACES.matcher(cell).replaceAll(" "), Normalizer.Form.NFC);
    }

    /** Returns the text as it is compared, without regard to case or spacing. */
    static String key(String cell) {
        return oneLine(cell).toUpperCase(Locale.ROOT).toLowerCase(Locale.ROOT);
    }

    static boolean isMissing(String cell) {
        return MISSING.contains(key(cell));
    }

    static String quoted(String cell) {
        String line = oneLine(cell);
        return "'" + (line.length() > LONGEST_QUOTE ? line.substring(0, LONGEST_QUOTE) + "..." : line) + "'";
    }
}
