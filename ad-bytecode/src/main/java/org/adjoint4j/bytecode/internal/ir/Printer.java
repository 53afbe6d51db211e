package org.adjoint4j.bytecode.internal.ir;

import java.lang.reflect.Member;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.adjoint4j.bytecode.internal.link.Callee;
import org.jspecify.annotations.Nullable;

/** The IR as text, for tests and for debugging. A value has the user's name where there is one, and else a number. */
public final class Printer {
    private final StringBuilder text = new StringBuilder();
    private final Map<Value, String> names = new HashMap<>();
    private final Map<String, Integer> uses = new HashMap<>();
    private int line = -1;

    private Printer() {}

    public static String print(Function entry) {
        return entry.program().stream().map(Printer::printOne).collect(Collectors.joining("\n"));
    }

    private static String printOne(Function function) {
        Printer printer = new Printer();
        printer.text.append(function.name() + "(" + printer.list(function.params()) + ")\n");
        printer.region(function.body(), "  ");
        return printer.text.toString();
    }

    private void region(Region region, String indent) {
        for (Op op : region.ops()) {
            text.append(indent).append(op.results().isEmpty() ? "" : list(op.results()) + " = ");
            text.append(op.code().name().toLowerCase(Locale.ROOT));
            Arrays.stream(Op.Flag.values())
                    .filter(op::is)
                    .forEach(flag -> text.append('.').append(flag.name().toLowerCase(Locale.ROOT)));
            Object detail = op instanceof Ops.ElementAccess ? null : op.spec().detail();
            text.append(detail == null ? "" : "[" + show(detail) + "]");
            text.append(op.args().isEmpty() ? "" : " " + list(op.plainArgs()));
            List<Value> shadows = op.args().subList(op.plainCount(), op.args().size());
            text.append(shadows.isEmpty() ? "" : " shadow " + list(shadows));
            int here = op.location().inUserCode().line();
            text.append(here < 0 || here == line ? "" : "  ; line " + here).append('\n');
            line = here < 0 ? line : here;
            for (Region inner : op.regions()) {
                String label = op instanceof Ops.Branch branch
                        ? (inner == branch.then() ? "then" : "else")
                        : "do " + list(inner.params());
                text.append(indent).append(label.strip()).append('\n');
                region(inner, indent + "  ");
            }
        }
        if (!region.yields().isEmpty()) {
            text.append(indent).append("yield ").append(list(region.yields())).append('\n');
        }
    }

    /** Leaves out what differs from run to run, such as the name of a lambda's class and an object's hash. */
    private static String show(@Nullable Object detail) {
        if (detail instanceof Member member) {
            return member.getName();
        } else if (detail instanceof Class<?> type) {
            return type.isHidden() ? "lambda" : type.getSimpleName();
        } else if (detail instanceof Callee callee) {
            return show(callee.owner()) + "." + callee.name();
        }
        return String.valueOf(detail).lines().findFirst().orElse("");
    }

    private String list(List<Value> values) {
        return values.stream().map(this::name).collect(Collectors.joining(", "));
    }

    private String name(Value value) {
        Object constant = value.constant();
        if (value.isConstant()) {
            return value.isUndefined()
                    ? "_"
                    : constant == null || !value.isReference() ? show(constant) : "@" + show(constant.getClass());
        }
        return names.computeIfAbsent(value, unnamed -> {
            String stem = Objects.requireNonNullElse(value.name(), "");
            int count = uses.merge(stem, 1, Integer::sum);
            return stem.isEmpty() ? "%" + count : count == 1 ? stem : stem + "%" + count;
        });
    }
}
