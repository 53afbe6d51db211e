package org.adjoint4j.bytecode.internal.analyse;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.model.Models;

/** Decides which functions generated code must run in place of the originals, and which it had better. */
final class Inlining {
    /**
     * A call to no more operations than this is inlined even if it is passive, so that it can be optimized. That takes
     * in accessors and index arithmetic, and leaves to the JIT what would only lengthen the generated code.
     */
    private static final int SMALL = 60;

    /** Running the originals of these would lose a derivative. */
    private final Set<Context> required = new HashSet<>();

    /** These are required for a reason that their results and their writes do not show. */
    private final Set<Context> needed = new HashSet<>();

    /** These make or move objects that have shadows, which is faster in generated code. */
    private final Set<Context> preferred = new HashSet<>();

    /** The passive lambdas and streams whose objects the JVM may have made. */
    private final Set<Context> plain = new HashSet<>();

    private final Summaries summaries;

    Inlining(PointsTo pointsTo, ActiveValues active, Summaries summaries, ShadowLayout shadows, Losses losses) {
        this.summaries = summaries;
        BitSet holdingShadowed = new BitSet();
        for (Place place : pointsTo.places) {
            if (place.type.isArray() && shadows.leadsToActive(List.of(place))) {
                place.cells.values().forEach(cell -> holdingShadowed.set(cell.id));
            }
        }
        for (Effects at : pointsTo.operations) {
            if (losses.at(at) != null) {
                need(at.context);
            } else if (active.intersects(at.writes) || active.containsAny(at.context, at.op.results())) {
                addWithCallers(required, at.context);
            }
            if (at.writes.intersects(holdingShadowed) || shadows.leadsToActive(at.allocated)) {
                addWithCallers(preferred, at.context);
            }
        }
        for (Context in : pointsTo.contexts) {
            for (Value result : in.yields()) {
                if (active.contains(in, result)) {
                    addWithCallers(required, in);
                } else if (shadows.leadsToActive(in.node(result).places)) {
                    addWithCallers(preferred, in);
                }
            }
        }
        requireMakers(pointsTo.contexts);
        keepPlainLambdas(pointsTo.contexts);
    }

    boolean mustTransform(Context in) {
        return required.contains(in);
    }

    boolean isNeeded(Context in) {
        return needed.contains(in);
    }

    /** Whether generated code runs this function in place of a call to it. */
    boolean isInlined(Context in) {
        boolean optional = in.author != Bodies.Author.LAST_RESORT && in.author != Bodies.Author.STREAM;
        boolean pays = preferred.contains(in) || (!in.isShared() && summaries.weightOf(in) <= SMALL);
        return in.generated || (in.inlinable && !plain.contains(in) && (mustTransform(in) || (optional && pays)));
    }

    private void need(Context in) {
        addWithCallers(required, in);
        addWithCallers(needed, in);
    }

    private static void addWithCallers(Set<Context> set, Context start) {
        Graph.extend(
                set,
                List.of(start),
                in -> in.callers.stream().map(call -> call.context).toList());
    }

    /**
     * The analysis takes every stream to be a model, and every lambda to be of the class that generated code makes.
     * That holds only where the code that makes them is transformed too.
     */
    private void requireMakers(List<Context> contexts) {
        Set<Context> done = new HashSet<>();
        while (done.size() < required.size()) {
            for (Context in : contexts) {
                if (mustTransform(in) && done.add(in)) {
                    makersOf(in).forEach(this::need);
                    if (in.author == Bodies.Author.STREAM) {
                        inlineStages(in);
                    }
                }
            }
        }
    }

    /** The functions that make the stream or the lambda whose method this is. */
    private static List<Context> makersOf(Context in) {
        List<Context> makers = new ArrayList<>();
        if (in.author == Bodies.Author.STREAM || in.author == Bodies.Author.LAMBDA) {
            for (Place place : in.receivers()) {
                if (place.allocator != null && (place.type.isHidden() || Models.isOfStreams(place.type))) {
                    makers.add(place.allocator.context);
                }
            }
        }
        return makers;
    }

    /** A pipeline turns into a loop only if nothing of it is left as a call. */
    private void inlineStages(Context stage) {
        for (Effects at : stage.effects.values()) {
            for (Effects.Choice target : at.targets.values()) {
                Context callee = target.context();
                if (callee.author == Bodies.Author.STREAM) {
                    addWithCallers(required, callee);
                } else if (callee.author != Bodies.Author.USER && preferred.add(callee)) {
                    inlineStages(callee);
                }
            }
        }
    }

    private void keepPlainLambdas(List<Context> contexts) {
        for (int before = -1; before != plain.size(); ) {
            before = plain.size();
            for (Context in : contexts) {
                if (!mustTransform(in) && !makersOf(in).stream().allMatch(this::isAlwaysTransformed)) {
                    plain.add(in);
                }
            }
        }
    }

    private boolean isAlwaysTransformed(Context start) {
        Context in = start;
        while (!in.generated && !mustTransform(in)) {
            Effects call = in.callers.size() == 1 ? in.callers.get(0) : null;
            if (call == null || !isInlined(in) || call.callbacks.containsValue(in)) {
                return false;
            }
            in = call.context;
        }
        return true;
    }
}
