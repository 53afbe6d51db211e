package org.adjoint4j.bytecode.internal.analyse;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Location;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Op.Flag;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Refusal;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Types;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.link.Callee;
import org.adjoint4j.bytecode.internal.link.Members;
import org.adjoint4j.bytecode.internal.rules.RuleTable;
import org.adjoint4j.internal.Rules;
import org.jspecify.annotations.Nullable;

/** Turns each operation into constraints on what values point to and depend on. */
final class Constraints {
    /** The most operations that are analysed, counting a method once for each context. */
    static final int MAX_OPERATIONS = 1_000_000;

    final Graph graph;
    final Heap heap;
    final List<Instance> instances = new ArrayList<>();
    final List<Node> outputs = new ArrayList<>();
    final List<Node> conditions = new ArrayList<>();
    final List<Effects> locks = new ArrayList<>();
    final Node thrown = new Node();
    int operations;

    private final Dispatch dispatch;
    private final Unread unread;
    private final Map<Class<?>, Place> constants = new HashMap<>();

    Constraints(Graph graph, Heap heap, Bodies bodies) {
        this.graph = graph;
        this.heap = heap;
        this.unread = bodies.unread;
        this.dispatch = new Dispatch(this, bodies);
        graph.add(thrown, heap.place(Place.Kind.LIBRARY, Throwable.class));
    }

    Instance instantiate(Function function, @Nullable Effects caller) {
        Instance instance = new Instance(function, caller);
        instances.add(instance);
        operations += function.body().size();
        if (operations > MAX_OPERATIONS) {
            throw new Refusal(
                            "this function",
                            String.format(Locale.ROOT, "it reaches more than %,d operations of code", MAX_OPERATIONS),
                            "compute what does not depend on the inputs before the call")
                    .exception(Caller.orElse(caller == null ? Location.NONE : caller.location()));
        }
        graph.later(() -> {
            unread.checkOperations(operations);
            constrain(instance, function.body(), instance.control);
        });
        return instance;
    }

    private void constrain(Instance in, Region region, Node control) {
        boolean refused = false;
        boolean doomed = !region.ops().isEmpty()
                && region.ops().get(region.ops().size() - 1).code() == Opcode.THROW;
        for (Op op : region.ops()) {
            Effects at = new Effects(in, op, control);
            at.unreachable = refused;
            at.doomed = doomed;
            refused |= op.code() == Opcode.REFUSE;
            in.effects.put(op, at);
            if (op.regions().isEmpty()) {
                op.args().forEach(arg -> op.results().forEach(result -> graph.inform(in.node(arg), in.node(result))));
                constrain(at);
            } else {
                constrainControl(at);
            }
        }
    }

    private void constrainControl(Effects at) {
        Op op = at.op;
        Instance in = at.instance;
        Node condition = new Node();
        List<Value> deciding = op.code() == Opcode.LOOP
                ? List.of(op.body().yields().get(op.results().size()))
                : op.args().subList(0, op.code() == Opcode.FOR ? 2 : 1);
        deciding.forEach(value -> graph.inform(in.node(value), condition));
        graph.inform(at.control, condition);
        conditions.add(condition);
        op.results().forEach(result -> graph.inform(condition, in.node(result)));
        if (op.code() == Opcode.FOR) {
            graph.flow(in.node(op.arg(0)), in.node(op.body().params().get(0)));
        }
        op.forEachMerge((from, to) -> copy(in, from, in.node(to)));
        if (op.is(Flag.LOCKED)) {
            locks.add(at);
        }
        if (isSpin(op)) {
            dispatch.waitIn(at);
        }
        op.regions().forEach(region -> constrain(in, region, condition));
    }

    /** Whether this is a loop that changes nothing, so that only another thread can end it. */
    private static boolean isSpin(Op op) {
        if (op.code() != Opcode.LOOP) {
            return false;
        }
        List<Op> inner = new ArrayList<>();
        op.body().walk(inner::add);
        return inner.stream().anyMatch(Constraints::readsVolatile)
                && inner.stream()
                        .allMatch(other -> readsVolatile(other)
                                || other.code() == Opcode.GET_FIELD
                                || other.code() == Opcode.TEST
                                || other.code() == Opcode.IF);
    }

    private static boolean readsVolatile(Op op) {
        return op.code() == Opcode.GET_FIELD
                ? Modifier.isVolatile(op.attribute(Field.class).getModifiers())
                : op.spec().attribute() instanceof Callee callee
                        && callee.name().equals("get")
                        && callee.owner().getPackageName().equals("java.util.concurrent.atomic");
    }

    private void constrain(Effects at) {
        Op op = at.op;
        Instance in = at.instance;
        Node result = op.results().isEmpty() ? new Node() : in.node(op.result());
        switch (op.code()) {
            case TEST, COMPARE, INSTANCE_OF, HAS_CLASS, LENGTH, NULL_CHECK, HOLD, REFUSE, CHECKPOINT -> {}
            case CONVERT -> {
                if (!op.arg(0).isFloating() || op.result().isFloating()) {
                    graph.flow(in.node(op.arg(0)), result);
                }
            }
            case SELECT, SURROGATE -> {
                op.args().subList(1, op.args().size()).forEach(arg -> graph.flow(in.node(arg), result));
                if (op.code() == Opcode.SELECT) {
                    conditions.add(in.node(op.arg(0)));
                }
            }
            case MATH -> math(at, result);
            case CAST -> cast(at, result, op.attribute(Class.class));
            case NEW_ARRAY -> newArray(at, result);
            case NEW_LIKE -> graph.add(result, allocate(at, Place.Kind.LIBRARY, arrayTypeOf(op)));
            case ALLOCATE -> graph.add(result, allocate(at, Place.Kind.SITE, op.attribute(Class.class)));
            case LOAD -> elements(at, op.arg(0), op.attribute(Class.class), cell -> read(at, cell, result));
            case STORE -> elements(at, op.arg(0), op.attribute(Class.class), cell -> write(at, op.arg(2), cell));
            case COPY -> arrayCopy(at);
            case GET_FIELD -> field(at, cell -> read(at, cell, result));
            case PUT_FIELD, INIT_FIELD -> field(at, cell -> write(at, op.arg(1), cell));
            case CALL, INVOKE -> dispatch.call(at);
            case RUNTIME -> {
                if (op.result().isReference()) {
                    graph.add(result, thrown.places.get(0)); // a probe's exception
                }
            }
            case THROW -> copy(in, op.arg(0), thrown);
            case OUTPUT -> {
                outputs.add(result);
                elements(at, op.arg(0), double.class, cell -> read(at, cell, result));
            }
            default -> op.args().forEach(arg -> graph.flow(in.node(arg), result));
        }
    }

    private void cast(Effects at, Node result, Class<?> type) {
        graph.copy(nodeOf(at.instance, at.op.arg(0)), result, type);
        if (type.isEnum() && !Members.isJdk(type)) {
            // The JDK finds constants by name, or lists them, with no reference to go by.
            for (Field constant : type.getDeclaredFields()) {
                if (constant.isEnumConstant()) {
                    graph.copy(heap.shared(constant).node, result);
                }
            }
        }
    }

    private static Class<?> arrayTypeOf(Op op) {
        return op.result().type().isArray() ? op.result().type() : Object.class;
    }

    private void math(Effects at, Node result) {
        String name = at.op.attribute(Method.class).getName();
        if (Rules.STEPS.contains(name)) {
            return;
        }
        boolean floating = at.op.result().isFloating();
        boolean known = !floating || RuleTable.hasRules(name);
        for (int i = 0; i < at.op.args().size(); i++) {
            if (!floating || !known || RuleTable.rule(name, i) != null) {
                graph.flow(at.instance.node(at.op.arg(i)), result);
            }
        }
        if (!known) {
            at.crossings.add(new Effects.Crossing(
                    result,
                    new Refusal(
                            "the call to Math." + name, "there is no rule for its derivative", LibraryCalls.WAYS_OUT)));
        }
    }

    private void newArray(Effects at, Node result) {
        Node holder = result;
        Class<?> type = at.op.attribute(Class.class);
        for (int depth = 0; depth < at.op.args().size(); depth++, type = type.componentType()) {
            Place place = allocate(at, Place.Kind.SITE, type);
            graph.add(holder, place);
            holder = heap.contents(place).node;
        }
    }

    Place allocate(Effects at, Place.Kind kind, Class<?> type) {
        Place place = heap.place(kind, type);
        place.allocator = at;
        at.allocated.add(place);
        at.repeatable = false;
        return place;
    }

    private void elements(Effects at, Value array, Class<?> element, Consumer<Cell> access) {
        graph.watch(at.instance.node(array), place -> {
            if (place.mayBe(element.arrayType())) {
                Cell cell = heap.contents(place);
                cell.floating |= Types.isFloating(element);
                access.accept(cell);
            }
        });
    }

    private void arrayCopy(Effects at) {
        Node moved = new Node();
        at.repeatable = false;
        graph.watch(at.instance.node(at.op.arg(0)), place -> read(at, heap.contents(place), moved));
        graph.watch(at.instance.node(at.op.arg(2)), place -> {
            heap.contents(place).floating |= place.type == Object.class && place.mayBe(double[].class);
            write(at, moved, heap.contents(place));
        });
    }

    private void field(Effects at, Consumer<Cell> access) {
        Field field = at.op.attribute(Field.class);
        at.repeatable = !Modifier.isVolatile(field.getModifiers());
        if (Modifier.isStatic(field.getModifiers())) {
            access.accept(heap.shared(field));
            return;
        }
        graph.watch(at.instance.node(at.op.arg(0)), place -> {
            if (place.mayBe(field.getDeclaringClass())) {
                access.accept(heap.cell(place, field));
            }
        });
    }

    void read(Effects at, Cell cell, Node into) {
        at.reads.set(cell.id);
        graph.copy(cell.node, into);
    }

    private void write(Effects at, Value value, Cell cell) {
        write(at, nodeOf(at.instance, value), cell);
    }

    void write(Effects at, Node value, Cell cell) {
        at.writes.set(cell.id);
        at.repeatable = false;
        graph.copy(value, cell.node);
        graph.inform(at.control, cell.node);
    }

    void copy(Instance in, Value from, Node to) {
        graph.copy(nodeOf(in, from), to);
    }

    /** A constant object, such as a string, has a place too, so that a call on it has a receiver. */
    Node nodeOf(Instance in, Value value) {
        Node node = in.node(value);
        if (value.isReference() && value.constant() != null) {
            graph.add(node, constantsOf(value.constant().getClass()));
        }
        return node;
    }

    Place constantsOf(Class<?> type) {
        return constants.computeIfAbsent(type, unseen -> heap.place(Place.Kind.LIBRARY, type));
    }
}
