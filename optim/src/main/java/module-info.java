/** Solvers, and {@code Optim.minimize}. */
@org.jspecify.annotations.NullMarked
module org.adjoint4j.optim {
    requires transitive org.adjoint4j;
    requires transitive org.adjoint4j.bytecode;
    requires ejml.core;
    requires ejml.ddense;
    requires static org.jspecify;

    exports org.adjoint4j.optim;
}
