package org.adjoint4j.examples.table;

import java.util.regex.Pattern;

/** The two ways to write a number: 1,234.5 and 1.234,5. Either may group thousands with spaces or apostrophes. */
public enum DecimalMark {
    POINT('.', ','),
    COMMA(',', '.');

    private static final char MINUS_SIGN = '−';

    private final char mark;
    private final Pattern plain;
    private final Pattern grouped;
    private final Pattern groupSeparator;

    DecimalMark(char mark, char thousands) {
        this.mark = mark;
        String separator = "[\\p{Zs}'’" + thousands + "]";
        plain = Pattern.compile("[+-]?(?:\\d++[" + mark + "]?\\d*+|[" + mark + "]\\d++)(?:[eE][+-]?\\d++)?");
        grouped = Pattern.compile("[+-]?[1-9]\\d{0,2}(?:" + separator + "\\d{3})++(?:[" + mark + "]\\d++)?");
        groupSeparator = Pattern.compile(separator);
    }

    /** Returns the cell's value, or NaN if it is no number. Java's own forms, such as 1d and 0x1p3, are none. */
    double parse(String cell) {
        String number = cell.replace(MINUS_SIGN, '-');
        if (!isDigits(number) && !plain.matcher(number).matches()) {
            if (!grouped.matcher(number).matches()) {
                return Double.NaN;
            }
            number = groupSeparator.matcher(number).replaceAll("");
        }
        return Double.parseDouble(number.replace(mark, '.'));
    }

    /** Spares most cells the pattern: a sign, digits and one mark at most. */
    private boolean isDigits(String number) {
        int digits = 0;
        int marks = 0;
        for (int i = number.startsWith("-") ? 1 : 0; i < number.length(); i++) {
            char c = number.charAt(i);
            if (c >= '0' && c <= '9') {
                digits++;
            } else if (c != mark || ++marks > 1) {
                return false;
            }
        }
        return digits > 0;
    }

    boolean reads(String cell) {
        return !Double.isNaN(parse(cell));
    }

    static boolean isNumber(String cell) {
        return POINT.reads(cell) || COMMA.reads(cell);
    }
}
