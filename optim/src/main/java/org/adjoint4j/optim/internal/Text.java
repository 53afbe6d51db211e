package org.adjoint4j.optim.internal;

import java.util.Locale;

/** Formats messages alike in every locale. */
public final class Text {
    private Text() {}

    @SuppressWarnings("AnnotateFormatMethod") // the annotation would be a dependency
    public static String format(String template, Object... arguments) {
        return String.format(Locale.ROOT, template, arguments);
    }
}
