package org.adjoint4j.bytecode.internal.lift;

import java.util.Objects;
import java.util.Set;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Ops.Call;
import org.jspecify.annotations.Nullable;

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
                ? new Catching(true, ((Call) call).callee().faults())
                : NO;
    }

    // Written out, since a record's own methods are slow to link in a cold JVM.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Catching that && isOn == that.isOn && Objects.equals(faults, that.faults);
    }

    @Override
    public int hashCode() {
        return Objects.hash(isOn, faults);
    }
}
