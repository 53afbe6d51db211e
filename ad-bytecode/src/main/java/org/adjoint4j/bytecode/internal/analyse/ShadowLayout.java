package org.adjoint4j.bytecode.internal.analyse;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Op.Flag;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Ops;

/**
 * Decides how each shadow is found. One travels beside its object through variables, calls and the arrays that only
 * generated code writes. An object that comes from anywhere else has its shadow looked up by identity.
 */
final class ShadowLayout {
    private ShadowLayout() {}

    static void decide(List<Instance> instances, Heap heap, Analysis analysis) {
        findArraysOfShadowed(heap);
        List<Effects> generated = new ArrayList<>();
        BitSet writtenElsewhere = new BitSet();
        for (Instance in : instances) {
            for (Effects at : in.effects.values()) {
                if (in.generated) {
                    generated.add(at);
                }
                if (!in.generated || at.op.code() == Opcode.CALL) {
                    writtenElsewhere.or(at.writes);
                }
            }
        }
        for (Place place : heap.places) {
            Effects allocator = place.allocator;
            place.paired = place.leadsToActive
                    && Object[].class.isAssignableFrom(place.type)
                    && allocator != null
                    && allocator.instance.generated
                    && allocator.op.code() != Opcode.CALL
                    && allocator.op.args().size() == (allocator.op.code() == Opcode.NEW_LIKE ? 2 : 1)
                    && !writtenElsewhere.get(heap.contents(place).id);
        }
        for (boolean changed = true; changed; ) {
            changed = false;
            for (Effects at : generated) {
                List<Place> arrays = arraysOf(at);
                if (arrays.stream().anyMatch(place -> place.paired)
                        && !arrays.stream().allMatch(place -> place.paired)) {
                    arrays.forEach(place -> place.paired = false);
                    changed = true;
                }
            }
        }
        generated.forEach(at -> markLookups(at, analysis));
    }

    private static void findArraysOfShadowed(Heap heap) {
        heap.places.forEach(place -> place.leadsToActive = place.hasActiveCell());
        for (boolean changed = true; changed; ) {
            changed = false;
            for (Place place : heap.places) {
                Cell contents = place.cells.get(Cell.Part.CONTENTS);
                if (!place.leadsToActive
                        && place.type.isArray()
                        && contents != null
                        && contents.node.places.stream().anyMatch(element -> element.leadsToActive)) {
                    place.leadsToActive = true;
                    changed = true;
                }
            }
        }
    }

    /** The arrays that one operation must treat alike. */
    private static List<Place> arraysOf(Effects at) {
        List<Place> arrays = new ArrayList<>();
        if (at.op instanceof Ops.ElementAccess access) {
            arrays.addAll(at.instance.node(access.holder()).places);
        } else if (at.op instanceof Ops.Copy copy) {
            arrays.addAll(at.instance.node(copy.source()).places);
            arrays.addAll(at.instance.node(copy.target()).places);
        }
        return arrays;
    }

    private static void markLookups(Effects at, Analysis analysis) {
        Op op = at.op;
        Instance in = at.instance;
        boolean foreign = switch (op.code()) {
            case GET_FIELD -> true;
            case CALL -> !op.is(Flag.ALLOCATES);
            case LOAD -> !in.isPaired(op.arg(0));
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
            op.results().forEach(result -> in.node(result).places.forEach(place -> place.lookedUp = true));
        }
        if (op.code() != Opcode.CALL && !op.args().isEmpty() && analysis.mayReadStale(in, op)) {
            in.node(op.arg(0)).places.forEach(place -> place.lookedUp = true);
        }
    }
}
