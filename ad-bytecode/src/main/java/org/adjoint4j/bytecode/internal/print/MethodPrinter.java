package org.adjoint4j.bytecode.internal.print;

import static org.adjoint4j.bytecode.internal.print.Syntax.array;
import static org.adjoint4j.bytecode.internal.print.Syntax.assign;
import static org.adjoint4j.bytecode.internal.print.Syntax.binary;
import static org.adjoint4j.bytecode.internal.print.Syntax.call;
import static org.adjoint4j.bytecode.internal.print.Syntax.cast;
import static org.adjoint4j.bytecode.internal.print.Syntax.declare;
import static org.adjoint4j.bytecode.internal.print.Syntax.element;
import static org.adjoint4j.bytecode.internal.print.Syntax.name;
import static org.adjoint4j.bytecode.internal.print.Syntax.newObject;
import static org.adjoint4j.bytecode.internal.print.Syntax.not;
import static org.adjoint4j.bytecode.internal.print.Syntax.number;
import static org.adjoint4j.bytecode.internal.print.Syntax.string;

import com.github.javaparser.ast.NodeList;
import com.github.javaparser.ast.body.Parameter;
import com.github.javaparser.ast.expr.AssignExpr;
import com.github.javaparser.ast.expr.BinaryExpr.Operator;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.NameExpr;
import com.github.javaparser.ast.expr.NullLiteralExpr;
import com.github.javaparser.ast.expr.UnaryExpr;
import com.github.javaparser.ast.stmt.BlockStmt;
import com.github.javaparser.ast.stmt.CatchClause;
import com.github.javaparser.ast.stmt.DoStmt;
import com.github.javaparser.ast.stmt.ExpressionStmt;
import com.github.javaparser.ast.stmt.ForStmt;
import com.github.javaparser.ast.stmt.IfStmt;
import com.github.javaparser.ast.stmt.ReturnStmt;
import com.github.javaparser.ast.stmt.Statement;
import com.github.javaparser.ast.stmt.SynchronizedStmt;
import com.github.javaparser.ast.stmt.ThrowStmt;
import com.github.javaparser.ast.stmt.TryStmt;
import com.github.javaparser.ast.stmt.WhileStmt;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.adjoint4j.NotDifferentiableException;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Opcode;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Region;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.jspecify.annotations.Nullable;

/** Writes one function of the IR as a method: its statements, its control flow, and the moves between variables. */
final class MethodPrinter {
    /** One of several assignments that happen at once. */
    private record Move(String target, Expression value, Set<String> reads, Class<?> type) {}

    final LocalNames variables;

    private final Function function;
    private final JavaTypes types;
    private final LineComments comments;
    private final Statements statements;
    private final Expressions expressions;
    private final Map<String, Boolean> initialised = new HashMap<>();
    private BlockStmt block = new BlockStmt();
    private String lastComment = "";
    private String lastArray = "shadow";

    /** Whether the statements so far can complete. Java rejects code after those that cannot. */
    private boolean reachable = true;

    MethodPrinter(Function function, Statements statements, Listing listing, LineComments comments) {
        this.function = function;
        this.types = listing.types;
        this.comments = comments;
        this.statements = statements;
        types.infer(function.body());
        this.variables = new LocalNames(new Sharing(function, statements, types), listing::isReserved);
        this.expressions = new Expressions(listing, statements, variables);
    }

    /** Returns the body, once the parameters are declared. Several results are returned in an array. */
    BlockStmt body() {
        region(function.body());
        List<Expression> results = reachable ? expressions.all(function.yields(), function.resultTypes()) : List.of();
        if (!results.isEmpty()) {
            block.addStatement(
                    new ReturnStmt(results.size() == 1 ? results.get(0) : array(types.node(Object.class), results)));
        }
        return block;
    }

    private void region(Region region) {
        List<Op> ops = statements.of(region);
        for (int i = 0; i < ops.size() && reachable; i++) {
            Op op = ops.get(i);
            int first = block.getStatements().size();
            Optional<String> comment = comments.on(op).filter(text -> !text.equals(lastComment));
            comment.ifPresent(text -> lastComment = text);
            int pushed = pushAtOnce(ops.subList(i, ops.size()));
            if (pushed == 0) {
                statement(op);
            }
            i += pushed;
            comment.ifPresent(text -> block.getStatement(first).setLineComment(" " + text));
        }
    }

    /** Writes a block of the tape that is filled as soon as it is made as one push. Returns the number of its entries. */
    private int pushAtOnce(List<Op> ops) {
        Op room = ops.get(0);
        boolean once = room.code() == Opcode.RESERVE && room.arg(0).is(1);
        int count = once ? ((Ops.Room) room).block().entries().size() : 0;
        List<Value> entries = new ArrayList<>();
        for (Op write : ops.subList(1, Math.min(ops.size(), 1 + count))) {
            boolean fills = write.code() == Opcode.TAPE_WRITE && write.arg(0).equals(room.result());
            if (fills && write.arg(2).is(entries.size())) {
                entries.add(write.arg(3));
            }
        }
        if (count == 0 || entries.size() < count) {
            return 0;
        }
        Expression values = array(types.node(((Ops.Room) room).block().type()), expressions.all(entries));
        block.addStatement(call(Expressions.stackOf(room), "push", values));
        return count;
    }

    private void statement(Op op) {
        switch (op.code()) {
            case IF -> branch((Ops.Branch) op);
            case FOR -> count((Ops.CountedLoop) op);
            case LOOP -> loop((Ops.Loop) op);
            case THROW -> {
                Expression thrown = expressions.of(op.arg(0));
                raise(JavaTypes.isUnchecked(types.of(op.arg(0))) ? thrown : call("rethrow", thrown));
            }
            case REFUSE ->
                raise(newObject(
                        types.node(NotDifferentiableException.class), List.of(string(((Ops.Refuse) op).message()))));
            case RESERVE, RELEASE -> {
                define(op.result(), "tape", expressions.of(op));
                if (op.code() == Opcode.RESERVE) {
                    block.addStatement(call(Expressions.stackOf(op), "push", expressions.of(op.result())));
                }
            }
            default -> simple(op);
        }
    }

    private void raise(Expression exception) {
        block.addStatement(new ThrowStmt(exception));
        reachable = false;
    }

    private void simple(Op op) {
        Expression expression = expressions.of(op);
        if (op.is(Op.Flag.CATCHES)) {
            catching(op, expression);
        } else if (op.results().size() > 1) {
            String results = variables.fresh("results");
            block.addStatement(declare(types.node(Object[].class), results, expression));
            for (int i = 0; i < op.results().size(); i++) {
                Value result = op.result(i);
                if (statements.isUsed(result)) {
                    define(result, "t", cast(types.node(types.of(result)), element(name(results), number(i))));
                }
            }
        } else if (op.results().isEmpty() || (!statements.isUsed(op.result()) && expression.isMethodCallExpr())) {
            Expression guard = expressions.guardOf(op);
            Statement effect = new ExpressionStmt(expression);
            block.addStatement(guard == null ? effect : new IfStmt(guard, new BlockStmt().addStatement(effect), null));
        } else {
            Field read = op instanceof Ops.FieldAccess access ? access.field() : null;
            String stem = read != null && !read.isSynthetic() ? read.getName() : "t";
            define(op.result(), op.is(Op.Flag.SHADOW) ? lastArray + "Bar" : stem, expression);
            if (op.allocatedClass() != null && !op.is(Op.Flag.SHADOW)) {
                lastArray = variables.nameOf(op.result());
            }
        }
    }

    private void define(Value value, String stem, @Nullable Expression expression) {
        if (!variables.isDeclared(value)) {
            String name = variables.declare(value, function.yields().equals(List.of(value)) ? "result" : stem);
            block.addStatement(declare(types.node(types.of(value)), name, expression));
            initialised.put(name, expression != null);
        } else if (expression != null) {
            block.addStatement(assign(name(variables.nameOf(value)), expression));
        }
    }

    private void catching(Op call, Expression expression) {
        Value thrown = call.results().get(call.results().size() - 1);
        call.results().forEach(result -> define(result, result.equals(thrown) ? "thrown" : "t", null));
        BlockStmt attempt = nested(() -> {
            if (call.results().size() > 1) {
                define(call.result(), "t", expression);
            } else {
                block.addStatement(expression);
            }
            define(thrown, "thrown", new NullLiteralExpr());
        });
        String caught = variables.inScope(() -> variables.fresh("e"));
        BlockStmt handler = nested(() -> {
            for (Value result : call.results()) {
                define(result, "t", result.equals(thrown) ? name(caught) : expressions.zeroFor(result));
            }
        });
        CatchClause clause = new CatchClause(new Parameter(types.node(Throwable.class), caught), handler);
        block.addStatement(new TryStmt(attempt, new NodeList<>(clause), null));
    }

    private BlockStmt nested(Runnable work) {
        BlockStmt outer = block;
        block = new BlockStmt();
        BlockStmt inner = variables.inScope(() -> {
            work.run();
            return block;
        });
        block = outer;
        return inner;
    }

    private void branch(Ops.Branch op) {
        boolean locked = op.is(Op.Flag.LOCKED);
        Expression condition = locked
                ? expressions.exactly(op.monitor(), Object.class)
                : expressions.as(op.condition(), boolean.class);
        op.results().forEach(result -> define(result, "t", null));
        List<BlockStmt> arms = new ArrayList<>();
        boolean completes = false;
        for (Region arm : op.regions().subList(0, locked ? 1 : 2)) {
            reachable = true;
            arms.add(nested(() -> {
                region(arm);
                move(moves(op.results(), arm.yields()));
            }));
            completes |= reachable;
        }
        reachable = completes;
        if (locked) {
            block.addStatement(new SynchronizedStmt(condition, arms.get(0)));
        } else if (arms.get(0).isEmpty()) {
            block.addStatement(new IfStmt(not(condition), arms.get(1), null));
        } else {
            block.addStatement(new IfStmt(condition, arms.get(0), arms.get(1).isEmpty() ? null : arms.get(1)));
        }
    }

    /** Gives a loop's variables their first values. */
    private void enter(Ops.Loop loop) {
        List<Value> targets = new ArrayList<>();
        List<Value> sources = new ArrayList<>();
        for (int i = 0; i < loop.results().size(); i++) {
            Value carried = loop.carried().get(i);
            if (variables.isDeclared(carried)) {
                targets.add(carried);
                sources.add(loop.initial().get(i));
            } else {
                define(carried, "t", expressions.as(loop.initial().get(i), types.of(carried)));
            }
        }
        move(moves(targets, sources));
    }

    private void count(Ops.CountedLoop op) {
        enter(op);
        int step = op.step();
        block.addStatement(variables.inScope(() -> {
            String counter = variables.declare(op.counter(), "i");
            Expression start = declare(types.node(int.class), counter, expressions.as(op.start(), int.class));
            Operator towards = step > 0 ? Operator.LESS : Operator.GREATER;
            Expression goesOn = step < 0 && op.end().constant() instanceof Integer end && end < Integer.MAX_VALUE
                    ? binary(name(counter), Operator.GREATER_EQUALS, number(end + 1))
                    : binary(name(counter), towards, expressions.as(op.end(), int.class));
            UnaryExpr.Operator byOne =
                    step > 0 ? UnaryExpr.Operator.POSTFIX_INCREMENT : UnaryExpr.Operator.POSTFIX_DECREMENT;
            Expression update = op.countsInOnes()
                    ? new UnaryExpr(name(counter), byOne)
                    : assign(name(counter), binary(name(counter), Operator.PLUS, number(step)));
            BlockStmt body = nested(() -> {
                region(op.body());
                move(moves(op.carried(), op.body().yields()));
            });
            return new ForStmt(new NodeList<>(start), goesOn, new NodeList<>(update), body);
        }));
        reachable = true;
    }

    private void loop(Ops.Loop op) {
        enter(op);
        Value flag = op.goOn().get(0);
        // A flag that is a variable of the body is declared before the loop, where the condition can see it.
        boolean own = flag.owner() == op.body()
                && flag.definer() != null
                && statements.expressionOf(flag) == null
                && types.of(flag) == boolean.class
                && !variables.isDeclared(flag);
        String again = own ? variables.declare(flag, "again") : variables.fresh("again");
        initialised.put(again, false);
        BlockStmt body = nested(() -> {
            region(op.body());
            List<Move> moves = moves(op.carried(), op.body().yields());
            if (reachable && !own) {
                moves.add(moveOf(again, flag, boolean.class));
            }
            move(moves);
        });
        Optional<Statement> plain = asWhile(body, name(again));
        if (plain.isEmpty()) {
            block.addStatement(declare(types.node(boolean.class), again, null));
        }
        block.addStatement(plain.orElseGet(() -> new DoStmt(body, name(again))));
    }

    /** Recognises a body that sets the flag, and does everything else if it is set. */
    private static Optional<Statement> asWhile(BlockStmt body, Expression again) {
        boolean fits = body.getStatements().size() == 2
                && body.findAll(NameExpr.class, again::equals).size() == 2;
        if (fits
                && body.getStatement(0) instanceof ExpressionStmt first
                && first.getExpression() instanceof AssignExpr test
                && test.getTarget().equals(again)
                && !test.getValue().isBooleanLiteralExpr()
                && body.getStatement(1) instanceof IfStmt rest
                && rest.getCondition().equals(again)
                && !rest.hasElseBranch()) {
            return Optional.of(new WhileStmt(test.getValue(), rest.getThenStmt()));
        }
        return Optional.empty();
    }

    private List<Move> moves(List<Value> targets, List<Value> sources) {
        List<Move> moves = new ArrayList<>();
        for (int i = 0; i < targets.size() && reachable; i++) {
            Move move = moveOf(variables.nameOf(targets.get(i)), sources.get(i), types.of(targets.get(i)));
            boolean needless = sources.get(i).isUndefined() && initialised.getOrDefault(move.target(), true);
            if (!needless && !move.value().equals(name(move.target()))) {
                moves.add(move);
            }
        }
        return moves;
    }

    private Move moveOf(String target, Value source, Class<?> type) {
        Set<String> reads = new HashSet<>();
        statements.variablesIn(List.of(source)).forEach(value -> reads.add(variables.nameOf(value)));
        return new Move(target, expressions.as(source, type), reads, type);
    }

    /** Makes each assignment once no other reads its target, and breaks a cycle with a temporary. */
    private void move(List<Move> moves) {
        while (!moves.isEmpty()) {
            Optional<Move> free = moves.stream()
                    .filter(move -> moves.stream()
                            .noneMatch(other -> !other.target().equals(move.target())
                                    && other.reads().contains(move.target())))
                    .findFirst();
            if (free.isPresent()) {
                moves.remove(free.get());
                block.addStatement(assign(name(free.get().target()), free.get().value()));
            } else {
                Move held = moves.remove(0);
                String temporary = variables.fresh("t");
                block.addStatement(declare(types.node(held.type()), temporary, held.value()));
                moves.add(new Move(held.target(), name(temporary), Set.of(), held.type()));
            }
        }
    }
}
