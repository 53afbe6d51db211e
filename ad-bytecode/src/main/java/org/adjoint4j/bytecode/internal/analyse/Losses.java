package org.adjoint4j.bytecode.internal.analyse;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Refusal;
import org.adjoint4j.bytecode.internal.link.Callee;
import org.adjoint4j.bytecode.internal.model.stream.Adoption;
import org.jspecify.annotations.Nullable;

/** Finds the operations at which a derivative would be lost, because an active value meets code that is not read. */
final class Losses {
    private final Map<Effects, Refusal> refusals = new HashMap<>();
    private final Set<Effects> feedingCaches = new HashSet<>();

    Losses(PointsTo pointsTo, ActiveValues active, Caches caches) {
        for (Effects at : pointsTo.operations) {
            Effects.Crossing crossing = at.crossings.stream()
                    .filter(way -> active.contains(way.through()))
                    .findFirst()
                    .orElse(null);
            if (crossing != null) {
                refusals.put(at, crossing.refusal());
                if (caches.areFedBy(crossing.through())) {
                    feedingCaches.add(at);
                }
            } else if (hasNoKnownReceiver(at)
                    && at.op.args().stream().map(at.context::node).anyMatch(active::isOrHoldsVaried)) {
                refusals.put(at, LibraryCalls.refusalOf(at.callee(), LibraryCalls.unknownReceiver()));
            } else if (active.intersects(at.clobbers)) {
                Refusal general = at.crossings.get(0).refusal();
                String why = "it may overwrite values that depend on the inputs";
                refusals.put(at, new Refusal(general.what(), why, general.fix()));
            }
        }
    }

    @Nullable
    Refusal at(Effects at) {
        return refusals.get(at);
    }

    /** Whether a plain call may leave the operation's result for a later evaluation to find. */
    boolean feedsCache(Effects at) {
        return feedingCaches.contains(at);
    }

    /** Such a call never runs, unless the JDK has made its receiver, as a service loader does. */
    private static boolean hasNoKnownReceiver(Effects at) {
        return at.op instanceof Ops.Call call
                && call.callee().kind() == Callee.Kind.VIRTUAL
                && at.targets.isEmpty()
                && !at.opaque
                && call.callee().excluded().isEmpty()
                && at.arg(0).places.stream()
                        .anyMatch(place -> (place.from == Place.From.LIBRARY || place.from == Place.From.PLANTED)
                                && place.mayBe(call.callee().owner()))
                && !Adoption.skipsModels(call.callee());
    }
}
