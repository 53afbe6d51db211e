package org.adjoint4j.bytecode.internal.simplify;

import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Rewriter;
import org.adjoint4j.bytecode.internal.ir.Types;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.jspecify.annotations.Nullable;

/** Computes each value once. A read is the same as an earlier read or write as long as nothing has overwritten it. */
public final class ValueNumbering extends Rewriter {
    private record Key(Object operation, List<Value> args, boolean speculative) {}

    private record Known(List<Value> results, Region region, int time) {}

    private final Map<Key, Known> table = new HashMap<>();
    private final Set<Region> open = new HashSet<>();
    private final Map<Integer, Integer> lastWrite = new HashMap<>();
    private int time;

    public ValueNumbering(Builder builder) {
        super(builder);
        open.add(builder.region());
    }

    @Override
    protected void visitAll(Region source) {
        boolean entered = open.add(builder.region());
        super.visitAll(source);
        if (entered) {
            open.remove(builder.region());
        }
    }

    @Override
    protected void visit(Op op) {
        if (op.isLoop() || op.is(Op.Flag.LOCKED)) {
            overwrite(op.writes());
        }
        if (!op.isRepeatable()) {
            super.visit(op);
            overwrite(op.memory().writes());
            if (op instanceof Ops.HeapAccess write && !write.isRead()) {
                forward(write);
            }
            return;
        }
        List<Value> args = map(op.args());
        Key plain = new Key(op.spec().operation(), args, false);
        Key speculative = new Key(op.spec().operation(), args, true);
        List<Value> results = find(plain, op);
        if (results == null && (op.code() == Opcode.ADD || op.code() == Opcode.MUL)) {
            results = find(new Key(op.spec().operation(), List.of(args.get(1), args.get(0)), false), op);
        }
        if (results == null) {
            results = find(speculative, op);
            if (results == null || op.hasEffect()) {
                List<Value> copied = copy(op); // stays as the check that the speculative read left out
                results = results == null ? copied : results;
                table.put(op.is(Op.Flag.SPECULATIVE) ? speculative : plain, new Known(results, builder.region(), time));
            }
        }
        bind(op.results(), results);
    }

    private @Nullable List<Value> find(Key key, Op op) {
        Known known = table.get(key);
        boolean valid = known != null
                && open.contains(known.region())
                && op.reads().stream().allMatch(cell -> lastWrite.getOrDefault(cell, 0) <= known.time());
        return known != null && valid ? known.results() : null;
    }

    private void overwrite(BitSet cells) {
        time++;
        cells.stream().forEach(cell -> lastWrite.put(cell, time));
    }

    /** Notes what a read would find where a store has just written. */
    private void forward(Ops.HeapAccess write) {
        boolean element = write instanceof Ops.ElementAccess;
        Class<?> stored = element
                ? ((Ops.ElementAccess) write).elementType()
                : ((Ops.FieldAccess) write).field().getType();
        List<Value> args = map(write.args());
        Value value = args.remove(write.plainArgs().size() - 1);
        Class<?> wanted = Types.erase(
                element && args.get(0).type().isArray() ? args.get(0).type().componentType() : stored);
        boolean narrows = stored.isPrimitive() && Types.erase(stored) != stored;
        if (!narrows && wanted.isAssignableFrom(value.type())) {
            Op.Spec read = element
                    ? Op.Spec.of(Opcode.LOAD, stored)
                    : Op.Spec.of(Opcode.GET_FIELD, ((Ops.FieldAccess) write).field());
            table.put(new Key(read.operation(), args, false), new Known(List.of(value), builder.region(), time));
        }
    }
}
