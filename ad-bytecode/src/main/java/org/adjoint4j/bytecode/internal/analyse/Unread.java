package org.adjoint4j.bytecode.internal.analyse;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Location;
import org.adjoint4j.bytecode.internal.ir.Refusal;
import org.adjoint4j.bytecode.internal.link.Unsupported;

/**
 * The methods that are left unread because they lead into much code and seem passive, as a call for a setting may lead
 * through a whole framework. Each counts as unknown code, which is sound; if that has it refused, it is read after all.
 */
final class Unread {
    /**
     * The operations at which an analysis first looks for such methods. An attempt that gets this far is thrown away,
     * so it is a fraction of the limit at which a function is refused.
     */
    private static final int MANY_OPERATIONS = 120_000;

    /** The same for steps of the solver, since little code can give many facts. It leaves room below MAX_STEPS. */
    private static final int MANY_STEPS = 3_000_000;

    /** The most facts and edges that are kept. This bounds the time and the memory of an analysis. */
    private static final int MAX_STEPS = 12_000_000;

    /** The fewest operations that are worth closing a method for, since unknown code makes the rest less precise. */
    private static final int HEAVY = 2_000;

    /** Each attempt starts again from nothing, so this bounds the time that is thrown away. */
    private static final int MAX_ATTEMPTS = 6;

    static final String FIX = "compute what does not depend on the inputs before the call";

    /** Ends an analysis that has grown large. */
    static final class Crowded extends RuntimeException {
        private static final long serialVersionUID = 1;

        Crowded() {
            super(null, null, false, false);
        }
    }

    private final Set<Function> closed = new HashSet<>();
    private final Set<Function> needed = new HashSet<>();
    private int attempts;
    private boolean looking = true;

    void requireOpen(Effects at, Function function) {
        if (closed.contains(function)) {
            at.unread.add(function);
            throw new Unsupported("it leads into more code than can be followed", FIX);
        }
    }

    void checkOperations(int operations) {
        if (looking && operations > MANY_OPERATIONS) {
            throw new Crowded();
        }
    }

    void checkSteps(int steps) {
        if (steps > (looking ? MANY_STEPS : MAX_STEPS)) {
            throw new Crowded();
        }
    }

    /** The operations of each context, with those of all that it was the first to call. */
    private static Map<Context, Integer> weightsOf(List<Context> contexts) {
        Map<Context, Integer> weights = new HashMap<>();
        for (int i = contexts.size() - 1; i >= 0; i--) {
            Context in = contexts.get(i);
            int weight = weights.merge(in, in.function.body().size(), Integer::sum);
            if (in.caller != null) {
                weights.merge(in.caller.context, weight, Integer::sum);
            }
        }
        return weights;
    }

    /** Closes the outermost heavy methods that the inputs have not reached in an unfinished analysis. */
    void closeHeavyOnes(List<Context> contexts, Set<Node> varied) {
        Map<Context, Integer> weights = weightsOf(contexts);
        if (!looking) {
            throw tooTangled(contexts, weights);
        }
        boolean any = false;
        Set<Context> covered = new HashSet<>();
        for (Context in : contexts) {
            if (in.caller == null) {
                continue;
            }
            if (covered.contains(in.caller.context)) {
                covered.add(in);
            } else if (weights.getOrDefault(in, 0) >= HEAVY && mayClose(in, varied)) {
                covered.add(in);
                any |= closed.add(in.function);
            }
        }
        looking = any && ++attempts < MAX_ATTEMPTS;
    }

    /** Blames the innermost call that leads to half of the code. */
    private static RuntimeException tooTangled(List<Context> contexts, Map<Context, Integer> weights) {
        Location blamed = Location.NONE;
        int total = weights.getOrDefault(contexts.get(0), 0);
        for (Context in : contexts) {
            if (in.caller != null && 2 * weights.getOrDefault(in, 0) > total) {
                blamed = in.caller.location();
            }
        }
        String why = "the objects in the code that it reaches refer to each other in too many ways to follow";
        Refusal refusal = new Refusal("this function", why, FIX + ", or use a library's plainer methods");
        return refusal.exception(Blame.onUser(blamed));
    }

    private boolean mayClose(Context in, Set<Node> varied) {
        return in.author == Bodies.Author.USER
                && !in.generated
                && !needed.contains(in.function)
                && in.function.params().stream()
                        .noneMatch(param -> in.node(param).isOrHolds(varied));
    }

    /** Opens the methods whose calls a finished analysis would refuse, and returns whether there were any. */
    boolean openRefusedOnes(Set<Effects> refused) {
        boolean any = false;
        for (Effects at : refused) {
            needed.addAll(at.unread);
            any |= closed.removeAll(at.unread);
        }
        looking &= any;
        return any;
    }
}
