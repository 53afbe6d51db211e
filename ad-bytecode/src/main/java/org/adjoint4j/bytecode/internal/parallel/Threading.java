package org.adjoint4j.bytecode.internal.parallel;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.adjoint4j.bytecode.internal.ir.Builder;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Helper;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Ops;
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
        Independence proof = op instanceof Ops.Loop loop && !withinShared
                ? passes.attempt(Pass.THREADS, op, () -> new Independence(loop))
                : null;
        if (proof == null) {
            super.visit(op);
            return;
        }
        Value merged = Value.of(0.0);
        for (Value shadow : proof.privateShadows) {
            Value length = builder.value(Op.Spec.of(Opcode.LENGTH, Op.Flag.SPECULATIVE), int.class, map(shadow));
            merged = builder.add(merged, builder.convert(length, double.class));
        }
        Value parts = proof.distinct.orZero(builder.call(PARTS, workOf(proof.loop, op), merged), builder, this::map);
        withinShared = true;
        Value pays = builder.test(Relation.GT, parts, Value.of(1));
        bind(op.results(), builder.choose(pays, () -> share(proof.loop, proof, parts), () -> copy(op)));
        withinShared = false;
    }

    /** About how many simple operations a loop takes, from what is known before {@code outermost} starts. */
    private Value workOf(Ops.Loop loop, Op outermost) {
        boolean known =
                loop instanceof Ops.CountedLoop && loop.bounds().stream().allMatch(outermost::isPrecededBy);
        Value rounds = known ? ((Ops.CountedLoop) loop).rounds(builder, this::map) : Value.of(GUESS);
        return builder.mul(builder.convert(rounds, double.class), workOf(loop.body(), outermost));
    }

    private Value workOf(Region region, Op outermost) {
        Value work = Value.of(region.ops().stream()
                .mapToDouble(op -> op instanceof Ops.MathCall ? GUESS : 1)
                .sum());
        for (Op op : region.ops()) {
            for (Region inner : op.regions()) {
                work = builder.add(
                        work, op instanceof Ops.Loop loop ? workOf(loop, outermost) : workOf(inner, outermost));
            }
        }
        return work;
    }

    private List<Value> share(Ops.CountedLoop loop, Independence proof, Value parts) {
        Set<Value> references = new LinkedHashSet<>(proof.privateShadows);
        List<Value> numbers = new ArrayList<>(loop.bounds());
        loop.freeValues().forEach(value -> (value.isReference() ? references : numbers).add(value));
        Compiled task = compiler.apply(taskOf(loop, List.copyOf(references), numbers));
        Value job = Value.object(new Team.Job(
                task, loop.step(), proof.privateShadows.size(), loop.results().size()));
        Op.Spec share = Op.Spec.runtime(SHARE).with(loop.summary());
        Value sums = builder.value(
                share, double[].class, job, parts, pack(references, Object.class), pack(numbers, double.class));
        return addSums(builder, map(loop.initial()), sums);
    }

    /** The initial values of a loop, each plus its sum in an array. */
    static List<Value> addSums(Builder builder, List<Value> initial, Value sums) {
        return IntStream.range(0, initial.size())
                .mapToObj(i -> builder.add(initial.get(i), builder.load(sums, i)))
                .toList();
    }

    private Value pack(Collection<Value> values, Class<?> type) {
        Value array = builder.newArray(type.arrayType(), Value.of(values.size()));
        int index = 0;
        for (Value value : values) {
            builder.store(array, index++, value.isReference() ? map(value) : builder.convert(map(value), type));
        }
        return array;
    }

    /** The loop as a {@link Kernel}: it takes the references, the numbers with its bounds first, and room for its sums. */
    private static Function taskOf(Ops.Loop loop, List<Value> references, List<Value> numbers) {
        Function task =
                new Function("task", List.of(Object.class, double[].class, double[].class), List.of(double.class));
        Builder builder = new Builder(task.body());
        builder.at(loop.location());
        Rewriter copier = new Rewriter(builder);
        Value objects = builder.cast(task.params().get(0), Object[].class);
        for (int i = 0; i < references.size(); i++) {
            Value reference = references.get(i);
            copier.bind(reference, builder.coerce(builder.load(objects, i), reference.type()));
        }
        List<Value> unpacked = new ArrayList<>();
        for (Value number : numbers) {
            unpacked.add(builder.convert(builder.load(task.params().get(1), unpacked.size()), number.type()));
        }
        copier.bind(numbers.subList(2, numbers.size()), unpacked.subList(2, numbers.size()));
        Region body = loop.body().blank();
        body.yields().addAll(builder.within(body, () -> copier.inline(loop.body(), body.params())));
        List<Value> zeros = Collections.nCopies(loop.results().size(), Value.of(0.0));
        List<Value> sums = builder.loop(loop.spec(), unpacked.subList(0, 2), zeros, body);
        for (int i = 0; i < sums.size(); i++) {
            builder.store(task.params().get(2), i, sums.get(i));
        }
        task.yields().add(Value.of(0.0));
        return task;
    }
}
