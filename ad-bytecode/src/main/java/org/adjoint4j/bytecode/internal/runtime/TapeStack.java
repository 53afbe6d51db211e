package org.adjoint4j.bytecode.internal.runtime;

import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A stack of one type in chunks, kept between evaluations. What is pushed at once lies in one chunk. */
public final class TapeStack {
    /** Small, since every frame of every adjoint keeps its chunks. Each later one doubles the stack. */
    private static final int FIRST_CHUNK = 1 << 10;

    /** Doubling stops at 16 MB of doubles, which bounds what is allocated and never used. */
    private static final int LARGEST_SHARED_CHUNK = 1 << 21;

    /** The longest array that every JVM can make. */
    private static final int MAX_ARRAY = Integer.MAX_VALUE - 8;

    /** How far the stack may grow between two visits to the budget. A prime, so that no loop keeps step with it. */
    private static final int STRIDE = 2039;

    /** The array that holds what was last pushed or popped. */
    public Object chunk;

    private final Class<?> type;
    private final int bytesPerElement;
    private final Budget budget;
    private final List<Object> chunks = new ArrayList<>();
    private int[] tops = new int[8];
    private int index;
    private int top;
    private int fence;
    /** The elements in the chunks before this one. */
    private long below;

    private long highWater;

    TapeStack(Class<?> type, Budget budget) {
        this.type = type;
        this.bytesPerElement = type == int.class ? Integer.BYTES : Long.BYTES;
        this.budget = budget;
        this.chunk = Array.newInstance(type, 0);
        chunks.add(chunk);
    }

    /** Makes room for {@code rounds} times {@code width} elements of a block, and returns its first index. */
    public int push(int rounds, int width, int block) {
        int first = top;
        long count = (long) rounds * width;
        if (count > fence - first) {
            return pushPastFence(count, block);
        }
        top = first + (int) count;
        return first;
    }

    public int pop(int rounds, int width) {
        int count = rounds * width;
        if (count > top) {
            stepBack();
        }
        top -= count;
        return top;
    }

    private int pushPastFence(long count, int block) {
        long height = below + top + count;
        if (height > highWater) {
            budget.charge((height - highWater) * bytesPerElement, block);
            highWater = height;
        }
        if (count > Array.getLength(chunk) - top) {
            stepOn(count);
        }
        int first = top;
        top += (int) count;
        placeFence();
        return first;
    }

    private void stepOn(long count) {
        if (count > MAX_ARRAY) {
            throw new OutOfMemoryError();
        }
        if (top > 0) {
            if (index == tops.length) {
                tops = Arrays.copyOf(tops, 2 * index);
            }
            tops[index++] = top;
            below += top;
            top = 0;
        }
        if (index == chunks.size() || Array.getLength(chunks.get(index)) < count) {
            // Room for several blocks of this size, so that little is lost at the chunk's end.
            long roomy = Math.min(Math.max(Math.max(FIRST_CHUNK, below), 8 * count), LARGEST_SHARED_CHUNK);
            chunks.subList(index, chunks.size()).clear();
            chunk = chunks.isEmpty() ? this : chunks.get(0);
            chunks.add(Array.newInstance(type, (int) Math.max(count, roomy)));
        }
        chunk = chunks.get(index);
    }

    private void stepBack() {
        top = tops[--index];
        below -= top;
        chunk = chunks.get(index);
        placeFence();
    }

    private void placeFence() {
        fence = (int)
                Math.min(Array.getLength(chunk), highWater - below + Math.min(STRIDE, budget.left() / bytesPerElement));
    }

    void reset() {
        if (highWater == 0) {
            return;
        }
        for (int i = 0; type == Object.class && i < chunks.size(); i++) {
            Object[] references = (Object[]) chunks.get(i);
            Arrays.fill(references, 0, (int) Math.min(references.length, highWater + STRIDE), null);
        }
        index = 0;
        top = 0;
        fence = 0;
        below = 0;
        highWater = 0;
        chunk = chunks.get(0);
    }
}
