package org.adjoint4j.bytecode.internal.analyse;

import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Op.Flag;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.link.Callee;
import org.adjoint4j.bytecode.internal.link.Members;
import org.adjoint4j.bytecode.internal.link.Unsupported;

/** Finds the bodies that a call may run, and gives each a context. */
final class Dispatch {
    /** Up to this many operations every call has a context of its own. After that, a method has one for all. */
    private static final int CONTEXT_BUDGET = 40_000;

    private static final int MAX_DEPTH = 96;
    /** A stream's stages call the same few methods within each other, though they are not recursive. */
    private static final int MAX_MODEL_REPEATS = 10;

    private final Constraints constraints;
    private final Graph graph;
    private final Bodies bodies;
    private final LibraryCalls library;
    private final Map<Function, Instance> shared = new HashMap<>();

    Dispatch(Constraints constraints, Bodies bodies) {
        this.constraints = constraints;
        this.graph = constraints.graph;
        this.bodies = bodies;
        this.library = new LibraryCalls(constraints, this);
    }

    void call(Effects at) {
        Op op = at.op;
        if (op.code() == Opcode.INVOKE) {
            Function function = op.attribute(Function.class);
            Instance instance = shared.computeIfAbsent(function, unseen -> constraints.instantiate(function, at));
            instance.generated = true;
            at.targets.put(function, new Target(instance, Set.of(), null));
            connect(at, instance, 0, 0);
            return;
        }
        Callee callee = op.attribute(Callee.class);
        if (op.is(Flag.ALLOCATES)) {
            graph.add(at.instance.node(op.result()), constraints.allocate(at, Place.Kind.SITE, callee.owner()));
        } else if (callee.kind() == Callee.Kind.VIRTUAL) {
            graph.watch(constraints.nodeOf(at.instance, op.arg(0)), place -> virtual(at, callee, place));
        } else {
            bound(at, callee);
        }
    }

    private void bound(Effects at, Callee callee) {
        try {
            Bodies.Body body = bodies.ofBound(callee, at);
            if (body == null) {
                library.call(at, callee, null, callee.owner());
                return;
            }
            Instance instance = contextFor(at, body);
            at.targets.put(body.function(), new Target(instance, Set.of(), body.initializes()));
            if (callee.kind() == Callee.Kind.NEW && !body.isModel()) {
                Place object = constraints.allocate(at, Place.Kind.SITE, callee.owner());
                graph.add(at.instance.node(at.op.result()), object);
                graph.add(instance.node(instance.function.params().get(0)), object);
                instance.inlinable = Bodies.canConstruct(callee.owner());
                connect(at, instance, 0, 1);
            } else {
                instance.inlinable = !callee.name().equals("<init>") || Bodies.canConstruct(callee.owner());
                connect(at, instance, 0, 0);
            }
        } catch (Unsupported e) {
            library.unreadable(at, callee, e);
        }
    }

    private void virtual(Effects at, Callee callee, Place receiver) {
        if (!receiver.mayBe(callee.owner())) {
            return;
        }
        try {
            if (Members.isStaticallyBound(callee) && !callee.owner().isArray()) {
                receive(at, callee, receiver, callee.owner(), true);
            } else if (receiver.kind == Place.Kind.UNKNOWN || constraints.heap.isHidden(receiver)) {
                undecided(at, callee, receiver);
            } else {
                constraints.heap.watchClasses(receiver, type -> receive(at, callee, receiver, type, false));
            }
        } catch (Unsupported e) {
            library.unreadable(at, callee, e);
        }
    }

    private void undecided(Effects at, Callee callee, Place receiver) {
        if (Members.isJdk(callee.owner()) && !Library.isCallback(callee.owner())) {
            library.call(at, callee, receiver, callee.owner());
        } else {
            library.unreadable(
                    at,
                    callee,
                    new Unsupported(
                            "the class of its receiver cannot be known before the call",
                            "keep the receiver in a field, an array or a collection"));
        }
    }

    private void receive(Effects at, Callee callee, Place receiver, Class<?> type, boolean bound) {
        boolean inexact = receiver.kind == Place.Kind.LIBRARY && !Modifier.isFinal(type.getModifiers()) && !bound;
        boolean view = Library.isContainer(type) && Library.isContainer(callee.owner()) && Members.isJdk(type);
        if (callee.excluded().contains(type)
                || !(inexact || view || callee.owner().isAssignableFrom(type))) {
            return;
        }
        try {
            if (inexact && !Members.isJdk(callee.owner())) {
                return; // the JDK makes no object of the user's; one that it passes on has its own place
            }
            Bodies.Body body = inexact || view
                    ? bodies.ofLibrary(callee, at.op.is(Flag.CATCHES))
                    : bodies.ofVirtual(callee, type, at);
            if (body == null) {
                library.call(at, callee, receiver, inexact && !view ? moreSpecific(type, callee.owner()) : type);
                return;
            }
            Target target = at.targets.get(body.function());
            if (target == null) {
                target = new Target(contextFor(at, body), new LinkedHashSet<>(), null);
                at.targets.put(body.function(), target);
                connect(at, target.instance(), 1, 0);
            }
            if (!bound && !inexact && !view) {
                target.classes().add(type);
            }
            graph.add(target.instance().node(body.function().params().get(0)), receiver);
        } catch (Unsupported e) {
            library.unreadable(at, callee, e);
        }
    }

    private static Class<?> moreSpecific(Class<?> a, Class<?> b) {
        return b.isAssignableFrom(a) ? a : b;
    }

    /** Lets code that is not read call the methods by which a user's object implements the JDK's types. */
    void callBack(Effects at, Place object, Node arguments, Node results) {
        if (object.kind == Place.Kind.LIBRARY || object.type.isArray()) {
            return;
        }
        constraints.heap.watchClasses(object, type -> {
            try {
                for (Bodies.Body body : bodies.callbacksOf(type)) {
                    Instance instance = at.callbacks.get(body.function());
                    List<Value> params = body.function().params();
                    if (instance == null) {
                        Instance made = contextFor(at, body);
                        made.callers.add(at);
                        at.callbacks.put(body.function(), made);
                        graph.inform(at.control, made.control);
                        params.subList(1, params.size()).forEach(param -> graph.copy(arguments, made.node(param)));
                        made.function.body().yields().forEach(value -> constraints.copy(made, value, results));
                        instance = made;
                    }
                    graph.add(instance.node(params.get(0)), object);
                }
            } catch (Unsupported e) {
                library.unreadable(at, at.op.attribute(Callee.class), e);
            }
        });
    }

    private Instance contextFor(Effects at, Bodies.Body body) {
        Function function = body.function();
        int depth = 0;
        int repeats = 0;
        for (Effects link = at; link != null; link = link.instance.caller, depth++) {
            if (link.instance.function == function && (!body.isModel() || ++repeats == MAX_MODEL_REPEATS)) {
                return link.instance;
            }
        }
        boolean own = constraints.operations < CONTEXT_BUDGET && depth < MAX_DEPTH;
        Effects caller = depth < MAX_DEPTH ? at : null;
        Instance instance = own
                ? constraints.instantiate(function, at)
                : shared.computeIfAbsent(function, unseen -> constraints.instantiate(function, caller));
        instance.isModel = body.isModel();
        return instance;
    }

    /** Passes arguments from {@code first} on, and results back. A constructor's are {@code shift} places off. */
    private void connect(Effects at, Instance callee, int first, int shift) {
        callee.callers.add(at);
        graph.inform(at.control, callee.control);
        if (first > 0) {
            graph.flow(
                    at.instance.node(at.op.arg(0)),
                    callee.node(callee.function.params().get(0)));
        }
        for (int i = first; i < at.op.args().size(); i++) {
            constraints.copy(
                    at.instance,
                    at.op.arg(i),
                    callee.node(callee.function.params().get(i + shift)));
        }
        List<Value> yields = callee.function.body().yields();
        for (int i = 0; i < yields.size(); i++) {
            constraints.copy(
                    callee, yields.get(i), at.instance.node(at.op.results().get(i + shift)));
        }
    }
}
