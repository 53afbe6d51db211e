package org.adjoint4j.optim.internal.sparse;

import java.util.Arrays;
import org.adjoint4j.internal.structure.IntList;
import org.adjoint4j.internal.structure.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The approximate minimum degree order of Amestoy, Davis and Duff (1996). Eliminating a variable joins its neighbours
 * into a clique, which is kept as a list under the variable's number. Variables with the same neighbours are merged,
 * and dense rows go last.
 */
final class MinimumDegree {
    private static final int NONE = -1;

    private final int[] starts;

    /** For each variable its cliques, and then the neighbours that share none with it. The list never grows. */
    private final int[] adjacent;

    private final int[] cliqueCount;
    private final int[] length;

    /** The variables that each one stands for; 0 once it is merged or eliminated. */
    private final int[] weight;

    private final int[] nextMerged;
    private final int[] lastMerged;

    private final IntList members = new IntList();
    private final int[] firstMember;

    /** The weight of a clique's members; 0 once a larger one has absorbed it. */
    private final int[] cliqueWeight;

    /** For a clique, the weight of its members outside the newest. For a variable, a hash of its list. */
    private final int[] scratch;

    private final int[] stamps;
    private final int[] degree;
    private final DegreeLists lists;
    private final int[] firstByHash;
    private final int[] nextByHash;
    private final IntList order;
    private int stamp;
    private int remaining;

    private MinimumDegree(Pattern pattern) {
        int n = pattern.size();
        starts = pattern.starts;
        adjacent = new int[pattern.columns.length];
        cliqueCount = new int[n];
        length = new int[n];
        weight = new int[n];
        nextMerged = new int[n];
        lastMerged = new int[n];
        firstMember = new int[n];
        cliqueWeight = new int[n];
        scratch = new int[n];
        stamps = new int[n];
        degree = new int[n];
        firstByHash = new int[n];
        nextByHash = new int[n];
        lists = new DegreeLists(n);
        order = new IntList(n);
        Arrays.fill(nextMerged, NONE);
        Arrays.fill(firstByHash, NONE);
        int dense = pattern.denseLength();
        for (int i = n - 1; i >= 0; i--) {
            lastMerged[i] = i;
            if (pattern.length(i) <= dense) {
                for (int k = starts[i]; k < starts[i + 1]; k++) {
                    int j = pattern.columns[k];
                    if (j != i && pattern.length(j) <= dense) {
                        adjacent[starts[i] + length[i]++] = j;
                    }
                }
                weight[i] = 1;
                degree[i] = length[i];
                lists.add(i, degree[i]);
                remaining++;
            }
        }
    }

    /** Returns the rows that are not dense in the order of elimination, or null once it takes more than this work. */
    static @Nullable IntList order(Pattern pattern, double mostWork) {
        MinimumDegree graph = new MinimumDegree(pattern);
        double work = 0;
        while (graph.remaining > 0) {
            int before = graph.remaining;
            double clique = graph.eliminate(graph.lists.removeLeast());
            work += 0.5 * (before - graph.remaining) * clique * clique;
            // The clique itself has yet to be factored, and the rest have no fewer neighbours than it had.
            if (work + clique * clique * Math.max(clique, graph.remaining / 2.0) / 6 > mostWork) {
                return null;
            }
        }
        return graph.order;
    }

    private int eliminate(int pivot) {
        emit(pivot);
        int from = members.size();
        gatherClique(pivot);
        int to = members.size();
        members.add(NONE);
        firstMember[pivot] = from;
        weighOutside(from, to);
        for (int k = from; k < to; k++) {
            prune(members.get(k), pivot);
        }
        int total = 0;
        for (int k = from; k < to; k++) {
            total += weight[members.get(k)];
        }
        for (int k = from; k < to; k++) {
            mergeTwins(members.get(k));
        }
        int kept = from;
        for (int k = from; k < to; k++) {
            int i = members.get(k);
            if (weight[i] > 0) {
                degree[i] = Math.min(degree[i] + total, remaining) - weight[i];
                lists.add(i, degree[i]);
                members.set(kept++, i);
            }
        }
        members.set(kept, NONE);
        cliqueWeight[pivot] = total;
        return total;
    }

    private void emit(int variable) {
        for (int i = variable; i != NONE; i = nextMerged[i]) {
            order.add(i);
        }
        remaining -= weight[variable];
        weight[variable] = 0;
    }

    private void gatherClique(int pivot) {
        stamp++;
        for (int k = 0; k < length[pivot]; k++) {
            int entry = adjacent[starts[pivot] + k];
            if (k >= cliqueCount[pivot]) {
                join(entry);
            } else if (cliqueWeight[entry] > 0) {
                cliqueWeight[entry] = 0;
                for (int at = firstMember[entry]; members.get(at) != NONE; at++) {
                    join(members.get(at));
                }
            }
        }
    }

    private void join(int variable) {
        if (weight[variable] > 0 && stamps[variable] != stamp) {
            stamps[variable] = stamp;
            members.add(variable);
            lists.remove(variable, degree[variable]);
        }
    }

    private void weighOutside(int from, int to) {
        for (int k = from; k < to; k++) {
            int i = members.get(k);
            for (int at = starts[i]; at < starts[i] + cliqueCount[i]; at++) {
                int clique = adjacent[at];
                scratch[clique] = (stamps[clique] == stamp ? scratch[clique] : cliqueWeight[clique]) - weight[i];
                stamps[clique] = stamp;
            }
        }
    }

    /** Drops from a member's list all that the new clique covers, and bounds its degree outside that clique. */
    private void prune(int i, int pivot) {
        int start = starts[i];
        int end = start;
        long outside = 0;
        int hash = 0;
        for (int at = start; at < start + cliqueCount[i]; at++) {
            int clique = adjacent[at];
            if (cliqueWeight[clique] > 0 && scratch[clique] > 0) {
                outside += scratch[clique];
                hash += clique;
                adjacent[end++] = clique;
            } else {
                cliqueWeight[clique] = 0;
            }
        }
        int cliquesEnd = end;
        for (int at = start + cliqueCount[i]; at < start + length[i]; at++) {
            int j = adjacent[at];
            if (weight[j] > 0 && stamps[j] != stamp) {
                outside += weight[j];
                hash += j;
                adjacent[end++] = j;
            }
        }
        if (end == start) {
            emit(i); // it has no neighbour outside, and so causes no fill
            return;
        }
        adjacent[end] = adjacent[cliquesEnd];
        adjacent[cliquesEnd] = pivot;
        cliqueCount[i] = cliquesEnd + 1 - start;
        length[i] = end + 1 - start;
        degree[i] = (int) Math.min(degree[i], outside);
        scratch[i] = (hash & Integer.MAX_VALUE) % firstByHash.length;
        nextByHash[i] = firstByHash[scratch[i]];
        firstByHash[scratch[i]] = i;
    }

    private void mergeTwins(int member) {
        if (weight[member] == 0) {
            return;
        }
        for (int i = firstByHash[scratch[member]]; i != NONE && nextByHash[i] != NONE; i = nextByHash[i]) {
            if (weight[i] == 0) {
                continue;
            }
            stamp++;
            for (int at = starts[i]; at < starts[i] + length[i]; at++) {
                stamps[adjacent[at]] = stamp;
            }
            for (int j = nextByHash[i]; j != NONE; j = nextByHash[j]) {
                if (weight[j] > 0 && length[j] == length[i] && isAllStamped(j)) {
                    weight[i] += weight[j];
                    weight[j] = 0;
                    nextMerged[lastMerged[i]] = j;
                    lastMerged[i] = lastMerged[j];
                }
            }
        }
        firstByHash[scratch[member]] = NONE;
    }

    private boolean isAllStamped(int variable) {
        for (int at = starts[variable]; at < starts[variable] + length[variable]; at++) {
            if (stamps[adjacent[at]] != stamp) {
                return false;
            }
        }
        return true;
    }
}
