package org.adjoint4j.benchmarks;

import java.util.Locale;

/** What the table can time on a workload, beside its plain value. */
enum Column {
    GENERATED("generated", false),
    PARALLEL("parallel", false),
    MANUAL("manual", false),
    TAPE("tape", false),
    ADOLC("ADOL-C", true),
    ADOLC_REPLAY("ADOL-C replay", true),
    HIPPARCHUS("Hipparchus", true),
    PRODUCT("product", false);

    final String title;
    final boolean rival;

    Column(String title, boolean rival) {
        this.title = title;
        this.rival = rival;
    }

    /** Returns NaN where there is no such version of the workload. */
    double nanos(Subject subject, Jmh jmh, Rivals rivals) {
        return switch (this) {
            case GENERATED -> jmh.gradientNanos(subject, Engine.GENERATED);
            case PARALLEL -> jmh.gradientNanos(subject, Engine.PARALLEL);
            case MANUAL -> jmh.gradientNanos(subject, Engine.MANUAL);
            case TAPE -> jmh.gradientNanos(subject, Engine.TAPE);
            case PRODUCT -> jmh.productNanos(subject, Engine.GENERATED);
            case ADOLC, ADOLC_REPLAY ->
                subject.isOneOfTheTwelve()
                        ? Rivals.gradientNanos(rivals.adolc(this == ADOLC ? "record" : "replay"), subject, jmh)
                        : Double.NaN;
            case HIPPARCHUS ->
                Rivals.FEW_VARIABLES.contains(subject.name())
                        ? Rivals.gradientNanos(rivals.hipparchus(), subject, jmh)
                        : Double.NaN;
        };
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
