package org.adjoint4j.examples;

import java.util.Arrays;
import java.util.List;

/** The evaluations that Gilbert and Lemaréchal (1989) report for EDEVB and EDEVH, in their Tables 2 to 5. */
final class EdevPaper {
    private static final List<Integer> MEMORIES = List.of(1, 2, 5, 10, 20, 50);

    static final List<Block> BLOCKS = List.of(
            new Block(
                    2,
                    "m1gc3",
                    "162 155 148 135 109",
                    "251 307 270 304 295",
                    "162 137 125 108 124",
                    "149 136 111 98 94"),
            new Block(2, "bfgs", "116", "515", "190", "94"),
            new Block(
                    3,
                    "m1qn2.a",
                    "109 109 100 92 93 93",
                    "365 333 222 211 210 177",
                    "207 164 140 109 87 63",
                    "145 131 119 105 85 71"),
            new Block(
                    3,
                    "m1qn2.b",
                    "109 109 97 104 103 105",
                    "365 328 293 282 303 279",
                    "207 177 131 119 106 126",
                    "145 135 125 120 112 109"),
            new Block(
                    3,
                    "m1qn2.c",
                    "177 158 157 168 151 149",
                    "515 432 504 468 398 326",
                    "234 204 186 140 103 63",
                    "190 169 165 142 117 82"),
            new Block(
                    4,
                    "m1qn3.a",
                    "35 36 35 34 33 33",
                    "248 246 426 453 399 393",
                    "104 91 91 90 90 89",
                    "92 96 94 90 90 86"),
            new Block(
                    4,
                    "m1qn3.b",
                    "70 51 53 54 52 52",
                    "122 130 137 138 131 135",
                    "696 209 250 206 183 189",
                    "48 48 46 46 46 46"),
            new Block(
                    4,
                    "m1qn3.c",
                    "36 37 36 36 35 35",
                    "556 469 566 667 651 603",
                    "106 98 97 96 95 95",
                    "91 92 86 84 82 82"),
            new Block(
                    5, "m1qn3.b2", "52 46 46 46 46 45", "83 78 66 67 67 66", "46 54 48 47 47 47", "54 58 49 49 49 48"),
            new Block(
                    5, "m1qn3.c2", "38 42 40 37 37 36", "67 59 55 53 52 53", "47 53 47 48 47 46", "50 54 48 47 47 46"));

    private EdevPaper() {}

    /** One method's rows, in the order of {@link EdevProblem}, each with a count for every memory. */
    record Block(int table, String solver, List<String> rows) {
        Block(int table, String solver, String... rows) {
            this(table, solver, List.of(rows));
        }

        @SuppressWarnings("EnumOrdinal") // the rows are in that order
        long[] counts(EdevProblem problem) {
            return Arrays.stream(rows.get(problem.ordinal()).split(" "))
                    .mapToLong(Long::parseLong)
                    .toArray();
        }

        /** M1GC3 starts at two pairs, and BFGS, which has no memory to set, has one column. */
        List<Integer> memories() {
            return MEMORIES.subList(MEMORIES.size() - counts(EdevProblem.EDEVB_1).length, MEMORIES.size());
        }
    }
}
