package org.adjoint4j.bytecode.internal.ir;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.adjoint4j.bytecode.internal.ir.Op.Flag;

/** The IR as text, for tests and for debugging. Values are numbered afresh in each function. */
public final class Printer {
    private final StringBuilder text = new StringBuilder();
    private final Map<Value, String> names = new HashMap<>();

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
            Arrays.stream(Flag.values())
                    .filter(op::is)
                    .forEach(flag -> text.append('.').append(flag.name().toLowerCase(Locale.ROOT)));
            text.append(attribute(op)).append(op.args().isEmpty() ? "" : " " + list(op.args()));
            int line = op.location().inUserCode().line();
            text.append(line < 0 ? "" : "  ; line " + line).append('\n');
            for (Region inner : op.regions()) {
                String label = op.isLoop()
                        ? "do " + list(inner.params())
                        : inner == op.regions().get(0) ? "then" : "else";
                text.append(indent).append(label.strip()).append('\n');
                region(inner, indent + "  ");
            }
        }
        if (!region.yields().isEmpty()) {
            text.append(indent).append("yield ").append(list(region.yields())).append('\n');
        }
    }

    private static String attribute(Op op) {
        Object attribute = op.spec().detail;
        if (attribute == null || op.code() == Opcode.LOAD || op.code() == Opcode.STORE) {
            return "";
        }
        String shown = attribute instanceof Method method
                ? method.getName()
                : attribute instanceof Class<?> type ? type.getSimpleName() : attribute.toString();
        return "[" + shown.lines().findFirst().orElse("") + "]";
    }

    private String list(List<Value> values) {
        return values.stream().map(this::name).collect(Collectors.joining(", "));
    }

    private String name(Value value) {
        if (value.isConstant()) {
            return value.isUndefined() ? "_" : String.valueOf(value.constant());
        }
        return names.computeIfAbsent(value, unnamed -> "v" + names.size());
    }
}
