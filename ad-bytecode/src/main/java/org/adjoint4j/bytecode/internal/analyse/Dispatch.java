package org.adjoint4j.bytecode.internal.analyse;

import java.lang.reflect.Modifier;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Op.Flag;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Refusal;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.link.Callee;
import org.adjoint4j.bytecode.internal.link.Members;
import org.adjoint4j.bytecode.internal.link.Unsupported;
import org.adjoint4j.bytecode.internal.model.Models;
import org.adjoint4j.bytecode.internal.rules.JdkTypes;
import org.adjoint4j.bytecode.internal.rules.Meaning;
import org.adjoint4j.bytecode.internal.rules.Meanings;
import org.jspecify.annotations.Nullable;

/** Finds the bodies that a call may run, and connects each to it. */
final class Dispatch {

    private final Constraints constraints;
    private final Graph graph;
    private final Bodies bodies;
    private final LibraryCalls library;
    private final Contexts contexts;
    private final Set<List<Object>> calledBack = new HashSet<>();

    Dispatch(Constraints constraints, Bodies bodies) {
        this.constraints = constraints;
        this.graph = constraints.graph;
        this.bodies = bodies;
        this.contexts = new Contexts(constraints, bodies);
        this.library = new LibraryCalls(constraints, this);
    }

    void call(Effects at) {
        Op op = at.op;
        if (op instanceof Ops.Invoke invoke) {
            Function function = invoke.function();
            Instance instance = contexts.shared(at, new Bodies.Body(function, Bodies.Kind.USER, null));
            instance.generated = true;
            at.targets.put(function, new Target(instance, Set.of(), null));
            connect(at, instance, 0, 0);
            return;
        }
        Callee callee = at.callee();
        if (op.is(Flag.ALLOCATES)) {
            graph.add(at.instance.node(op.result()), constraints.allocate(at, Place.Kind.SITE, callee.owner()));
        } else if (at.doomed && !op.is(Flag.CATCHES) && Throwable.class.isAssignableFrom(callee.resultType())) {
            // No derivative will be returned, and a library's way to word an error can lead through all of it.
            at.opaque = true;
            graph.add(at.instance.node(op.result()), constraints.allocate(at, Place.Kind.LIBRARY, Throwable.class));
        } else if (callee.kind() == Callee.Kind.VIRTUAL || Meanings.isClone(callee, callee.owner())) {
            graph.watch(constraints.nodeOf(at.instance, op.arg(0)), place -> virtual(at, callee, place));
        } else {
            bound(at, callee);
        }
    }

    void waitIn(Effects loop) {
        library.spin(loop);
    }

    private void bound(Effects at, Callee callee) {
        try {
            Bodies.Body body = bodyOf(at, callee, bodies.meanings.ofBound(callee), null, callee.owner());
            if (body == null) {
                return;
            }

            Instance instance = contexts.of(at, body, null);
            at.targets.put(body.function(), new Target(instance, Set.of(), body.initializes()));
            if (callee.kind() == Callee.Kind.NEW) {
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
            if (LibraryCalls.isConsole(receiver)) {
                // Test runners and IDEs put classes of their own there, which queue and wait.
                library.call(at, callee, Meanings.opaque(callee, callee.owner()), receiver);
            } else if (Members.isStaticallyBound(callee)
                    && !callee.owner().isArray()
                    && !Meanings.isClone(callee, callee.owner())) {
                receive(at, callee, receiver, callee.owner(), true);
            } else if (receiver.kind == Place.Kind.PLANTED) {
                if (callee.owner() == Number.class
                        || (JdkTypes.isContainer(callee.owner()) && Members.isJdk(callee.owner()))) {
                    library.call(at, callee, Meanings.opaque(callee, callee.owner()), receiver);
                }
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
        if (Members.isJdk(callee.owner()) && !JdkTypes.isCallback(callee.owner())) {
            library.call(at, callee, Meanings.opaque(callee, callee.owner()), receiver);
        } else {
            library.unreadable(at, callee, LibraryCalls.unknownReceiver());
        }
    }

    private void receive(Effects at, Callee callee, Place receiver, Class<?> type, boolean bound) {
        boolean inexact = receiver.kind == Place.Kind.LIBRARY && !Modifier.isFinal(type.getModifiers()) && !bound;
        boolean view = receiver.kind != Place.Kind.SITE
                && JdkTypes.isContainer(type)
                && JdkTypes.isContainer(callee.owner())
                && Members.isJdk(type);
        if (callee.excluded().contains(type)
                || (Models.isOfStreams(type) && Models.skipsModels(callee))
                || !(inexact || view || callee.owner().isAssignableFrom(type))) {
            return;
        }
        try {
            if (inexact && !Members.isJdk(callee.owner())) {
                return; // the JDK makes no object of the user's; one that it passes on has its own place
            }
            Meaning meaning = inexact || view
                    ? Meanings.ofInexact(callee, view || callee.owner().isAssignableFrom(type) ? type : callee.owner())
                    : bodies.meanings.ofVirtual(callee, type);
            Bodies.Body body = bodyOf(at, callee, meaning, receiver, type);
            if (body == null) {
                return;
            }

            Target target = at.targets.get(body.function());
            if (target == null) {
                target = new Target(contexts.of(at, body, receiver), new LinkedHashSet<>(), null);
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

    /** Returns the body to connect the call to. If there is none, it constrains the call as one that is not read. */
    private Bodies.@Nullable Body bodyOf(
            Effects at, Callee callee, Meaning meaning, @Nullable Place receiver, Class<?> type) {
        if (meaning instanceof Meaning.Opaque opaque) {
            library.call(at, callee, opaque, receiver);
            auditRules(at, callee, receiver, type);
            return null;
        }
        Bodies.Body body = bodies.of(meaning, callee, at);
        bodies.unread.requireOpen(at, body.function());
        return body;
    }

    /** Follows a method that has rules, with their arguments held, to see whether it depends on anything else. */
    private void auditRules(Effects at, Callee callee, @Nullable Place receiver, Class<?> type) {
        if (callee.ruled().isEmpty()) {
            return;
        }
        Bodies.Body body = bodies.behindRules(callee, type);
        Node leftOut = new Node();
        Instance instance = body == null
                ? null
                : at.callbacks.computeIfAbsent(body.function(), unseen -> contexts.of(at, body, receiver));
        for (int i = 0; i < at.op.args().size(); i++) {
            Node param = instance == null
                    ? leftOut
                    : instance.node(instance.function.params().get(i));
            if (!callee.ruled().contains(i)) {
                constraints.copy(at.instance, at.op.arg(i), param);
            } else if (at.op.arg(i).isReference()) {
                graph.add(param, constraints.heap.place(Place.Kind.SITE, double[].class));
            }
        }
        if (instance == null) {
            graph.watch(leftOut, place -> graph.flow(constraints.heap.contents(place).node, leftOut));
        } else {
            instance.callers.add(at);
            graph.flow(instance.node(instance.function.body().yields().get(0)), leftOut);
        }
        if (!at.instance.generated) {
            graph.flow(
                    leftOut,
                    at.instance.node(at.instance.function.body().yields().get(0)));
            at.crossings.add(
                    0,
                    new Effects.Crossing(
                            leftOut,
                            new Refusal(
                                    "the call to " + callee,
                                    "it also depends on the inputs through a field or an argument that its rules do not cover",
                                    "pass that value as an argument and give it a rule, or hold it with Ad.constant(...)")));
        }
    }

    /** Lets code that is not read call the methods by which a user's object implements the JDK's types. */
    void callBack(Effects at, Place object, Node arguments, Node results) {
        callBack(at, object, arguments, results, bodies::callbacksOf);
    }

    /** Lets a collection compare and hash a user's object. */
    void compare(Effects at, Place object, Node others) {
        callBack(at, object, others, new Node(), bodies::comparisonsOf);
    }

    private void callBack(
            Effects at,
            Place object,
            Node arguments,
            Node results,
            java.util.function.Function<Class<?>, List<Bodies.Body>> methods) {
        if (object.kind == Place.Kind.LIBRARY || object.type.isArray() || LibraryCalls.isConsole(object)) {
            return;
        }
        constraints.heap.watchClasses(object, type -> {
            try {
                for (Bodies.Body body : methods.apply(type)) {
                    Instance instance = at.callbacks.get(body.function());
                    List<Value> params = body.function().params();
                    if (instance == null) {
                        // Nearly every call of the JDK's may turn an object into text, and a context for each would be
                        // many.
                        instance = isIncidental(at) ? contexts.shared(at, body) : contexts.of(at, body, object);
                        instance.callers.add(at);
                        at.callbacks.put(body.function(), instance);
                        graph.inform(at.control, instance.control);
                    }
                    if (calledBack.add(List.of(at, instance, arguments, results))) {
                        for (Value param : params.subList(1, params.size())) {
                            graph.copy(arguments, instance.node(param));
                        }
                        for (Value result : body.function().body().yields()) {
                            constraints.copy(instance, result, results);
                        }
                    }
                    graph.add(instance.node(params.get(0)), object);
                }
            } catch (Unsupported e) {
                library.unreadable(at, at.callee(), e);
            }
        });
    }

    private static boolean isIncidental(Effects at) {
        return !at.crossings.isEmpty()
                && !(at.op instanceof Ops.Call call
                        && call.callee().argumentTypes().stream().anyMatch(JdkTypes::isCallback));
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
