package org.adjoint4j.optim.internal.auto;

import java.util.function.Function;
import org.adjoint4j.optim.internal.run.Method;
import org.adjoint4j.optim.internal.run.Run;

/** A method that the default solver may choose, under the name by which it reports it. */
public record Entrant(String name, Function<Run, Method> start) {}
