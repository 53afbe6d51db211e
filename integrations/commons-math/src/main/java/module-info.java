/** Exact derivatives for Apache Commons Math, and its functions as objectives. */
@SuppressWarnings({"requires-automatic", "requires-transitive-automatic"}) // Commons Math has no module descriptor
@org.jspecify.annotations.NullMarked
module org.adjoint4j.commonsmath {
    requires transitive org.adjoint4j.optim;
    requires transitive commons.math3;
    requires static org.jspecify;

    exports org.adjoint4j.commonsmath;
}
