package org.adjoint4j.bytecode.internal.analyse;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Memory;
import org.adjoint4j.bytecode.internal.ir.Op;

/**
 * What a whole program does with its inputs: which values are active, which calls must be transformed, which memory
 * each operation touches, and what must be refused.
 *
 * <p>It is sensitive to the calling context, and not to the order of statements.
 */
public final class Analysis {
    final PointsTo pointsTo;
    final ActiveValues active;
    final Caches caches;
    final Summaries summaries;
    final ShadowLayout shadows;
    final Losses losses;
    final Inlining inlining;
    final Refusals refusals;
    private final Map<Context, Instance> instances = new HashMap<>();

    /** The phases. None changes the results that it is given. */
    private Analysis(Function program, Object function, Facts facts, Bodies bodies) {
        pointsTo = new PointsTo(program, function, facts, bodies);
        active = new ActiveValues(pointsTo);
        caches = new Caches(pointsTo, active);
        summaries = new Summaries(pointsTo);
        shadows = new ShadowLayout(pointsTo, active, caches);
        losses = new Losses(pointsTo, active, caches);
        inlining = new Inlining(pointsTo, active, summaries, shadows, losses);
        refusals = new Refusals(pointsTo, active, summaries, losses, inlining);
    }

    /** Analyses a program whose entry takes the function and x, around the heap that {@code function} has now. */
    public static Analysis of(Function program, Object function, Facts facts, Bodies bodies) {
        while (true) {
            try {
                Analysis analysis = new Analysis(program, function, facts, bodies);
                if (!bodies.unread.openRefusedOnes(analysis.refusals.operations())) {
                    return analysis;
                }
            } catch (Unread.Crowded tryAgain) {
                // The next attempt reads less, or has room to finish.
            }
        }
    }

    Instance instanceOf(Context context) {
        return instances.computeIfAbsent(context, unseen -> new Instance(context, this));
    }

    public Instance entry() {
        return instanceOf(pointsTo.entry);
    }

    public Guard guard() {
        return pointsTo.guard;
    }

    /** The cells whose numbers carry a derivative. */
    public BitSet activeCells() {
        return active.cells();
    }

    public Memory memoryOf(Instance in, Op op) {
        return summaries.of(in.context.effectsOf(op));
    }

    /** Whether the operation may read a number that an earlier evaluation computed from its own inputs. */
    public boolean mayReadStale(Instance in, Op op) {
        return caches.areReadBy(in.context.effectsOf(op));
    }

    public boolean hasStaleCells() {
        return caches.exist();
    }

    public CacheHolders cacheHolders() {
        return new CacheHolders(pointsTo, caches);
    }

    public boolean shouldInline(Target target) {
        return inlining.isInlined(target.instance().context);
    }

    /** Whether no call that generated code would run unchanged can lose a derivative. */
    public boolean isReadyToDifferentiate() {
        return pointsTo.operations.stream()
                .filter(at -> at.context.generated && !at.unreachable)
                .allMatch(at -> !refusals.operations().contains(at)
                        && at.targets.values().stream()
                                .allMatch(to -> to.context().generated || !inlining.mustTransform(to.context())));
    }

    /** Whether an evaluation leaves no trace, so that it may be run again. */
    public boolean isFreeOfEffects() {
        return !writes(cell -> cell.external);
    }

    /** Whether generated code calls itself, and would do the same again on a thread with a larger stack. */
    public boolean mayRecurseElsewhere() {
        return isFreeOfEffects()
                && pointsTo.operations.stream().noneMatch(at -> at.op.is(Op.Flag.LOCKED))
                && pointsTo.places.stream().noneMatch(place -> ThreadLocal.class.isAssignableFrom(place.type))
                && pointsTo.contexts.stream()
                        .anyMatch(in -> in.generated && in.callers.stream().anyMatch(call -> call.isWithin(in)));
    }

    /** Whether x must be copied: the function may write to it, under its own name or another, or look it up. */
    public boolean needsOwnInput() {
        return looksUpInput()
                || writes(cell -> pointsTo.input.cells.containsValue(cell)
                        || (cell.external && cell.floating && cell.key == Cell.Pseudo.CONTENTS));
    }

    public boolean looksUpInput() {
        return shadows.isLookedUp(pointsTo.input);
    }

    private boolean writes(Predicate<Cell> test) {
        return summaries.writesAny(pointsTo.entry, pointsTo.cellsWhere(test));
    }
}
