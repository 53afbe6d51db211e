package org.adjoint4j.examples.table;

import java.util.List;

/**
 * Rows of finite numbers, each in one of two classes.
 *
 * @param names one for each column of {@code rows}
 * @param signs +1 for a row of the class {@code positive}, and −1 for one of the class {@code negative}
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
public record Table(
        List<String> names, double[][] rows, double[] signs, String labelName, String positive, String negative) {}
