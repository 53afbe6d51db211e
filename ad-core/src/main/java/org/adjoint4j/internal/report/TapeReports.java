package org.adjoint4j.internal.report;

import java.lang.invoke.MethodHandles;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import org.adjoint4j.TapeReport;
import org.adjoint4j.TapeReport.Site;
import org.jspecify.annotations.Nullable;

/** Lets both engines make a report. Its constructor is no part of the API, so its class hands that over as it starts. */
public final class TapeReports {
    private static volatile @Nullable BiFunction<List<Site>, Long, TapeReport> constructor;

    private TapeReports() {}

    public static void register(BiFunction<List<Site>, Long, TapeReport> ofTapeReport) {
        constructor = ofTapeReport;
    }

    /** Returns the report of the given sites, which may come in any order. */
    public static TapeReport of(List<Site> sites, long shadowBytes) {
        try {
            MethodHandles.lookup().ensureInitialized(TapeReport.class);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException("TapeReport is public", e);
        }
        return Objects.requireNonNull(constructor).apply(sites, shadowBytes);
    }
}
