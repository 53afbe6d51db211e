package org.adjoint4j.benchmarks.gradbench;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;

/** Reads the fields of a message. One that is missing or has the wrong shape is an argument error that names it. */
record Input(JsonNode node) {
    /** As a size: any but zero. */
    static final int ANY = -1;

    boolean has(String name) {
        return node.hasNonNull(name);
    }

    Input child(String name) {
        return new Input(field(name));
    }

    String text(String name) {
        if (!field(name).isTextual()) {
            throw wrong(name, "be a string");
        }
        return field(name).textValue();
    }

    /** Returns an input that is a bare number. */
    double number() {
        return finite(node, "input");
    }

    double number(String name) {
        return finite(field(name), name);
    }

    int integer(String name, int least, int most) {
        double value = number(name);
        if (value != Math.rint(value) || value < least || value > most) {
            throw wrong(name, "be a whole number from " + least + " to " + most + ", but is " + field(name));
        }
        return (int) value;
    }

    double[] vector(String name, int length) {
        return numbers(field(name), name, length);
    }

    double[][] matrix(String name, int rows, int columns) {
        JsonNode array = array(field(name), name, rows);
        double[][] matrix = new double[array.size()][];
        for (int i = 0; i < matrix.length; i++) {
            matrix[i] = numbers(array.get(i), name + "[" + i + "]", i == 0 ? columns : matrix[0].length);
        }
        return matrix;
    }

    private JsonNode field(String name) {
        if (!has(name)) {
            throw new IllegalArgumentException("'" + name + "' is missing");
        }
        return node.get(name);
    }

    private static double[] numbers(JsonNode field, String name, int length) {
        double[] numbers = new double[array(field, name, length).size()];
        Arrays.setAll(
                numbers,
                i -> isFinite(field.get(i)) ? field.get(i).doubleValue() : finite(field.get(i), name + "[" + i + "]"));
        return numbers;
    }

    private static JsonNode array(JsonNode field, String name, int length) {
        if (!field.isArray()) {
            throw wrong(name, "be an array");
        }
        if (length == ANY && field.isEmpty()) {
            throw wrong(name, "not be empty");
        }
        if (length != ANY && field.size() != length) {
            throw wrong(name, "have length " + length + ", but has " + field.size());
        }
        return field;
    }

    private static boolean isFinite(JsonNode field) {
        return field.isNumber() && Double.isFinite(field.doubleValue());
    }

    private static double finite(JsonNode field, String name) {
        if (!isFinite(field)) {
            throw wrong(name, "be a finite number");
        }
        return field.doubleValue();
    }

    private static IllegalArgumentException wrong(String name, String demand) {
        return new IllegalArgumentException("'" + name + "' must " + demand);
    }
}
