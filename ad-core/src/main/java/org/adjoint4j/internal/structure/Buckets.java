package org.adjoint4j.internal.structure;

/**
 * A hash table of items that are numbered from 0 in the order added. Neighbouring hashes lie side by side, so a hash
 * that is a stencil's shape plus its place is found in the cache.
 */
final class Buckets {
    private final IntList hashes = new IntList();
    private final IntList links = new IntList();

    /** One more than the latest item of each bucket. */
    private int[] heads;

    Buckets(int expected) {
        heads = new int[Integer.highestOneBit(Math.max(8, Math.min(expected, 1 << 24))) * 2]; // caps a wrong guess
    }

    static int mix(int value) {
        int product = value * 0x9E3779B9;
        return product ^ (product >>> 15);
    }

    /** Returns the latest item with this hash, or -1. */
    int first(int hash) {
        return matching(heads[hash & (heads.length - 1)] - 1, hash);
    }

    /** Returns the item before this one with the same hash, or -1. */
    int next(int item) {
        return matching(links.get(item), hashes.get(item));
    }

    private int matching(int from, int hash) {
        int item = from;
        while (item >= 0 && hashes.get(item) != hash) {
            item = links.get(item);
        }
        return item;
    }

    int add(int hash) {
        int item = hashes.size();
        hashes.add(hash);
        links.add(-1);
        if (item > 2 * heads.length) {
            heads = new int[4 * heads.length];
            for (int earlier = 0; earlier < item; earlier++) {
                link(earlier);
            }
        }
        link(item);
        return item;
    }

    private void link(int item) {
        int bucket = hashes.get(item) & (heads.length - 1);
        links.set(item, heads[bucket] - 1);
        heads[bucket] = item + 1;
    }
}
