/** The adjoint generator. */
@org.jspecify.annotations.NullMarked
module org.adjoint4j.bytecode {
    requires transitive org.adjoint4j;
    requires com.github.javaparser.core;
    requires org.objectweb.asm;
    requires org.objectweb.asm.tree;
    requires jdk.unsupported; // see Privileged
    requires static java.compiler; // the build-time check runs inside javac
    requires static jdk.compiler;
    requires static org.jspecify;

    exports org.adjoint4j.bytecode;

    provides org.adjoint4j.internal.report.MethodFinder with
            org.adjoint4j.bytecode.internal.print.ParsedMethods;
}
