package org.adjoint4j.bytecode.internal.analyse;

import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.nio.Buffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Refusal;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.link.Callee;
import org.adjoint4j.bytecode.internal.link.Members;
import org.adjoint4j.bytecode.internal.link.Unsupported;
import org.adjoint4j.bytecode.internal.rules.JdkTypes;
import org.adjoint4j.bytecode.internal.rules.Meaning;
import org.adjoint4j.bytecode.internal.rules.Meaning.Behaviour;
import org.adjoint4j.bytecode.internal.rules.Meaning.Trait;
import org.adjoint4j.bytecode.internal.rules.Meanings;
import org.jspecify.annotations.Nullable;

/** The constraints of a call whose code is not read. Every number that passes through it is a crossing. */
final class LibraryCalls {
    static final String WAYS_OUT =
            "give the method that holds this line a @Derivative rule, or pass Ad.constant(...) to hold the value fixed";

    private static final String OTHER_THREAD =
            "it waits for another thread, which can reach a value that depends on the inputs";

    private final Constraints constraints;
    private final Graph graph;
    private final Heap heap;
    private final Dispatch dispatch;
    /** For each call and meaning, the receivers that have it. */
    private final Map<List<Object>, Node> receivers = new HashMap<>();

    LibraryCalls(Constraints constraints, Dispatch dispatch) {
        this.constraints = constraints;
        this.graph = constraints.graph;
        this.heap = constraints.heap;
        this.dispatch = dispatch;
    }

    /** Takes one possible receiver of a virtual call, or none for any other call. */
    void call(Effects at, Meaning.Opaque meaning, @Nullable Place receiver) {
        Behaviour behaviour = isConsole(receiver) ? Behaviour.SINK : meaning.behaviour();
        at.taintsMuch |= behaviour == Behaviour.UNKNOWN;
        call(at, behaviour, meaning.traits(), receiver, refusalOf(at.callee(), behaviour, meaning.traits()));
    }

    private static Refusal refusalOf(Callee callee, Behaviour behaviour, Set<Trait> traits) {
        String why = traits.contains(Trait.DIFFERENTIATES)
                ? "it differentiates in turn, and may handle a value that depends on the inputs"
                : switch (behaviour) {
                    case WAITS -> OTHER_THREAD;
                    case UNKNOWN ->
                        "what it does cannot be followed, and it may handle a value that depends on the inputs";
                    default ->
                        "a value that depends on the inputs passes through it to the result, in a form without a derivative";
                };
        return new Refusal("the call to " + callee, why, WAYS_OUT);
    }

    static Unsupported unknownReceiver() {
        return new Unsupported(
                "the class of its receiver cannot be known before the call",
                "make the receiver before the call, and keep it in a field, an array or a collection");
    }

    static Refusal refusalOf(Callee callee, Unsupported cause) {
        return new Refusal("the call to " + callee, cause.why(), cause.fix() + "; or " + WAYS_OUT);
    }

    void unreadable(Effects at, Unsupported cause) {
        at.taintsMuch |= !cause.why().equals(unknownReceiver().why());
        Set<Trait> traits = Meanings.opaque(at.callee(), at.callee().owner()).traits();
        call(at, Behaviour.UNKNOWN, traits, null, refusalOf(at.callee(), cause));
    }

    /** A loop that waits for another thread counts as a call that does. */
    void spin(Effects loop) {
        Callee wait = Callee.of(
                Callee.Kind.STATIC, Thread.class, "onSpinWait", MethodType.methodType(void.class), Thread.class);
        BlackBox box = new BlackBox(loop, wait, Behaviour.WAITS, Set.of());
        loop.crossings.add(new Effects.Crossing(box.through, new Refusal("this loop", OTHER_THREAD, WAYS_OUT)));
        box.constrain();
    }

    static boolean isConsole(@Nullable Place receiver) {
        return receiver != null
                && receiver.path != null
                && receiver.path.step() instanceof Field field
                && field.getDeclaringClass() == System.class
                && !field.getName().equals("in");
    }

    private void call(Effects at, Behaviour declared, Set<Trait> traits, @Nullable Place receiver, Refusal refusal) {
        // A rule vouches for its method, so native or reflective code within it is taken to use only its arguments.
        boolean vouched = declared.compareTo(Behaviour.WORLDLY) >= 0 && at.isUnderRule();
        Behaviour behaviour = vouched ? Behaviour.STATEFUL : declared;
        List<Object> key = List.of(at, behaviour, traits);
        Node known = receivers.get(key);
        if (known == null) {
            known = constrain(at, behaviour, traits, refusal);
            receivers.put(key, known);
        }
        if (receiver != null) {
            graph.add(known, receiver);
        } else if (at.callee().hasReceiver()) {
            graph.copy(constraints.argument(at, 0), known);
        }
    }

    /** Returns the node for the receivers. */
    private Node constrain(Effects at, Behaviour behaviour, Set<Trait> traits, Refusal refusal) {
        at.opaque = true;
        if (at.op.is(Op.Flag.CATCHES)) {
            List<Value> results = at.op.results();
            graph.copy(constraints.thrown, at.context.node(results.get(results.size() - 1)));
        }
        if (behaviour == Behaviour.CONTAINER) {
            return new ContainerCalls(constraints, dispatch, at, traits).constrain();
        }
        BlackBox box = new BlackBox(at, at.callee(), behaviour, traits);
        at.crossings.add(new Effects.Crossing(box.through, refusal));
        return box.constrain();
    }

    /** One call, in which whatever it can reach may turn into whatever it can write. */
    private final class BlackBox {
        final Node through = new Node();
        private final Node reached = new Node();
        private final Node arguments = new Node();
        private final Effects at;
        private final Callee callee;
        private final Behaviour behaviour;
        private final Set<Trait> traits;
        private final boolean callsBack;
        private @Nullable Place planted;

        BlackBox(Effects at, Callee callee, Behaviour behaviour, Set<Trait> traits) {
            this.at = at;
            this.callee = callee;
            this.behaviour = behaviour;
            this.traits = traits;
            boolean makesException = callee.name().equals("<init>") && Throwable.class.isAssignableFrom(callee.owner());
            // Unknown code is taken to read and write all that it reaches, which covers whatever it may call back.
            callsBack = !reachesAll()
                    && ((!callee.isHeld() && !traits.contains(Trait.DECIDES) && !makesException)
                            || callee.argumentTypes().stream().anyMatch(JdkTypes::isCallback));
        }

        private boolean reachesAll() {
            return behaviour == Behaviour.UNKNOWN || behaviour == Behaviour.WAITS;
        }

        /** Returns the node for the receivers. */
        Node constrain() {
            Node receiver = new Node();
            graph.copy(receiver, reached);
            graph.flow(reached, through);
            graph.copy(reached, arguments);
            graph.flow(through, arguments);
            List<Class<?>> types = callee.argumentTypes();
            for (int i = 0; i < types.size(); i++) {
                Node argument = constraints.argument(at, i);
                graph.flow(argument, through);
                if (i > 0 || !callee.hasReceiver()) {
                    graph.copy(argument, reached);
                    Class<?> type = types.get(i);
                    if ((behaviour != Behaviour.VALUE && Appendable.class.isAssignableFrom(type))
                            || (traits.contains(Trait.FILLS) && (type.isArray() || type == Object.class))) {
                        graph.watch(argument, place -> overwrite(heap.contents(place)));
                    }
                }
            }
            if (!traits.contains(Trait.SHALLOW)) {
                graph.watch(reached, this::reach);
            }
            at.repeatable &= behaviour == Behaviour.VALUE && callee.resultType().isPrimitive();
            boolean changesReceiver = switch (behaviour) {
                case VALUE, CONTAINER, SINK, UNKNOWN -> callee.name().equals("<init>");
                case STATEFUL, WORLDLY, WAITS -> true;
            };
            if (behaviour == Behaviour.SINK) {
                at.writes.set(heap.world.id);
            } else if (behaviour == Behaviour.WORLDLY) {
                share(heap.world);
            } else if (reachesAll()) {
                heap.watchExternalCells(this::expose);
            }
            if (changesReceiver) {
                graph.watch(receiver, this::change);
            }
            if (callee.resultType() != void.class) {
                result(at.result(), callee.resultType());
            }
            return receiver;
        }

        private void reach(Place place) {
            if (place.from == Place.From.PLANTED) {
                graph.flow(Objects.requireNonNull(place.source), through);
            }
            if (place.type == Class.class || place.type == String.class || place.from == Place.From.PLANTED) {
                return;
            }
            if (reachesAll()) {
                heap.watchCells(place, cell -> {
                    constraints.read(at, cell, reached);
                    overwrite(cell);
                });
            } else if (callee.kind() == Callee.Kind.DYNAMIC
                    && callee.argumentTypes().get(0).isRecord()
                    && place.mayBe(callee.caller())) {
                for (RecordComponent component : callee.argumentTypes().get(0).getRecordComponents()) {
                    Field field = Members.field(component.getDeclaringRecord(), component.getName());
                    constraints.read(at, heap.cell(place, field), reached);
                }
            }
            for (Class<?> box : Members.BOXES) {
                if (place.mayBe(box)) {
                    constraints.read(at, heap.cell(place, Members.field(box, "value")), reached);
                }
            }
            if (Members.isJdk(place.type) && place.from == Place.From.SITE) {
                heap.watchCells(place, cell -> constraints.read(at, cell, reached)); // an Optional, say
            }
            constraints.read(at, heap.contents(place), reached);
            if (callsBack) {
                dispatch.callBack(at, place, arguments, reached);
            }
        }

        /** A buffer or an output stream also writes what it wraps. */
        private void change(Place receiver) {
            Cell state = heap.contents(receiver);
            constraints.write(at, reached, state);
            graph.flow(through, state.node);
            if (behaviour == Behaviour.WORLDLY) {
                graph.watch(state.node, wrapped -> {
                    if (wrapped.type.isArray()
                            ? wrapped.type.componentType().isPrimitive()
                            : Appendable.class.isAssignableFrom(wrapped.type)
                                    || (wrapped.from == Place.From.EXTERNAL
                                            && Buffer.class.isAssignableFrom(callee.owner()))) {
                        overwrite(heap.contents(wrapped));
                    }
                });
            }
        }

        /** Unknown code reaches whatever outlasts an evaluation, and all that this evaluation has put there. */
        private void expose(Cell cell) {
            share(cell);
            graph.watch(cell.node, place -> {
                if (place.from == Place.From.SITE) {
                    graph.add(reached, place);
                }
            });
        }

        private void share(Cell cell) {
            at.reads.set(cell.id);
            graph.flow(cell.node, through);
            overwrite(cell);
        }

        private void overwrite(Cell cell) {
            if (cell.key instanceof Field field
                    && Modifier.isFinal(field.getModifiers())
                    && !traits.contains(Trait.CLONES)) {
                return;
            }
            at.writes.set(cell.id);
            at.clobbers.set(cell.id);
            at.repeatable = false;
            graph.flow(through, cell.node);
            if (reachesAll()
                    && !cell.floating
                    && !(cell.key instanceof Field field && field.getType().isPrimitive())) {
                graph.add(cell.node, planted());
            }
        }

        private Place planted() {
            if (planted == null) {
                planted = heap.place(Place.From.PLANTED, Object.class);
                planted.source = through;
            }
            return planted;
        }

        private void result(Node result, Class<?> type) {
            graph.inform(through, result);
            if (!traits.contains(Trait.DECIDES) && !callee.isHeld()) {
                graph.flow(through, result);
            }
            if (type.isPrimitive()) {
                return;
            }
            if (type == String.class) {
                at.repeatable = false;
                // What a text depends on goes with its reference.
                graph.add(result, constraints.constantsOf(String.class));
                return;
            }
            boolean unknown = behaviour == Behaviour.UNKNOWN;
            Place made = constraints.allocate(at, unknown ? Place.From.UNKNOWN : Place.From.LIBRARY, type);
            made.source = callee.isHeld() ? new Node() : through;
            graph.add(result, made);
            if (!type.isArray() && !Number.class.isAssignableFrom(type)) {
                graph.copy(reached, heap.contents(made).node);
                if (callee.kind() != Callee.Kind.NEW) {
                    graph.copy(reached, result, type);
                }
            } else if (Object[].class.isAssignableFrom(type)) {
                graph.copy(reached, heap.contents(made).node, type.componentType());
            }
        }
    }
}
