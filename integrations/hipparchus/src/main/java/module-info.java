/** Exact derivatives for Hipparchus, and its functions as objectives. */
@SuppressWarnings({"requires-automatic", "requires-transitive-automatic"}) // Hipparchus has no module descriptors
@org.jspecify.annotations.NullMarked
module org.adjoint4j.hipparchus {
    requires transitive org.adjoint4j.optim;
    requires transitive hipparchus.core;
    requires transitive hipparchus.optim;
    requires static org.jspecify;

    exports org.adjoint4j.hipparchus;
}
