package org.adjoint4j.bytecode.internal.analyse;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Linear;
import org.adjoint4j.bytecode.internal.ir.Location;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Refusal;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Types;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.bytecode.internal.link.Members;
import org.adjoint4j.bytecode.internal.rules.RuleTable;
import org.adjoint4j.internal.Rules;
import org.jspecify.annotations.Nullable;

/** Turns each operation into constraints on what values point to and depend on. */
final class Constraints {
    /** The most operations that are analysed, counting a method once for each context. It bounds time and memory. */
    private static final int MAX_OPERATIONS = 1_000_000;

    final Graph graph;
    final Heap heap;
    final List<Context> contexts = new ArrayList<>();
    final List<Node> outputs = new ArrayList<>();
    final List<Node> conditions = new ArrayList<>();
    final List<Effects> operations = new ArrayList<>();
    final Node thrown = new Node();

    /** The operations of all contexts, with those that still wait to be constrained. */
    int size;

    private final Dispatch dispatch;
    private final Unread unread;
    private final Map<Class<?>, Place> constants = new HashMap<>();

    Constraints(Graph graph, Heap heap, Bodies bodies) {
        this.graph = graph;
        this.heap = heap;
        this.unread = bodies.unread;
        this.dispatch = new Dispatch(this, bodies);
        graph.add(thrown, heap.place(Place.From.LIBRARY, Throwable.class));
    }

    Context instantiate(Function function, Bodies.Author author, @Nullable Effects caller) {
        Context context = new Context(function, author, caller);
        contexts.add(context);
        size += function.body().size();
        if (size > MAX_OPERATIONS) {
            String why = String.format(Locale.ROOT, "it reaches more than %,d operations of code", MAX_OPERATIONS);
            Location blamed = Blame.onUser(caller == null ? Location.NONE : caller.location());
            throw new Refusal("this function", why, Unread.FIX).exception(blamed);
        }
        graph.later(() -> {
            unread.checkOperations(size);
            constrain(context, function.body(), context.control);
        });
        return context;
    }

    private void constrain(Context in, Region region, Node control) {
        boolean refused = false;
        boolean doomed = !region.ops().isEmpty()
                && region.ops().get(region.ops().size() - 1).code() == Opcode.THROW;
        for (Op op : region.ops()) {
            Effects at = new Effects(in, op, control);
            at.unreachable = refused;
            at.doomed = doomed;
            refused |= op.code() == Opcode.REFUSE;
            in.effects.put(op, at);
            operations.add(at);
            if (op.regions().isEmpty()) {
                op.args().forEach(arg -> op.results().forEach(result -> graph.inform(in.node(arg), in.node(result))));
            }
            ruleFor(at).run();
        }
    }

    private void constrainControl(Effects at) {
        Op op = at.op;
        Context in = at.context;
        Node condition = new Node();
        List<Value> deciding = op instanceof Ops.CountedLoop counted
                ? counted.bounds()
                : op instanceof Ops.Loop loop ? loop.goOn() : op.args().subList(0, 1);
        deciding.forEach(value -> graph.inform(in.node(value), condition));
        graph.inform(at.control, condition);
        conditions.add(condition);
        op.results().forEach(result -> graph.inform(condition, in.node(result)));
        if (op instanceof Ops.CountedLoop loop) {
            graph.flow(in.node(loop.start()), in.node(loop.counter()));
        }
        op.forEachMerge((from, to) -> copy(in, from, in.node(to)));
        if (isSpin(op)) {
            dispatch.library.spin(at);
        }
        op.regions().forEach(region -> constrain(in, region, condition));
    }

    /** Whether this is a loop that changes nothing, so that only another thread can end it. */
    private static boolean isSpin(Op op) {
        Set<Opcode> idle = Set.of(Opcode.GET_FIELD, Opcode.TEST, Opcode.IF);
        return op.code() == Opcode.LOOP
                && op.contains(Constraints::readsVolatile)
                && !op.contains(inner -> inner != op && !readsVolatile(inner) && !idle.contains(inner.code()));
    }

    private static boolean readsVolatile(Op op) {
        return op instanceof Ops.FieldAccess access
                ? access.isRead() && Modifier.isVolatile(access.field().getModifiers())
                : op instanceof Ops.Call call
                        && call.callee().name().equals("get")
                        && call.callee().owner().getPackageName().equals("java.util.concurrent.atomic");
    }

    /** Integers carry dependences too, so that a number's bits are followed to where they are refused. */
    private Runnable ruleFor(Effects at) {
        Op op = at.op;
        Node result = op.results().isEmpty() ? new Node() : at.result();
        return switch (op.code()) {
            case ADD, SUB, MUL, DIV, REM, NEG, TIMES, SHL, SHR, USHR, AND, OR, XOR -> () -> flow(at, op.args(), result);
            case TEST, COMPARE, INSTANCE_OF, HAS_CLASS, LENGTH, NULL_CHECK, HOLD, REFUSE, CHECKPOINT -> () -> {};
            case CONVERT -> () -> flow(at, truncates(op) ? List.of() : op.args(), result);
            case SURROGATE, SELECT -> () -> choose(at, result);
            case MATH -> () -> math(at, ((Ops.MathCall) op).name(), result);
            case CAST -> () -> cast(at, result, ((Ops.Typed) op).type());
            case NEW_ARRAY -> () -> newArray(at, result, ((Ops.Typed) op).type());
            case NEW_LIKE -> () -> graph.add(result, allocate(at, Place.From.LIBRARY, arrayTypeOf(op)));
            case ALLOCATE -> () -> graph.add(result, allocate(at, Place.From.SITE, ((Ops.Typed) op).type()));
            case LOAD, STORE, GET_FIELD, PUT_FIELD, INIT_FIELD -> () -> access(at, (Ops.HeapAccess) op, result);
            case COPY -> () -> arrayCopy(at, (Ops.Copy) op);
            case CALL, INVOKE -> () -> dispatch.call(at);
            case RUNTIME -> () -> probe(op, result);
            case THROW -> () -> copy(at.context, op.arg(0), thrown);
            case OUTPUT -> () -> output(at, result);
            case IF, FOR, LOOP -> () -> constrainControl(at);
            case LINEARIZED, ADJOINT_GET, ADJOINT_SET, ADJOINT_ADD, RESERVE, RELEASE, TAPE_READ, TAPE_WRITE ->
                throw new IllegalStateException(op.code() + " comes after the analysis");
        };
    }

    private void flow(Effects at, List<Value> operands, Node result) {
        operands.forEach(operand -> graph.flow(at.context.node(operand), result));
    }

    private static boolean truncates(Op conversion) {
        return conversion.arg(0).isFloating() && !conversion.result().isFloating();
    }

    private void choose(Effects at, Node result) {
        flow(at, Linear.operandsOf(at.op), result);
        if (at.op.code() == Opcode.SELECT) {
            conditions.add(at.arg(0));
        }
    }

    /** A probe gives the exception that an instruction would throw. */
    private void probe(Op op, Node result) {
        if (op.result().isReference()) {
            graph.add(result, thrown.places.get(0));
        }
    }

    private void output(Effects at, Node result) {
        outputs.add(result);
        elements(at, at.op.arg(0), double.class, cell -> read(at, cell, result));
    }

    private void cast(Effects at, Node result, Class<?> type) {
        graph.copy(argument(at, 0), result, type);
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

    private void math(Effects at, String name, Node result) {
        if (Rules.STEPS.contains(name)) {
            return;
        }
        boolean floating = at.op.result().isFloating();
        boolean known = !floating || RuleTable.hasRules(name);
        for (int i = 0; i < at.op.args().size(); i++) {
            if (!floating || !known || RuleTable.rule(name, i) != null) {
                graph.flow(at.arg(i), result);
            }
        }
        if (!known) {
            Refusal refusal = new Refusal(
                    "the call to Math." + name, "there is no rule for its derivative", LibraryCalls.WAYS_OUT);
            at.crossings.add(new Effects.Crossing(result, refusal));
        }
    }

    private void newArray(Effects at, Node result, Class<?> outermost) {
        Node holder = result;
        Class<?> type = outermost;
        for (int depth = 0; depth < at.op.args().size(); depth++, type = type.componentType()) {
            Place place = allocate(at, Place.From.SITE, type);
            graph.add(holder, place);
            holder = heap.contents(place).node;
        }
    }

    Place allocate(Effects at, Place.From from, Class<?> type) {
        Place place = heap.place(from, type);
        place.allocator = at;
        at.allocated.add(place);
        at.repeatable = false;
        return place;
    }

    private void elements(Effects at, Value array, Class<?> element, Consumer<Cell> access) {
        graph.watch(at.context.node(array), place -> {
            if (place.mayBe(element.arrayType())) {
                Cell cell = heap.contents(place);
                cell.floating |= Types.isFloating(element);
                access.accept(cell);
            }
        });
    }

    private void arrayCopy(Effects at, Ops.Copy copy) {
        Node moved = new Node();
        at.repeatable = false;
        graph.watch(at.context.node(copy.source()), place -> read(at, heap.contents(place), moved));
        graph.watch(at.context.node(copy.target()), place -> {
            heap.contents(place).floating |= place.type == Object.class && place.mayBe(double[].class);
            write(at, moved, heap.contents(place));
        });
    }

    private void access(Effects at, Ops.HeapAccess op, Node result) {
        Consumer<Cell> access =
                op.isRead() ? cell -> read(at, cell, result) : cell -> write(at, nodeOf(at.context, op.stored()), cell);
        if (op instanceof Ops.ElementAccess element) {
            elements(at, op.holder(), element.elementType(), access);
        } else {
            field(at, ((Ops.FieldAccess) op).field(), access);
        }
    }

    private void field(Effects at, Field field, Consumer<Cell> access) {
        at.repeatable = !Modifier.isVolatile(field.getModifiers());
        if (Modifier.isStatic(field.getModifiers())) {
            access.accept(heap.shared(field));
            return;
        }
        graph.watch(at.arg(0), place -> {
            if (place.mayBe(field.getDeclaringClass())) {
                access.accept(heap.cell(place, field));
            }
        });
    }

    void read(Effects at, Cell cell, Node into) {
        at.reads.set(cell.id);
        graph.copy(cell.node, into);
    }

    void write(Effects at, Node value, Cell cell) {
        at.writes.set(cell.id);
        at.repeatable = false;
        graph.copy(value, cell.node);
        graph.inform(at.control, cell.node);
    }

    Node argument(Effects at, int index) {
        return nodeOf(at.context, at.op.arg(index));
    }

    void copy(Context in, Value from, Node to) {
        graph.copy(nodeOf(in, from), to);
    }

    /** A constant object, such as a string, has a place too, so that a call on it has a receiver. */
    private Node nodeOf(Context in, Value value) {
        Node node = in.node(value);
        if (value.isReference() && value.constant() != null) {
            graph.add(node, constantsOf(value.constant().getClass()));
        }
        return node;
    }

    Place constantsOf(Class<?> type) {
        return constants.computeIfAbsent(type, unseen -> heap.place(Place.From.LIBRARY, type));
    }
}
