package org.adjoint4j.bytecode.internal.parallel;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Helper;
import org.adjoint4j.bytecode.internal.ir.Memory;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Op.Flag;
import org.adjoint4j.bytecode.internal.ir.Op.Spec;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Relation;
import org.adjoint4j.bytecode.internal.ir.Rewriter;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.runtime.Compiled;
import org.adjoint4j.bytecode.internal.runtime.Frame;
import org.adjoint4j.bytecode.internal.runtime.Kernel;
import org.adjoint4j.bytecode.internal.runtime.Team;
import org.jspecify.annotations.Nullable;

/** Hands the rounds of each outermost independent loop to a {@link Team}, whenever there is enough work in them. */
final class Threading extends Rewriter {
    private static final Helper PARTS = Helper.pure(Team.class, "parts");
    private static final Helper SHARE = Helper.effect(Frame.class, "share");

    /** The cost of an elementary function, and the rounds of a loop of unknown length, in simple operations. */
    private static final double GUESS = 20;

    private final java.util.function.Function<Function, Compiled> compiler;
    private final Notes notes;
    private boolean withinShared;

    Threading(Builder builder, java.util.function.Function<Function, Compiled> compiler, Notes notes) {
        super(builder);
        this.compiler = compiler;
        this.notes = notes;
    }

    @Override
    protected void visit(Op op) {
        Independence proof = op.isLoop() && !withinShared ? prove(op) : null;
        if (proof == null) {
            super.visit(op);
            return;
        }
        Value merged = Value.of(0.0);
        for (Value shadow : proof.privateShadows) {
            Value length = builder.value(Spec.of(Opcode.LENGTH, Flag.SPECULATIVE), int.class, map(shadow));
            merged = builder.apply(Opcode.ADD, merged, builder.convert(length, double.class));
        }
        Value parts = proof.distinct.orZero(builder.call(PARTS, workOf(op, op), merged), builder, this::map);
        withinShared = true;
        bind(
                op.results(),
                builder.branch(
                        builder.test(Relation.GT, parts, Value.of(1)),
                        builder.region(() -> share(op, proof, parts)),
                        builder.region(() -> copy(op))));
        withinShared = false;
    }

    private @Nullable Independence prove(Op loop) {
        try {
            Independence proof = new Independence(loop);
            notes.add(loop, "threads", null);
            return proof;
        } catch (Obstacle obstacle) {
            notes.add(loop, "threads", obstacle);
            return null;
        }
    }

    /** About how many simple operations a loop takes, from what is known before {@code outermost} starts. */
    private Value workOf(Op loop, Op outermost) {
        boolean known =
                loop.code() == Opcode.FOR && outermost.isPrecededBy(loop.arg(0)) && outermost.isPrecededBy(loop.arg(1));
        Value rounds = known
                ? builder.convert(
                        builder.rounds(map(loop.arg(0)), map(loop.arg(1)), loop.attribute(Integer.class)), double.class)
                : Value.of(GUESS);
        return builder.apply(Opcode.MUL, rounds, workOf(loop.body(), outermost));
    }

    private Value workOf(Region region, Op outermost) {
        Value work = Value.of(region.ops().stream()
                .mapToDouble(op -> op.code() == Opcode.MATH ? GUESS : 1)
                .sum());
        for (Op op : region.ops()) {
            for (Region inner : op.regions()) {
                work = builder.apply(Opcode.ADD, work, op.isLoop() ? workOf(op, outermost) : workOf(inner, outermost));
            }
        }
        return work;
    }

    private List<Value> share(Op loop, Independence proof, Value parts) {
        Set<Value> references = new LinkedHashSet<>(proof.privateShadows);
        List<Value> numbers = new ArrayList<>(loop.args().subList(0, 2));
        loop.freeValues().forEach(value -> (value.isReference() ? references : numbers).add(value));
        Team.Job job = new Team.Job(
                compiler.apply(taskOf(loop, List.copyOf(references), numbers)),
                loop.attribute(Integer.class),
                proof.privateShadows.size(),
                loop.results().size());
        Value sums = builder.value(
                Spec.runtime(SHARE).with(new Memory(loop.reads(), loop.writes(), new BitSet(), false)),
                double[].class,
                Value.object(job),
                parts,
                pack(references, Object.class),
                pack(numbers, double.class));
        return IntStream.range(0, loop.results().size())
                .mapToObj(i -> builder.apply(
                        Opcode.ADD,
                        map(loop.initial().get(i)),
                        builder.value(Spec.of(Opcode.LOAD, double.class), double.class, sums, Value.of(i))))
                .toList();
    }

    private Value pack(Collection<Value> values, Class<?> type) {
        Value array =
                builder.value(Spec.of(Opcode.NEW_ARRAY, type.arrayType()), type.arrayType(), Value.of(values.size()));
        int index = 0;
        for (Value value : values) {
            builder.effect(
                    Spec.of(Opcode.STORE, type),
                    array,
                    Value.of(index++),
                    value.isReference() ? map(value) : builder.convert(map(value), type));
        }
        return array;
    }

    /** The loop as a {@link Kernel}: it takes the references, the numbers with its bounds first, and room for its sums. */
    private static Function taskOf(Op loop, List<Value> references, List<Value> numbers) {
        Function task =
                new Function("task", List.of(Object.class, double[].class, double[].class), List.of(double.class));
        Builder builder = new Builder(task.body());
        builder.at(loop.location());
        Rewriter copier = new Rewriter(builder);
        Value objects = builder.cast(task.params().get(0), Object[].class);
        for (int i = 0; i < references.size(); i++) {
            Value object = builder.value(Spec.of(Opcode.LOAD, Object.class), Object.class, objects, Value.of(i));
            copier.bind(
                    references.get(i), builder.coerce(object, references.get(i).type()));
        }
        List<Value> unpacked = new ArrayList<>();
        for (Value number : numbers) {
            Value read = builder.value(
                    Spec.of(Opcode.LOAD, double.class),
                    double.class,
                    task.params().get(1),
                    Value.of(unpacked.size()));
            unpacked.add(builder.convert(read, number.type()));
        }
        copier.bind(numbers.subList(2, numbers.size()), unpacked.subList(2, numbers.size()));
        Region body = new Region();
        loop.body().params().forEach(param -> body.addParam(param.type()));
        body.yields().addAll(builder.within(body, () -> copier.inline(loop.body(), body.params())));
        List<Value> sums = builder.loop(
                loop.spec(),
                unpacked.subList(0, 2),
                Collections.nCopies(loop.results().size(), Value.of(0.0)),
                body);
        for (int i = 0; i < sums.size(); i++) {
            builder.effect(Spec.of(Opcode.STORE, double.class), task.params().get(2), Value.of(i), sums.get(i));
        }
        task.body().yields().add(Value.of(0.0));
        return task;
    }
}
