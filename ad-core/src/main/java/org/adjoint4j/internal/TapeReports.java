package org.adjoint4j.internal;

import java.lang.reflect.Method;
import java.util.List;
import org.adjoint4j.TapeReport;

/** Lets both engines make a report, whose factory is no part of the API. */
public final class TapeReports {
    private TapeReports() {}

    /** Returns the report of the given sites, which may come in any order. */
    public static TapeReport of(List<TapeReport.Site> sites, long shadowBytes) {
        try {
            Method factory = TapeReport.class.getDeclaredMethod("of", List.class, long.class);
            factory.setAccessible(true);
            return (TapeReport) factory.invoke(null, sites, shadowBytes);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("TapeReport is in this module, and has this factory", e);
        }
    }
}
