package org.adjoint4j;

import java.util.Comparator;
import java.util.List;

/** Where the memory of one gradient goes. */
public final class TapeReport {
    /**
     * The bytes that one source line holds when the tape is at its largest.
     *
     * @param file the source file's name
     * @param line the line in it, or -1 if the class has no line numbers
     * @param method the class's simple name and the method's, as in {@code Model.step}
     * @param bytes the bytes held
     * @param reason why they are held
     */
    public record Site(String file, int line, String method, long bytes, String reason) {}

    private final List<Site> sites;
    private final long shadowBytes;

    private TapeReport(List<Site> sites, long shadowBytes) {
        this.sites = sites;
        this.shadowBytes = shadowBytes;
    }

    /** Returns the report of the given sites, which may come in any order. */
    public static TapeReport of(List<Site> sites, long shadowBytes) {
        return new TapeReport(
                sites.stream()
                        .sorted(Comparator.comparingLong(Site::bytes).reversed())
                        .toList(),
                shadowBytes);
    }

    /** Returns the most bytes of values and control flow held for the reverse sweep: used, not reserved. */
    public long peakBytes() {
        return sites.stream().mapToLong(Site::bytes).sum();
    }

    /** Returns the most bytes held for the adjoints of intermediate arrays and objects. */
    public long shadowBytes() {
        return shadowBytes;
    }

    /** Returns the sites, largest first. They add up to {@link #peakBytes()}. */
    public List<Site> sites() {
        return sites;
    }

    /**
     * Returns a JSON object with the members {@code peakBytes}, {@code shadowBytes} and {@code sites}, whose elements
     * have the members of {@link Site}.
     */
    public String toJson() {
        return TapeReportJson.of(this);
    }

    /** Returns a web page, complete in itself, with a row for each site. */
    public String toHtml() {
        return TapeReportHtml.of(this);
    }

    /** Returns a table for people: a row for each site, then the totals. */
    @Override
    public String toString() {
        return TapeReportTable.of(this);
    }
}
