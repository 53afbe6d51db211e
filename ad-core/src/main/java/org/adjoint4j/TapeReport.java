package org.adjoint4j;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import org.adjoint4j.internal.report.SourceFiles;
import org.adjoint4j.internal.report.TapeReportHtml;
import org.adjoint4j.internal.report.TapeReportJson;
import org.adjoint4j.internal.report.TapeReportTable;
import org.adjoint4j.internal.report.TapeReports;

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

    static {
        TapeReports.register(TapeReport::new);
    }

    private final List<Site> sites;
    private final long shadowBytes;

    private TapeReport(List<Site> sites, long shadowBytes) {
        this.sites = sites.stream()
                .sorted(Comparator.comparingLong(Site::bytes).reversed())
                .toList();
        this.shadowBytes = shadowBytes;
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

    /**
     * Returns a web page, complete in itself: your source with the bytes and the reason beside each line, advice, and a
     * table of all sites. Source is looked for in the file that {@code java File.java} started, in the {@code src}
     * folders and source jars beside the class path, and under the working directory. A site without source is in the
     * table alone.
     */
    public String toHtml() {
        return TapeReportHtml.of(this, SourceFiles.usualPlaces());
    }

    /**
     * Returns the page of {@link #toHtml()} with source from these folders, jars and files only. An empty list gives a
     * page that shows none of your code.
     *
     * @throws IllegalArgumentException if one of them does not exist
     */
    public String toHtml(List<Path> sources) {
        for (Path source : sources) {
            if (!Files.exists(source)) {
                throw new IllegalArgumentException("there is no folder or file " + source.toAbsolutePath());
            }
        }
        return TapeReportHtml.of(this, List.of(sources));
    }

    /** Returns a table for people: a row for each site, then the totals. */
    @Override
    public String toString() {
        return TapeReportTable.of(this);
    }
}
