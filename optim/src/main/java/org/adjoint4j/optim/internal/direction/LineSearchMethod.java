package org.adjoint4j.optim.internal.direction;

import org.adjoint4j.optim.internal.run.Method;
import org.adjoint4j.optim.internal.search.Search;
import org.adjoint4j.optim.internal.search.Search.Proposal;
import org.adjoint4j.optim.internal.state.Fields;

/** A direction with a line search. */
public final class LineSearchMethod implements Method {
    private final Direction direction;
    private final Search search;
    private boolean stepped;

    public LineSearchMethod(Direction direction, Search search) {
        this.direction = direction;
        this.search = search;
    }

    @Override
    public boolean advance() {
        stepped = follow(direction.propose(stepped)) || (direction.restart() && follow(direction.propose(false)));
        return stepped;
    }

    @Override
    public void exchange(Fields fields) {
        if (direction.isRepeatable() && fields.has("search.stepped")) {
            stepped = fields.flag("search.stepped", stepped);
            direction.exchange(fields);
            search.exchange(fields);
        }
    }

    @Override
    public void warmStart(Fields saved, double factor) {
        direction.warmStart(saved, factor);
    }

    private boolean follow(Proposal proposal) {
        stepped = false; // the direction has learnt from the last step, and trials will overwrite its start
        if (direction.isRepeatable()) {
            direction.run.sampler().beginSearch();
        }
        double slope = proposal.line().slope();
        boolean downhill = slope < 0 && Double.isFinite(slope);
        return downhill && proposal.step() > 0 && Double.isFinite(proposal.step()) && search.search(proposal);
    }
}
