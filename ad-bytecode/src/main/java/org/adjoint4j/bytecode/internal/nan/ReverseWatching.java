package org.adjoint4j.bytecode.internal.nan;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.link.Callee;
import org.adjoint4j.bytecode.internal.nan.Trail.Slot;
import org.adjoint4j.bytecode.internal.nan.Trail.Watch;

/** Makes a finished gradient report the products and sums of the chain rule. */
final class ReverseWatching extends Watching {

    private final Set<Value> forward = new HashSet<>();

    ReverseWatching(Builder builder, Function function, Trail trail) {
        super(builder, trail);
        function.body().walk(op -> {
            Callee callee = op instanceof Ops.Call call ? call.callee() : null;
            if (callee != null && callee.owner() == Trail.class && callee.name().equals("computed")) {
                forward.add(op.arg(2)); // the result, after the trail and the watch
            }
        });
    }

    @Override
    protected void visit(Op op) {
        List<Value> args = map(op.args());
        if (op.code() == Opcode.ADJOINT_ADD) {
            Value old = builder.value(
                    Op.Spec.of(Opcode.ADJOINT_GET).like(op.spec()), double.class, args.get(0), args.get(1));
            List<Value> terms = List.of(old, args.get(2));
            report("combined", watch(op, terms), join(builder.add(old, args.get(2)), terms));
        }
        super.visit(op);
        boolean arithmetic = op.code() == Opcode.ADD || op.code() == Opcode.SUB || op.code() == Opcode.MUL;
        if (op.code() == Opcode.TIMES) {
            bind(op.results(), report("chained", watch(op, args), join(map(op.result()), args)));
        } else if (arithmetic && op.result().isFloating() && !forward.contains(op.result())) {
            report("combined", watch(op, args), join(map(op.result()), args));
        }
    }

    private Watch watch(Op op, List<Value> operands) {
        return new Watch(new Site(op.location(), op, operands), List.of(), new Slot());
    }
}
