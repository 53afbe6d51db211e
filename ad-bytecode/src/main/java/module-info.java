/** The adjoint generator. */
@org.jspecify.annotations.NullMarked
module org.adjoint4j.bytecode {
    requires transitive org.adjoint4j;
    requires org.objectweb.asm;
    requires org.objectweb.asm.tree;
    requires jdk.unsupported; // see Privileged
    requires static org.jspecify;

    exports org.adjoint4j.bytecode;
}
