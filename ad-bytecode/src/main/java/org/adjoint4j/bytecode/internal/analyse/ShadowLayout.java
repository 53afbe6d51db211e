package org.adjoint4j.bytecode.internal.analyse;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Ops;

/**
 * Decides how each shadow is found. One travels beside its object through variables, calls and the arrays that only
 * generated code writes. An object that comes from anywhere else has its shadow looked up by identity.
 */
final class ShadowLayout {
    /** The objects that have active cells, and the arrays that lead to such objects. */
    private final Set<Place> leading = new HashSet<>();

    private final Set<Place> paired = new HashSet<>();
    private final Set<Place> lookedUp = new HashSet<>();
    private final ActiveValues active;

    ShadowLayout(PointsTo pointsTo, ActiveValues active, Caches caches) {
        this.active = active;
        for (boolean changed = true; changed; ) {
            changed = false;
            for (Place place : pointsTo.places) {
                changed |= (place.hasCell(active::contains)
                                || (place.type.isArray() && place.hasCell(cell -> leadsToActive(cell.node.places))))
                        && leading.add(place);
            }
        }
        List<Effects> generated =
                pointsTo.operations.stream().filter(at -> at.context.generated).toList();
        BitSet writtenElsewhere = new BitSet();
        for (Effects at : pointsTo.operations) {
            if (!at.context.generated || at.op.code() == Opcode.CALL) {
                writtenElsewhere.or(at.writes);
            }
        }
        for (Place place : leading) {
            if (isMadeWithShadows(place) && !place.hasCell(cell -> writtenElsewhere.get(cell.id))) {
                paired.add(place);
            }
        }
        for (boolean changed = true; changed; ) {
            changed = false;
            for (Effects at : generated) {
                List<Place> arrays = arraysOf(at);
                changed |= !paired.containsAll(arrays) && paired.removeAll(new HashSet<>(arrays));
            }
        }
        generated.forEach(at -> findLookups(at, caches));
    }

    boolean leadsToActive(List<Place> places) {
        return places.stream().anyMatch(leading::contains);
    }

    boolean isShadowed(Place place) {
        return isPaired(place) || place.hasCell(active::contains);
    }

    /** For an array of references: whether a parallel array holds the shadows of its elements. */
    boolean isPaired(Place place) {
        return paired.contains(place);
    }

    boolean isLookedUp(Place place) {
        return lookedUp.contains(place);
    }

    /** Whether generated code makes this array of references, and none of its rows with it. */
    private static boolean isMadeWithShadows(Place place) {
        Effects at = place.allocator;
        return Object[].class.isAssignableFrom(place.type)
                && at != null
                && at.context.generated
                && (at.op.code() == Opcode.NEW_LIKE
                        || (at.op.code() == Opcode.NEW_ARRAY && at.op.args().size() == 1));
    }

    /** The arrays that one operation must treat alike. */
    private static List<Place> arraysOf(Effects at) {
        List<Place> arrays = new ArrayList<>();
        if (at.op instanceof Ops.ElementAccess access) {
            arrays.addAll(at.context.node(access.holder()).places);
        } else if (at.op instanceof Ops.Copy copy) {
            arrays.addAll(at.context.node(copy.source()).places);
            arrays.addAll(at.context.node(copy.target()).places);
        }
        return arrays;
    }

    private void findLookups(Effects at, Caches caches) {
        Op op = at.op;
        boolean foreign = switch (op.code()) {
            case GET_FIELD -> true;
            case CALL -> !op.is(Op.Flag.ALLOCATES);
            case LOAD -> at.arg(0).places.stream().noneMatch(paired::contains);
            case NEW_ARRAY -> op.args().size() > 1;
            // The shadow is made with the object, or travels beside it.
            case NEW_LIKE, ALLOCATE, CAST, SELECT, INVOKE, IF, FOR, LOOP -> false;
            // No result is an object with numbers.
            case ADD, SUB, MUL, DIV, REM, NEG, SHL, SHR, USHR, AND, OR, XOR, CONVERT, COMPARE, TEST, TIMES -> false;
            case MATH, LINEARIZED, SURROGATE, HOLD, INSTANCE_OF, HAS_CLASS, NULL_CHECK, LENGTH, STORE, COPY -> false;
            case PUT_FIELD, INIT_FIELD, RUNTIME, THROW, REFUSE, OUTPUT, CHECKPOINT, RESERVE, RELEASE -> false;
            case ADJOINT_GET, ADJOINT_SET, ADJOINT_ADD, TAPE_READ, TAPE_WRITE -> false;
        };
        if (foreign) {
            op.results().forEach(result -> lookedUp.addAll(at.context.node(result).places));
        }
        if (op.code() != Opcode.CALL && !op.args().isEmpty() && caches.areReadBy(at)) {
            lookedUp.addAll(at.arg(0).places);
        }
    }
}
