package org.adjoint4j.bytecode.internal.analyse;

import java.lang.reflect.Modifier;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Refusal;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.link.Callee;
import org.adjoint4j.bytecode.internal.link.Members;
import org.adjoint4j.bytecode.internal.link.Unsupported;
import org.adjoint4j.bytecode.internal.model.Models;
import org.adjoint4j.bytecode.internal.model.stream.Adoption;
import org.adjoint4j.bytecode.internal.rules.JdkTypes;
import org.adjoint4j.bytecode.internal.rules.Meaning;
import org.adjoint4j.bytecode.internal.rules.Meanings;
import org.jspecify.annotations.Nullable;

/** Finds the bodies that a call may run, and connects each to it. */
final class Dispatch {
    private final Constraints constraints;
    private final Graph graph;
    private final Bodies bodies;
    final LibraryCalls library;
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
            Context context = contexts.shared(at, new Bodies.Body(function, Bodies.Author.USER, null));
            context.generated = true;
            at.targets.put(function, new Effects.Choice(context, Set.of(), null));
            connect(at, context, 0, 0);
            return;
        }
        Callee callee = at.callee();
        if (op.is(Op.Flag.ALLOCATES)) {
            graph.add(at.result(), constraints.allocate(at, Place.From.SITE, callee.owner()));
        } else if (at.doomed && !op.is(Op.Flag.CATCHES) && Throwable.class.isAssignableFrom(callee.resultType())) {
            // No derivative will be returned, and a library's way to word an error can lead through all of it.
            at.opaque = true;
            graph.add(at.result(), constraints.allocate(at, Place.From.LIBRARY, Throwable.class));
        } else if (callee.kind() == Callee.Kind.VIRTUAL || Meanings.isClone(callee, callee.owner())) {
            graph.watch(constraints.argument(at, 0), place -> attempt(at, () -> virtual(at, callee, place)));
        } else {
            attempt(at, () -> bound(at, callee));
        }
    }

    private void bound(Effects at, Callee callee) {
        Bodies.Body body = bodyOf(at, callee, bodies.meanings.ofBound(callee), null, callee.owner());
        if (body == null) {
            return;
        }
        Context context = contexts.of(at, body, null);
        at.targets.put(body.function(), new Effects.Choice(context, Set.of(), body.initializes()));
        context.inlinable = !callee.name().equals("<init>") || Bodies.canConstruct(callee.owner());
        boolean makes = callee.kind() == Callee.Kind.NEW;
        if (makes) {
            Place object = constraints.allocate(at, Place.From.SITE, callee.owner());
            graph.add(at.result(), object);
            graph.add(context.param(0), object);
        }
        connect(at, context, 0, makes ? 1 : 0);
    }

    private void virtual(Effects at, Callee callee, Place receiver) {
        Class<?> owner = callee.owner();
        if (!receiver.mayBe(owner)) {
            return;
        }
        if (LibraryCalls.isConsole(receiver)) {
            // Test runners and IDEs put classes of their own there, which queue and wait.
            library.call(at, Meanings.opaque(callee, owner), receiver);
        } else if (Members.isStaticallyBound(callee) && !owner.isArray() && !Meanings.isClone(callee, owner)) {
            receive(at, callee, receiver, owner, true);
        } else if (receiver.from == Place.From.PLANTED) {
            if (owner == Number.class || (JdkTypes.isContainer(owner) && Members.isJdk(owner))) {
                library.call(at, Meanings.opaque(callee, owner), receiver);
            }
        } else if (receiver.from != Place.From.UNKNOWN && !constraints.heap.isHidden(receiver)) {
            constraints.heap.watchClasses(
                    receiver, type -> attempt(at, () -> receive(at, callee, receiver, type, false)));
        } else if (Members.isJdk(owner) && !JdkTypes.isCallback(owner)) {
            library.call(at, Meanings.opaque(callee, owner), receiver);
        } else {
            library.unreadable(at, LibraryCalls.unknownReceiver());
        }
    }

    /** A call whose code turns out to be unreadable counts as unknown code. */
    private void attempt(Effects at, Runnable reading) {
        try {
            reading.run();
        } catch (Unsupported e) {
            library.unreadable(at, e);
        }
    }

    private void receive(Effects at, Callee callee, Place receiver, Class<?> type, boolean bound) {
        boolean inexact = receiver.from == Place.From.LIBRARY && !Modifier.isFinal(type.getModifiers()) && !bound;
        boolean view = receiver.from != Place.From.SITE
                && JdkTypes.isContainer(type)
                && JdkTypes.isContainer(callee.owner())
                && Members.isJdk(type);
        if (callee.excluded().contains(type)
                || (Models.isOfStreams(type) && Adoption.skipsModels(callee))
                || !(inexact || view || callee.owner().isAssignableFrom(type))) {
            return;
        }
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

        Effects.Choice target = at.targets.get(body.function());
        if (target == null) {
            target = new Effects.Choice(contexts.of(at, body, receiver), new LinkedHashSet<>(), null);
            at.targets.put(body.function(), target);
            connect(at, target.context(), 1, 0);
        }
        if (!bound && !inexact && !view) {
            target.classes().add(type);
        }
        graph.add(target.context().param(0), receiver);
    }

    /** Returns the body to connect the call to. If there is none, it constrains the call as one that is not read. */
    private Bodies.@Nullable Body bodyOf(
            Effects at, Callee callee, Meaning meaning, @Nullable Place receiver, Class<?> type) {
        if (meaning instanceof Meaning.Opaque opaque) {
            library.call(at, opaque, receiver);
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
        Context context = body == null
                ? null
                : at.callbacks.computeIfAbsent(body.function(), unseen -> contexts.of(at, body, receiver));
        for (int i = 0; i < at.op.args().size(); i++) {
            Node param = context == null ? leftOut : context.param(i);
            if (!callee.ruled().contains(i)) {
                graph.copy(constraints.argument(at, i), param);
            } else if (at.op.arg(i).isReference()) {
                graph.add(param, constraints.heap.place(Place.From.SITE, double[].class));
            }
        }
        if (context == null) {
            graph.watch(leftOut, place -> graph.flow(constraints.heap.contents(place).node, leftOut));
        } else {
            context.callers.add(at);
            graph.flow(context.node(context.yields().get(0)), leftOut);
        }
        if (!at.context.generated) {
            graph.flow(leftOut, at.context.node(at.context.yields().get(0)));
            Refusal refusal = new Refusal(
                    "the call to " + callee,
                    "it also depends on the inputs through a field or an argument that its rules do not cover",
                    "pass that value as an argument and give it a rule, or hold it with Ad.constant(...)");
            at.crossings.add(0, new Effects.Crossing(leftOut, refusal));
        }
    }

    /** Lets code that is not read call the methods by which a user's object implements the JDK's types. */
    void callBack(Effects at, Place object, Node arguments, Node results) {
        watchUsersClasses(at, object, type -> callBack(at, object, arguments, results, bodies.callbacksOf(type)));
    }

    /** Lets a collection compare and hash a user's object. */
    void compare(Effects at, Place object, Node others) {
        Node ignored = new Node();
        watchUsersClasses(at, object, type -> callBack(at, object, others, ignored, bodies.comparisonsOf(type)));
    }

    private void watchUsersClasses(Effects at, Place object, Consumer<Class<?>> watcher) {
        if (object.from != Place.From.LIBRARY && !object.type.isArray() && !LibraryCalls.isConsole(object)) {
            constraints.heap.watchClasses(object, type -> attempt(at, () -> watcher.accept(type)));
        }
    }

    private void callBack(Effects at, Place object, Node arguments, Node results, List<Bodies.Body> methods) {
        for (Bodies.Body body : methods) {
            Context context = at.callbacks.get(body.function());
            if (context == null) {
                // Nearly every call of the JDK's may turn an object into text, and a context for each would be many.
                context = isIncidental(at) ? contexts.shared(at, body) : contexts.of(at, body, object);
                context.callers.add(at);
                at.callbacks.put(body.function(), context);
                graph.inform(at.control, context.control);
            }
            if (calledBack.add(List.of(at, context, arguments, results))) {
                for (int i = 1; i < body.function().params().size(); i++) {
                    graph.copy(arguments, context.param(i));
                }
                for (Value result : context.yields()) {
                    constraints.copy(context, result, results);
                }
            }
            graph.add(context.param(0), object);
        }
    }

    private static boolean isIncidental(Effects at) {
        return !at.crossings.isEmpty()
                && !(at.op instanceof Ops.Call call
                        && call.callee().argumentTypes().stream().anyMatch(JdkTypes::isCallback));
    }

    /** Passes arguments from {@code first} on, and results back. A constructor's are {@code shift} places off. */
    private void connect(Effects at, Context callee, int first, int shift) {
        callee.callers.add(at);
        graph.inform(at.control, callee.control);
        if (first > 0) {
            graph.flow(at.arg(0), callee.param(0));
        }
        for (int i = first; i < at.op.args().size(); i++) {
            graph.copy(constraints.argument(at, i), callee.param(i + shift));
        }
        List<Value> yields = callee.yields();
        for (int i = 0; i < yields.size(); i++) {
            constraints.copy(callee, yields.get(i), at.context.node(at.op.result(i + shift)));
        }
    }
}
