package org.adjoint4j.examples.table;

/** A column by its place, counted from 0, and its name. Messages count from 1. */
record Column(int index, String name) {
    TableException fault(Row row, String cause) {
        return new TableException("line " + row.line() + ", " + this + ": " + cause);
    }

    @Override
    public String toString() {
        String place = "column " + (index + 1);
        return name.isEmpty() || name.equals(place) ? place : place + " (" + name + ")";
    }
}
