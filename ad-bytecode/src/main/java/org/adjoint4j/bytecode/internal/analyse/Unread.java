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
    /** The operations and the steps of the solver at which an analysis first looks for such methods. */
    private static final int MANY_OPERATIONS = 120_000;

    private static final int MANY_STEPS = 3_000_000;

    /** The most facts and edges that are kept. This bounds the time and the memory of an analysis. */
    private static final int MAX_STEPS = 12_000_000;

    private static final int HEAVY = 2_000;
    private static final int MAX_ATTEMPTS = 6;
    private static final String WHY = "it leads into more code than can be followed";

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
            throw new Unsupported(WHY, "compute what does not depend on the inputs before the call");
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

    /** The operations of each instance, with those of all that it was the first to call. */
    private static Map<Instance, Integer> weightsOf(List<Instance> instances) {
        Map<Instance, Integer> weights = new HashMap<>();
        for (int i = instances.size() - 1; i >= 0; i--) {
            Instance in = instances.get(i);
            int weight = weights.merge(in, in.function.body().size(), Integer::sum);
            if (in.caller != null) {
                weights.merge(in.caller.instance, weight, Integer::sum);
            }
        }
        return weights;
    }

    /** Closes the outermost heavy methods that the inputs have not reached in an unfinished analysis. */
    void closeHeavyOnes(List<Instance> instances) {
        Map<Instance, Integer> weights = weightsOf(instances);
        if (!looking) {
            throw tooTangled(instances, weights);
        }
        boolean any = false;
        Set<Instance> covered = new HashSet<>();
        for (Instance in : instances) {
            if (in.caller == null) {
                continue;
            }
            if (covered.contains(in.caller.instance)) {
                covered.add(in);
            } else if (weights.getOrDefault(in, 0) >= HEAVY && mayClose(in)) {
                covered.add(in);
                any |= closed.add(in.function);
            }
        }
        looking = any && ++attempts < MAX_ATTEMPTS;
    }

    /** Blames the innermost call that leads to half of the code. */
    private static RuntimeException tooTangled(List<Instance> instances, Map<Instance, Integer> weights) {
        Location blamed = Location.NONE;
        int total = weights.getOrDefault(instances.get(0), 0);
        for (Instance in : instances) {
            if (in.caller != null && 2 * weights.getOrDefault(in, 0) > total) {
                blamed = in.caller.location();
            }
        }
        return new Refusal(
                        "this function",
                        "the objects in the code that it reaches refer to each other in too many ways to follow",
                        "compute what does not depend on the inputs before the call, or use a library's plainer methods")
                .exception(Blame.onUser(blamed));
    }

    private boolean mayClose(Instance in) {
        return in.kind == Bodies.Kind.USER
                && !in.generated
                && !needed.contains(in.function)
                && in.function.params().stream().noneMatch(param -> Verdicts.holdsVaried(in.node(param)));
    }

    /** Opens the methods whose calls a finished analysis would refuse, and returns whether there were any. */
    boolean openRefusedOnes(List<Instance> instances) {
        boolean any = false;
        for (Instance in : instances) {
            for (Effects at : in.effects.values()) {
                if (at.refusal != null) {
                    needed.addAll(at.unread);
                    any |= closed.removeAll(at.unread);
                }
            }
        }
        looking &= any;
        return any;
    }
}
