package org.adjoint4j.bytecode.internal.tune;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.jspecify.annotations.Nullable;

/** Recognises the values that a loop only adds to. */
public final class Sums {
    private Sums() {}

    /** Whether all that a loop carries are doubles that nothing reads but additions of terms to them. */
    public static boolean areAllThatIsCarried(Op loop) {
        return IntStream.range(0, loop.results().size()).allMatch(position -> isSum(loop, position));
    }

    public static boolean isSum(Op loop, int position) {
        Value sum = loop.carried().get(position);
        return sum.type() == double.class && endOf(sum, loop.body()) == position;
    }

    /** The one position at which a region yields a running sum, or -1 if it does anything else with it. */
    private static int endOf(Value start, Region region) {
        Value sum = start;
        Set<Value> past = new HashSet<>();
        for (Op op : region.ops()) {
            List<Value> uses = new ArrayList<>();
            op.forEachUse(uses::add);
            if (uses.stream().anyMatch(past::contains)) {
                return -1;
            }
            if (uses.contains(sum)) {
                past.add(sum);
                sum = after(op, sum, Collections.frequency(uses, sum));
                if (sum == null) {
                    return -1;
                }
            }
        }
        boolean once = Collections.frequency(region.yields(), sum) == 1 && Collections.disjoint(region.yields(), past);
        return once ? region.yields().indexOf(sum) : -1;
    }

    private static @Nullable Value after(Op op, Value sum, int uses) {
        int position = switch (op.code()) {
            case ADD -> uses == 1 ? 0 : -1;
            case SUB -> uses == 1 && op.arg(0).equals(sum) ? 0 : -1;
            case FOR, LOOP -> {
                int carried = op.initial().indexOf(sum);
                yield uses == 1 && carried >= 0 && isSum(op, carried) ? carried : -1;
            }
            case IF -> {
                int first = endOf(sum, op.regions().get(0));
                yield first == endOf(sum, op.regions().get(1)) ? first : -1;
            }
            default -> -1;
        };
        return position < 0 ? null : op.results().get(position);
    }
}
