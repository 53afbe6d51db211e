package org.adjoint4j.bytecode.internal.parallel;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.CountedLoop;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Helper;
import org.adjoint4j.bytecode.internal.ir.Loop;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Op.Flag;
import org.adjoint4j.bytecode.internal.ir.Op.Spec;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Ops.MathCall;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Relation;
import org.adjoint4j.bytecode.internal.ir.Rewriter;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.pass.Pass;
import org.adjoint4j.bytecode.internal.pass.PassManager;
import org.adjoint4j.bytecode.internal.runtime.Compiled;
import org.adjoint4j.bytecode.internal.runtime.Frame;
import org.adjoint4j.bytecode.internal.runtime.Kernel;
import org.adjoint4j.bytecode.internal.runtime.Team;

/** Hands the rounds of each outermost independent loop to a {@link Team}, whenever there is enough work in them. */
public final class Threading extends Rewriter {
    private static final Helper PARTS = Helper.pure(Team.class, "parts");
    private static final Helper SHARE = Helper.effect(Frame.class, "share");

    /** The cost of an elementary function, and the rounds of a loop of unknown length, in simple operations. */
    private static final double GUESS = 20;

    private final java.util.function.Function<Function, Compiled> compiler;
    private final PassManager passes;
    private boolean withinShared;

    public Threading(Builder builder, java.util.function.Function<Function, Compiled> compiler, PassManager passes) {
        super(builder);
        this.compiler = compiler;
        this.passes = passes;
    }

    @Override
    protected void visit(Op op) {
        Independence proof = op instanceof Loop loop && !withinShared
                ? passes.attempt(Pass.THREADS, op, () -> new Independence(loop))
                : null;
        if (proof == null) {
            super.visit(op);
            return;
        }
        Value merged = Value.of(0.0);
        for (Value shadow : proof.privateShadows) {
            Value length = builder.value(Spec.of(Opcode.LENGTH, Flag.SPECULATIVE), int.class, map(shadow));
            merged = builder.apply(Opcode.ADD, merged, builder.convert(length, double.class));
        }
        Value parts = proof.distinct.orZero(builder.call(PARTS, workOf(proof.loop, op), merged), builder, this::map);
        withinShared = true;
        bind(
                op.results(),
                builder.branch(
                        builder.test(Relation.GT, parts, Value.of(1)),
                        builder.region(() -> share(proof.loop, proof, parts)),
                        builder.region(() -> copy(op))));
        withinShared = false;
    }

    /** About how many simple operations a loop takes, from what is known before {@code outermost} starts. */
    private Value workOf(Loop loop, Op outermost) {
        Value rounds =
                loop instanceof CountedLoop counted && counted.bounds().stream().allMatch(outermost::isPrecededBy)
                        ? builder.convert(
                                builder.rounds(map(counted.start()), map(counted.end()), counted.step()), double.class)
                        : Value.of(GUESS);
        return builder.apply(Opcode.MUL, rounds, workOf(loop.body(), outermost));
    }

    private Value workOf(Region region, Op outermost) {
        Value work = Value.of(region.ops().stream()
                .mapToDouble(op -> op instanceof MathCall ? GUESS : 1)
                .sum());
        for (Op op : region.ops()) {
            for (Region inner : op.regions()) {
                work = builder.apply(
                        Opcode.ADD, work, op instanceof Loop loop ? workOf(loop, outermost) : workOf(inner, outermost));
            }
        }
        return work;
    }

    private List<Value> share(CountedLoop loop, Independence proof, Value parts) {
        Set<Value> references = new LinkedHashSet<>(proof.privateShadows);
        List<Value> numbers = new ArrayList<>(loop.bounds());
        loop.freeValues().forEach(value -> (value.isReference() ? references : numbers).add(value));
        Team.Job job = new Team.Job(
                compiler.apply(taskOf(loop, List.copyOf(references), numbers)),
                loop.step(),
                proof.privateShadows.size(),
                loop.results().size());
        Value sums = builder.value(
                Spec.runtime(SHARE).with(loop.summary()),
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
        Value array = builder.newArray(type.arrayType(), Value.of(values.size()));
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
    private static Function taskOf(Loop loop, List<Value> references, List<Value> numbers) {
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
        Region body = loop.body().blank();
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
