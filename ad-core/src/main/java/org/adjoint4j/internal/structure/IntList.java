package org.adjoint4j.internal.structure;

import java.util.Arrays;

/** A growing list of ints. */
public final class IntList {
    private int[] items;
    private int size;

    public IntList() {
        this(16);
    }

    public IntList(int capacity) {
        items = new int[capacity];
    }

    public void add(int item) {
        if (size == items.length) {
            items = Arrays.copyOf(items, grown(size));
        }
        items[size++] = item;
    }

    void addAll(IntList others) {
        for (int k = 0; k < others.size; k++) {
            add(others.items[k]);
        }
    }

    static int grown(int size) {
        return Math.toIntExact(size + (size < 1 << 20 ? size : size / 2) + 16L); // long lists waste less room
    }

    public int get(int index) {
        return items[index];
    }

    public void set(int index, int item) {
        items[index] = item;
    }

    public int removeLast() {
        return items[--size];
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

    /** Sorts the list and drops its repeats. */
    public void sortDistinct() {
        if (size > 8) { // a shorter list is sorted by the insertions below
            Arrays.sort(items, 0, size);
        }
        int kept = 0;
        for (int i = 0; i < size; i++) {
            int item = items[i];
            int at = kept;
            while (at > 0 && items[at - 1] > item) {
                at--;
            }
            if (at == 0 || items[at - 1] != item) {
                for (int k = kept++; k > at; k--) {
                    items[k] = items[k - 1];
                }
                items[at] = item;
            }
        }
        size = kept;
    }

    /** Returns the position of an item in a sorted list, or a negative number. */
    public int find(int item) {
        return Arrays.binarySearch(items, 0, size, item);
    }

    /** Returns the list's own array, which may be longer than the list. */
    public int[] items() {
        return items;
    }

    public int[] toArray() {
        return Arrays.copyOf(items, size);
    }
}
