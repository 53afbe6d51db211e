package org.adjoint4j.bytecode.internal.pass;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Printer;
import org.adjoint4j.bytecode.internal.ir.Verifier;
import org.adjoint4j.bytecode.internal.ir.Verifier.Stage;
import org.jspecify.annotations.Nullable;

/** Runs the passes of one compilation as the {@link Switches} say, and keeps their remarks on loops. */
public final class PassManager {
    /** What a pass finds out about a loop that it can transform. */
    @FunctionalInterface
    public interface Finding<T> {
        T get() throws Obstacle;
    }

    /** The same, where there is nothing to tell but that it can. */
    @FunctionalInterface
    public interface Condition {
        void check() throws Obstacle;
    }

    private record Remark(Pass pass, Op loop, @Nullable String obstacle) {}

    private final Switches switches;
    private final List<Remark> remarks = new ArrayList<>();
    private Stage stage;

    public PassManager(Switches switches, Stage stage) {
        this.switches = switches;
        this.stage = stage;
    }

    /** A manager for a trial, whose remarks nobody sees. */
    public PassManager silent() {
        return new PassManager(switches, stage);
    }

    public boolean isOn(Pass pass) {
        return !switches.off().contains(pass);
    }

    public Function run(Pass pass, Function program, UnaryOperator<Function> work) {
        int earlier = remarks.size();
        Function result = isOn(pass) ? work.apply(program) : program;
        stage = pass.stage != null ? pass.stage : stage;
        for (Pass shown : switches.shown()) {
            if (shown.shownBy() == pass) {
                String said = describe(remarks.subList(earlier, remarks.size()), Set.of(shown));
                switches.out()
                        .accept("== " + shown + "\n" + (said.isEmpty() ? "" : said + "\n") + Printer.print(result));
            }
        }
        return verified(result, pass);
    }

    /** {@code writer} names what wrote the program, for the message. */
    public Function verified(Function program, Object writer) {
        if (switches.verifies()) {
            Verifier.check(program, stage, writer);
        }
        return program;
    }

    /** Tells a developer who is looking at any pass. */
    public void warn(String message) {
        if (!switches.shown().isEmpty()) {
            switches.out().accept("== " + message);
        }
    }

    /** Returns null if the pass is off or declines the loop. */
    public <T> @Nullable T attempt(Pass pass, Op loop, Finding<T> finding) {
        if (!isOn(pass)) {
            return null;
        }
        try {
            T found = finding.get();
            remarks.add(new Remark(pass, loop, null));
            return found;
        } catch (Obstacle obstacle) {
            remarks.add(new Remark(pass, loop, obstacle.getMessage()));
            return null;
        }
    }

    public boolean admits(Pass pass, Op loop, Condition condition) {
        return attempt(pass, loop, () -> {
                    condition.check();
                    return loop;
                })
                != null;
    }

    /** A line for each loop, which says what some passes did with it or why they declined. */
    public String remarksOf(Set<Pass> passes) {
        return describe(remarks, passes);
    }

    /** A loop that stands twice in the code keeps its first remark from each pass. */
    private static String describe(List<Remark> remarks, Set<Pass> passes) {
        Map<String, Map<Pass, String>> loops = new LinkedHashMap<>();
        for (Remark remark : remarks) {
            if (passes.contains(remark.pass()) && remark.loop().isLoop()) {
                String name = remark.loop().location().inUserCode()
                        + (remark.loop().is(Op.Flag.REVERSE) ? ", in reverse" : "");
                String said = remark.obstacle() == null
                        ? remark.pass().toString()
                        : "no " + remark.pass() + ", since " + remark.obstacle();
                loops.computeIfAbsent(name, none -> new LinkedHashMap<>()).putIfAbsent(remark.pass(), said);
            }
        }
        return loops.entrySet().stream()
                .map(loop ->
                        loop.getKey() + ": " + String.join("; ", loop.getValue().values()))
                .collect(Collectors.joining("\n"));
    }
}
