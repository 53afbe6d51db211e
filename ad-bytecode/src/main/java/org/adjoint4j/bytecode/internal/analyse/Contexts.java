package org.adjoint4j.bytecode.internal.analyse;

import java.util.HashMap;
import java.util.Map;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.link.Callee;
import org.adjoint4j.bytecode.internal.link.Members;
import org.adjoint4j.bytecode.internal.link.Unsupported;
import org.jspecify.annotations.Nullable;

/** Decides whether a call has its own copy of a method, which is precise and can be inlined, or shares one. */
final class Contexts {
    /** Past this many operations in all, no call has its own copy: copies multiply along each chain of calls. */
    private static final int BUDGET = 40_000;

    /** What the copies of one method may take, with all that they call, so that one method cannot use up the budget. */
    private static final int METHOD_BUDGET = 4_000;

    /** A method of no more operations is always copied: sharing a helper would mix its active and passive callers. */
    private static final int LIGHT = 100;

    /** Even a heavy method is copied this often, so that a few calls with different arguments are kept apart. */
    private static final int MIN_COPIES = 3;

    /** Later passes recurse over what is inlined, so a long chain of the user's calls is cut at this interval. */
    private static final int MAX_INLINED_DEPTH = 32;

    /** Chains of contexts are walked at each call, partly by recursion. From this depth on, a new chain begins. */
    private static final int MAX_DEPTH = 192;

    /** A stream's stages call the same few methods within each other, though they are not recursive. */
    private static final int MAX_MODEL_REPEATS = 24;

    private final Constraints constraints;
    private final Bodies bodies;
    private final Map<Function, Context> shared = new HashMap<>();
    private final Map<Function, Integer> copies = new HashMap<>();
    private final Map<Function, Integer> weights = new HashMap<>();

    Contexts(Constraints constraints, Bodies bodies) {
        this.constraints = constraints;
        this.bodies = bodies;
    }

    Context of(Effects at, Bodies.Body body, @Nullable Place receiver) {
        int depth = 0;
        int repeats = 0;
        for (Effects link = at; link != null; link = link.context.caller, depth++) {
            if (link.context.function == body.function()
                    && (body.author() == Bodies.Author.USER
                            || ++repeats == MAX_MODEL_REPEATS
                            || (receiver != null
                                    && receiver.from == Place.From.SITE
                                    && link.context.receivers().contains(receiver)))) {
                return link.context;
            }
        }
        if (depth >= MAX_DEPTH) {
            return shared(null, body);
        }
        return constraints.size < BUDGET && mayCopy(body) ? instantiate(at, body) : shared(at, body);
    }

    Context shared(@Nullable Effects at, Bodies.Body body) {
        return shared.computeIfAbsent(body.function(), unseen -> instantiate(at, body));
    }

    private Context instantiate(@Nullable Effects at, Bodies.Body body) {
        Context context = constraints.instantiate(body.function(), body.author(), at);
        context.isCutOff =
                at == null || (body.author() == Bodies.Author.USER && userDepth(at) % MAX_INLINED_DEPTH == 0);
        return context;
    }

    private static int userDepth(Effects at) {
        int depth = 0;
        for (Effects link = at; link != null; link = link.context.caller) {
            depth += link.context.author == Bodies.Author.USER ? 1 : 0;
        }
        return depth;
    }

    private boolean mayCopy(Bodies.Body body) {
        int count = copies.merge(body.function(), 1, Integer::sum);
        if (count <= MIN_COPIES || body.author() != Bodies.Author.USER) {
            return true;
        }
        int weight = weightOf(body.function(), 0);
        return weight <= LIGHT || count * weight <= METHOD_BUDGET;
    }

    /** The operations of a function and of the calls that are bound statically, up to the budget. */
    private int weightOf(Function function, int depth) {
        Integer known = weights.putIfAbsent(function, LIGHT); // what a recursive call counts as
        if (known != null) {
            return known;
        }
        int[] weight = {0};
        function.body().walk(op -> {
            weight[0]++;
            if (weight[0] < METHOD_BUDGET && depth < LIGHT && op instanceof Ops.Call call) {
                Bodies.Body body = boundBody(call.callee());
                weight[0] += body == null ? 0 : weightOf(body.function(), depth + 1);
            }
        });
        weights.put(function, Math.min(weight[0], METHOD_BUDGET));
        return Math.min(weight[0], METHOD_BUDGET);
    }

    /** What only makes an exception is not counted: it does not grow the code that runs. */
    private Bodies.@Nullable Body boundBody(Callee callee) {
        try {
            boolean counts = callee.site() == null && !Throwable.class.isAssignableFrom(callee.owner());
            return counts && Members.isStaticallyBound(callee)
                    ? bodies.ifRead(bodies.meanings.ofBound(callee), callee)
                    : null;
        } catch (Unsupported unreadable) {
            return null;
        }
    }
}
