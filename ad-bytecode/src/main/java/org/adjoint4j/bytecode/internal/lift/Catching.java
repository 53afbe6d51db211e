package org.adjoint4j.bytecode.internal.lift;

import java.util.Set;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Ops;

/**
 * Whether a method returns its exceptions, because a try block is around the call.
 *
 * @param faults the exceptions of the JVM's own, such as a bad index, that such a block can catch. The others leave
 *     the whole function, so no instruction is probed for them.
 */
public record Catching(boolean isOn, Set<Class<?>> faults) {
    public static final Catching NO = new Catching(false, Set.of());

    public static Catching of(Op call) {
        return call.is(Op.Flag.CATCHES)
                ? new Catching(true, ((Ops.Call) call).callee().faults())
                : NO;
    }
}
