/** Objectives, derivative rules and measurement. */
@SuppressWarnings("module") // the target of the qualified export is built later
@org.jspecify.annotations.NullMarked
module org.adjoint4j {
    requires static java.management; // see WarmUpWatch
    requires static org.jspecify;

    exports org.adjoint4j;
    exports org.adjoint4j.internal to
            org.adjoint4j.bytecode,
            org.adjoint4j.optim;
    exports org.adjoint4j.internal.report to
            org.adjoint4j.bytecode;
    exports org.adjoint4j.internal.structure to
            org.adjoint4j.bytecode,
            org.adjoint4j.optim;

    uses org.adjoint4j.internal.report.MethodFinder;
}
