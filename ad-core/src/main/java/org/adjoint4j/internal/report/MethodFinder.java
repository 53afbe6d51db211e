package org.adjoint4j.internal.report;

import java.util.List;
import java.util.Optional;

/** Finds the methods in Java source. This module has no parser, so {@code ad-bytecode} provides this service. */
public interface MethodFinder {
    /**
     * A method, a constructor, or the initializer of a field or a class.
     *
     * @param name the method's name; {@code <init>} for the others
     * @param first its first line, counted from 1
     * @param last its last line
     */
    record Span(String name, int first, int last) {}

    /** Returns the spans, outer ones first, or nothing if the text cannot be parsed. */
    Optional<List<Span>> methodsIn(String source);
}
