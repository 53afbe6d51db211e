package org.adjoint4j.internal.structure;

import java.util.Arrays;

/** A growing list of doubles. */
public final class DoubleList {
    private double[] items;
    private int size;

    public DoubleList() {
        this(16);
    }

    public DoubleList(int capacity) {
        items = new double[capacity];
    }

    public void add(double item) {
        if (size == items.length) {
            items = Arrays.copyOf(items, IntList.grown(size));
        }
        items[size++] = item;
    }

    public double get(int index) {
        return items[index];
    }

    public void set(int index, double item) {
        items[index] = item;
    }

    public int size() {
        return size;
    }

    void truncate(int length) {
        size = length;
    }

    public void clear() {
        size = 0;
    }

    /** Returns the list's own array, which may be longer than the list. */
    public double[] items() {
        return items;
    }

    public double[] toArray() {
        return Arrays.copyOf(items, size);
    }
}
