package org.adjoint4j.bytecode.internal.tangent;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.adjoint4j.bytecode.internal.ir.CompanionRewriter;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Helper;
import org.adjoint4j.bytecode.internal.ir.Lanes;
import org.adjoint4j.bytecode.internal.ir.Linear;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.TapeBlock;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.linearize.Activity;
import org.adjoint4j.bytecode.internal.rules.Partials;
import org.adjoint4j.bytecode.internal.runtime.SplitInput;

/**
 * The tangent pass, in any number of directions at once. On a linearized program it gives directional derivatives, and
 * on a reversed one Hessian-vector products.
 */
public final class Tangent extends CompanionRewriter {
    private static final Helper FUNCTION = Helper.pure(SplitInput.class, "functionOf");
    private static final Helper DIRECTION = Helper.pure(SplitInput.class, "directionOf");
    private static final Value ZERO = Value.of(0.0);

    private final Map<Function, Signature> signatures;
    private final Partials partials;
    private final Lanes lanes;
    private final ShadowLanes shadows;
    private final Activity activity;

    private Tangent(Function source, Map<Function, Signature> signatures, Partials partials, Lanes lanes) {
        super(Objects.requireNonNull(signatures.get(source)), typesFor(lanes));
        this.signatures = signatures;
        this.partials = partials;
        this.lanes = lanes;
        this.shadows = new ShadowLanes(source, this, builder, lanes);
        this.activity = Activity.ofTangents(source);
    }

    private static CompanionTypes typesFor(Lanes lanes) {
        return type -> Collections.nCopies(lanes.directions(), double.class);
    }

    /**
     * The entry keeps its signature: tangents go in and out through shadows. If {@code splitsInput}, it takes a {@link
     * SplitInput} for the function, and the one product alone for the shadow of x.
     */
    public static Function of(Function entry, Partials partials, Lanes lanes, boolean splitsInput) {
        Map<Function, Signature> signatures = new HashMap<>();
        for (Function source : entry.program()) {
            Predicate<Value> varies = value -> source != entry && value.isFloating();
            BitSet params = positions(source.params(), varies);
            signatures.put(source, Signature.of(source, params, positions(source.yields(), varies), typesFor(lanes)));
        }
        signatures.forEach((source, signature) -> {
            Tangent pass = new Tangent(source, signatures, partials, lanes);
            pass.enter(source);
            if (splitsInput && source == entry) {
                pass.unpack(source.params(), signature.target().params());
            }
            pass.finish(source);
        });
        return Objects.requireNonNull(signatures.get(entry)).target();
    }

    private void unpack(List<Value> sources, List<Value> params) {
        bind(sources.get(0), builder.call(FUNCTION, params.get(0)));
        Value direction = builder.call(DIRECTION, params.get(0));
        shadows.splitInput(sources.get(ShadowLanes.INPUT), params.get(1), direction, params.get(ShadowLanes.INPUT));
    }

    @Override
    protected BitSet accompanied(Op control) {
        return control instanceof Ops.Loop loop
                ? activity.activeCarried(loop)
                : positions(control.results(), Value::isFloating);
    }

    @Override
    protected List<Value> standInsFor(Value value) {
        return Collections.nCopies(lanes.directions(), ZERO);
    }

    @Override
    protected Signature calleeOf(Ops.Invoke call) {
        return Objects.requireNonNull(signatures.get(call.function()));
    }

    private void define(Value value, IntFunction<Value> tangent) {
        List<Value> tangents = new ArrayList<>();
        while (tangents.size() < lanes.directions()) {
            tangents.add(tangent.apply(tangents.size()));
        }
        accompany(value, tangents);
    }

    @Override
    protected void arithmetic(Op op) {
        keep(op);
        if (!activity.isActive(op.result())) {
            return;
        }
        // In a reverse sweep no LINEARIZED follows an elementary function, so its partials are taken from the rules
        // here.
        Map<Integer, Value> partialsByArgument = new HashMap<>();
        define(op.result(), direction -> {
            Value sum = ZERO;
            for (Linear.Term term : Linear.termsOf(op)) {
                sum = plus(sum, term.applyTo(companionsOf(term.operand()).get(direction), builder, this::map));
            }
            for (int i = 0; Partials.needsRule(op) && i < op.args().size(); i++) {
                Value tangent = companionsOf(op.arg(i)).get(direction);
                if (!tangent.is(0) && Partials.dependsOn(op, i)) {
                    Value partial = partialsByArgument.computeIfAbsent(
                            i, by -> partials.emit(builder, op, by, map(op.args()), map(op.result())));
                    sum = plus(sum, builder.apply(Opcode.TIMES, tangent, partial));
                }
            }
            return sum;
        });
    }

    private Value plus(Value a, Value b) {
        return a.is(0) ? b : b.is(0) ? a : builder.add(a, b);
    }

    @Override
    protected void passive(Op op) {
        if (op.allocatesLanes()) {
            bind(op.result(), shadows.allocate(op));
        } else if (!(op instanceof Ops.RuntimeCall call && shadows.rewrite(call))) {
            keep(op);
        }
    }

    @Override
    protected void access(Ops.HeapAccess access) {
        keep(access);
        if (access.isActive()) {
            Op.Spec spec = access.beside(access.isRead() ? Opcode.ADJOINT_GET : Opcode.ADJOINT_SET);
            moveTangents(access, spec, access.shadow(), lanes.tangent(0));
        }
    }

    /** Repeats an access for the tangents of its number, which are in a shadow from {@code firstLane} on. */
    private void moveTangents(Ops.MemoryAccess access, Op.Spec spec, Value shadow, int firstLane) {
        if (access.isRead()) {
            define(access.result(), direction -> shadows.read(spec, shadow, access.index(), firstLane + direction));
            return;
        }
        int lane = firstLane;
        for (Value tangent : companionsOf(access.stored())) {
            shadows.write(spec, shadow, access.index(), lane++, tangent);
        }
    }

    @Override
    protected void arrayCopy(Ops.Copy copy) {
        keep(copy);
        if (copy.isActive()) {
            shadows.copyTangents(copy);
        }
    }

    /** The caller reads the tangents from the shadow. */
    @Override
    protected void output(Ops.Output output) {
        keep(output);
    }

    @Override
    protected void shadow(Ops.ShadowAccess access) {
        if (access.isRead()) {
            bind(access.result(), shadows.read(access.spec(), access.holder(), access.index(), Lanes.ADJOINT));
        } else {
            shadows.write(access.spec(), access.holder(), access.index(), Lanes.ADJOINT, map(access.stored()));
        }
        moveTangents(access, access.spec(), access.holder(), lanes.adjointTangent(0));
    }

    /** On the tape, each double is followed by its tangents. */
    @Override
    protected void room(Ops.Room room) {
        TapeBlock block = room.block().widened(room.block().type() == double.class ? 1 + lanes.directions() : 1);
        bind(room.results(), copy(Op.Spec.of(room.code(), block), room, map(room.args())));
    }

    @Override
    protected void tape(Ops.TapeAccess access) {
        if (access.holder().type() != double[].class) {
            keep(access);
            return;
        }
        Value index = builder.mul(map(access.index()), 1 + lanes.directions());
        List<Value> read = new ArrayList<>();
        for (int k = 0; k <= lanes.directions(); k++) {
            List<Value> args = map(List.of(access.holder(), access.first()));
            args.add(builder.add(index, k));
            if (!access.isRead()) {
                Value stored = access.stored();
                args.add(k == 0 ? map(stored) : companionsOf(stored).get(k - 1));
            }
            read.addAll(copy(access.spec(), access, args));
        }
        if (access.isRead()) {
            bind(access.result(), read.get(0));
            accompany(access.result(), read.subList(1, read.size()));
        }
    }
}
