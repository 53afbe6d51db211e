package org.adjoint4j.bytecode.internal.nan;

import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.adjoint4j.bytecode.internal.ir.Location;
import org.jspecify.annotations.Nullable;

/**
 * Follows each NaN and infinity of one evaluation from its origin. Instrumented code reports to it.
 *
 * <p>In the forward sweep an infinity may turn finite again, so origins travel beside the numbers: in a slot for each
 * value of the program, and in tables for memory. In the reverse sweep numbers are only multiplied and added, and so a
 * bad derivative is replaced by a NaN whose spare bits number its origin, and which carries them to the gradient.
 */
final class Trail {
    /** A quiet NaN with a mark that no arithmetic makes. Its low half numbers the origin. */
    private static final long TAG = 0x7FF8_AD4A_0000_0000L;

    private static final long TAG_MASK = 0x7FFF_FFFF_0000_0000L;

    /** Beyond this many tags, or arrays and objects, the latest origin stands in for the others. */
    private static final int MOST_KEPT = 100_000;

    /** Where the latest non-finite number in one value of the program came from. */
    static final class Slot {
        @Nullable
        Origin origin;
    }

    /** A site, with the slots of its operands and of its result. */
    record Watch(Site site, List<Slot> inputs, Slot output) {}

    private final IdentityHashMap<Object, @Nullable Origin[]> elements = new IdentityHashMap<>();
    private final IdentityHashMap<Object, Map<Object, Origin>> fields = new IdentityHashMap<>();
    private final Map<Location, Origin> byLine = new HashMap<>();
    private final List<Origin> tagged = new ArrayList<>();
    private @Nullable Origin unrecorded;
    private @Nullable Origin overflow;
    private @Nullable Origin suspect;
    private long origins;

    void computed(Watch watch, double result, double a, double b, double c) {
        if (!Double.isFinite(result)) {
            Origin origin = blame(watch, false, result, a, b, c);
            watch.output().origin = origin;
            byLine.put(watch.site().location(), origin);
        }
    }

    void passed(Watch watch, double value) {
        if (!Double.isFinite(value)) {
            watch.output().origin = blame(watch, false, value, value);
        }
    }

    void storedElement(Watch watch, double value, Object array, int index) {
        if (!Double.isFinite(value)) {
            Origin origin = blame(watch, false, value, value);
            if (hasRoomFor(elements, array, origin)) {
                originsIn(array)[index] = origin;
            }
        }
    }

    void copied(Watch watch, Object source, int from, Object target, int to, int length) {
        if (elements.containsKey(source) && elements.size() < MOST_KEPT) {
            System.arraycopy(originsIn(source), from, originsIn(target), to, length);
        }
    }

    void loadedElement(Watch watch, double value, Object array, int index) {
        if (!Double.isFinite(value)) {
            loaded(watch, elements.containsKey(array) ? originsIn(array)[index] : null, value, index);
        }
    }

    void storedField(Watch watch, double value, @Nullable Object holder, Object field) {
        if (!Double.isFinite(value)) {
            Origin origin = blame(watch, false, value, value);
            if (hasRoomFor(fields, holder, origin)) {
                fields.computeIfAbsent(holder, first -> new HashMap<>()).put(field, origin);
            }
        }
    }

    void loadedField(Watch watch, double value, @Nullable Object holder, Object field) {
        if (!Double.isFinite(value)) {
            loaded(watch, fields.getOrDefault(holder, Map.of()).get(field), value, 0);
        }
    }

    /** Returns the partial derivative of a function of a, b and c, tagged if it is not finite. */
    double partial(Watch watch, double partial, double a, double b, double c) {
        return Double.isFinite(partial) ? partial : tag(blame(watch, true, partial, a, b, c));
    }

    /** Returns a product of the chain rule, tagged if it is not finite. */
    double chained(Watch watch, double product, double a, double b) {
        if (Double.isFinite(product) || isTagged(product)) {
            return product;
        } else if (isTagged(a) || isTagged(b)) {
            return isTagged(a) ? a : b;
        }
        Origin known = byLine.getOrDefault(watch.site().location(), overflow != null ? overflow : suspect);
        boolean overflows = Double.isFinite(a) && Double.isFinite(b);
        return tag(known == null || overflows ? originate(watch, true, product, a, b) : known);
    }

    /** Notes a sum or product of the reverse sweep that cannot be tagged, since it may repeat one of the forward sweep. */
    void combined(Watch watch, double result, double a, double b) {
        if (Double.isFinite(result) || isTagged(result)) {
            return;
        }
        Origin forward = byLine.get(watch.site().location());
        if (forward != null) {
            suspect = suspect != null ? suspect : forward;
        } else if (overflow == null && Double.isFinite(a) && Double.isFinite(b)) {
            overflow = originate(watch, true, result, a, b);
        }
    }

    /** The origin of an element of the function's result that is not finite. It has no line if no store was seen. */
    Origin originIn(double[] outputs, int index) {
        Origin stored = elements.containsKey(outputs) ? originsIn(outputs)[index] : null;
        Origin known = stored != null ? stored : unrecorded;
        Site nowhere = new Site(Location.NONE, null, List.of());
        return known != null ? known : new Origin(origins++, nowhere, false, List.of((double) index), outputs[index]);
    }

    /** The origin of an entry of the gradient that is not finite. */
    @Nullable
    Origin originOf(double derivative) {
        if (isTagged(derivative)) {
            return tagged.get((int) Double.doubleToRawLongBits(derivative));
        }
        // Java does not promise that a NaN keeps its bits, though HotSpot on x86-64 and AArch64 sees to it.
        Origin known = overflow != null ? overflow : suspect != null || tagged.isEmpty() ? suspect : tagged.get(0);
        // A constant factor may be applied on another line than the partial that it scales.
        return known != null || byLine.isEmpty()
                ? known
                : Collections.max(byLine.values(), Comparator.comparingLong(Origin::order));
    }

    private static boolean isTagged(double value) {
        return (Double.doubleToRawLongBits(value) & TAG_MASK) == TAG;
    }

    private double tag(Origin origin) {
        if (tagged.size() < MOST_KEPT) {
            tagged.add(origin);
        } else {
            tagged.set(MOST_KEPT - 1, origin);
        }
        return Double.longBitsToDouble(TAG | (tagged.size() - 1));
    }

    /** The earliest origin among the operands that are not finite, or else a new one. */
    private Origin blame(Watch watch, boolean reverse, double result, double... operands) {
        Origin earliest = null;
        for (int i = 0; i < watch.inputs().size(); i++) {
            Origin origin = Double.isFinite(operands[i]) ? null : watch.inputs().get(i).origin;
            earliest = origin != null && (earliest == null || origin.order() < earliest.order()) ? origin : earliest;
        }
        return earliest != null ? earliest : originate(watch, reverse, result, operands);
    }

    private Origin originate(Watch watch, boolean reverse, double result, double... operands) {
        int count = watch.site().operands().size();
        List<Double> reported = Arrays.stream(operands).limit(count).boxed().toList();
        return new Origin(origins++, watch.site(), reverse || watch.site().callsRule(), reported, result);
    }

    private void loaded(Watch watch, @Nullable Origin stored, double value, int index) {
        Origin known = stored != null ? stored : unrecorded;
        watch.output().origin = known != null ? known : originate(watch, false, value, index);
    }

    private boolean hasRoomFor(IdentityHashMap<Object, ?> table, @Nullable Object holder, Origin origin) {
        boolean room = table.size() < MOST_KEPT || table.containsKey(holder);
        unrecorded = room ? unrecorded : origin;
        return room;
    }

    private @Nullable Origin[] originsIn(Object array) {
        return elements.computeIfAbsent(array, first -> new Origin[Array.getLength(array)]);
    }
}
