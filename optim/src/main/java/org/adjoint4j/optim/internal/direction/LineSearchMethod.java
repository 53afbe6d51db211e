package org.adjoint4j.optim.internal.direction;

import org.adjoint4j.optim.internal.run.Method;
import org.adjoint4j.optim.internal.search.Search;
import org.adjoint4j.optim.internal.search.Search.Proposal;
import org.adjoint4j.optim.internal.state.Fields;
import org.adjoint4j.optim.internal.state.SavedFile;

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
        if (direction.savesItself()) {
            if (fields instanceof SavedFile file && !file.has("search.stepped")) {
                return;
            }
            stepped = fields.flag("search.stepped", stepped);
            direction.exchange(fields);
            search.exchange(fields);
        }
    }

    @Override
    public void warmStart(SavedFile file) {
        direction.warmStart(file);
    }

    private boolean follow(Proposal proposal) {
        stepped = false; // the direction has learnt from the last step, and trials will overwrite its start
        if (direction.savesItself()) {
            proposal.line().run().beginSearch();
        }
        double slope = proposal.line().slope();
        boolean downhill = slope < 0 && Double.isFinite(slope);
        return downhill && proposal.step() > 0 && Double.isFinite(proposal.step()) && search.search(proposal);
    }
}
