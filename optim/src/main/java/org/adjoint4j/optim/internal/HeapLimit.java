package org.adjoint4j.optim.internal;

/**
 * The only way in which the machine bears on a run. A method chooses by the problem alone, and then asks whether its
 * choice fits. If one does not, it makes do with less, and the result says so.
 */
public final class HeapLimit {
    private final long bytes = Runtime.getRuntime().maxMemory();
    private boolean fellShort;

    public long bytes() {
        return bytes;
    }

    /** Returns whether the heap has so many bytes. Ask only where "no" changes the run. */
    public boolean holds(double needed) {
        wanted(needed);
        return needed <= bytes;
    }

    /** Tells of a choice that has failed, and might not have with so many bytes. */
    public void wanted(double needed) {
        fellShort |= needed > bytes;
    }

    /** Returns whether a larger heap might have changed a choice. */
    public boolean fellShort() {
        return fellShort;
    }
}
