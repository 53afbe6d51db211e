package org.adjoint4j.bytecode.internal.structure;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.adjoint4j.bytecode.internal.ir.CompanionRewriter;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Helper;
import org.adjoint4j.bytecode.internal.ir.Lanes;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.runtime.Frame;

/**
 * The pass that makes a linearized program report its operations to a recorder. Each active value gets a name, which
 * travels with it as a tangent would: through branches, loops and calls beside it, and through memory in its shadow.
 */
public final class Tracing extends CompanionRewriter {
    private static final Helper RECORDER = Helper.pure(Frame.class, "recorder");
    private static final Helper FINISH = Helper.effect(Hooks.class, "finish");
    private static final Helper TO_SLOT = Helper.pure(Hooks.class, "toSlot");
    private static final Helper FROM_SLOT = Helper.pure(Hooks.class, "fromSlot");
    private static final Helper WATCH = Helper.effect(Hooks.class, "watch");
    private static final Helper COPY = Helper.effect(Hooks.class, "copy");
    private static final CompanionTypes NAME = type -> List.of(long.class);

    private final Map<Function, Signature> signatures;
    private final Lanes lanes;
    private final Value recorder;
    private final Naming naming;

    private Tracing(Function source, Map<Function, Signature> signatures, Lanes lanes) {
        super(Objects.requireNonNull(signatures.get(source)), NAME);
        this.signatures = signatures;
        this.lanes = lanes;
        recorder = builder.call(RECORDER);
        naming = new Naming(builder, recorder, this::map, this::nameOf);
    }

    /** The entry keeps its signature. Every other function also takes and returns names. */
    public static Function of(Function entry, Lanes lanes) {
        Map<Function, Signature> signatures = new HashMap<>();
        for (Function source : entry.program()) {
            BitSet results = source == entry ? new BitSet() : source.activeResults();
            signatures.put(source, Signature.of(source, source.activeParams(), results, NAME));
        }
        for (Function source : signatures.keySet()) {
            Tracing pass = new Tracing(source, signatures, lanes);
            pass.enter(source);
            pass.finish(source);
            if (source == entry) {
                pass.builder.call(
                        FINISH, pass.recorder, pass.nameOf(source.yields().get(0)));
            }
        }
        return Objects.requireNonNull(signatures.get(entry)).target();
    }

    private Value nameOf(Value value) {
        return companionsOf(value).get(0);
    }

    @Override
    protected BitSet accompanied(Op control) {
        return positions(control.results(), Value::isFloating);
    }

    @Override
    protected List<Value> standInsFor(Value value) {
        return List.of(Naming.CONSTANT);
    }

    @Override
    protected Signature calleeOf(Ops.Invoke call) {
        return Objects.requireNonNull(signatures.get(call.function()));
    }

    @Override
    protected void arithmetic(Op op) {
        keep(op);
        if (op.result().isFloating()) {
            accompany(op.result(), List.of(naming.of(op)));
        }
    }

    @Override
    protected void passive(Op op) {
        if (op.allocatesLanes()) {
            bind(op.results(), copy(op.spec(), op, List.of(lanes.index(builder, map(op.arg(0)), 0))));
        } else {
            keep(op);
        }
    }

    @Override
    protected void access(Ops.HeapAccess access) {
        keep(access);
        if (!access.isActive()) {
            return;
        }
        Value shadow = map(access.shadow());
        Value index = map(access.index());
        if (!access.isRead()) {
            Value place = lanes.index(builder, index, lanes.tangent(0));
            builder.effect(
                    access.beside(Opcode.ADJOINT_SET), shadow, place, builder.call(TO_SLOT, nameOf(access.stored())));
        } else if (lanes.adjoints()) {
            accompany(access.result(), List.of(builder.call(WATCH, shadow, index)));
        } else {
            Value slot = builder.value(access.beside(Opcode.ADJOINT_GET), double.class, shadow, index);
            accompany(access.result(), List.of(builder.call(FROM_SLOT, slot)));
        }
    }

    @Override
    protected void arrayCopy(Ops.Copy copy) {
        keep(copy);
        if (copy.isActive()) {
            builder.call(COPY, join(map(copy.betweenShadows()), List.of(Value.of(lanes.adjoints() ? 1 : 0))));
        }
    }

    @Override
    protected void output(Ops.Output output) {
        keep(output);
    }
}
