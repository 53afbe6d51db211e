package org.adjoint4j.bytecode.internal.check;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.adjoint4j.NotDifferentiableException;
import org.adjoint4j.bytecode.internal.generate.Generator;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.link.Privileged;

/** Gives a marked method to the generator that a run would use, and collects what it refuses. */
final class MarkChecker {
    private static final Pattern PROBE_IN_MESSAGE = Pattern.compile(
            "^FILE: |(, called by |\n  reached from: )\\S+ \\(FILE\\)".replace("FILE", Pattern.quote(Probe.FILE)));

    private final HollowLoader loader;
    private int probes;

    MarkChecker(HollowLoader loader) {
        this.loader = loader;
    }

    /** Returns the refusals' messages, given the classes with rules that any mark may use. */
    List<String> check(Mark mark, List<String> ruleHolders) throws ReflectiveOperationException {
        List<Class<?>> rules = new ArrayList<>();
        for (List<String> names : List.of(mark.rules(), ruleHolders)) {
            for (String name : names) {
                rules.add(loader.loadClass(name));
            }
        }
        Object probe = probe(mark);
        List<String> faults = new ArrayList<>();
        try {
            Generator generator = new Generator(probe, false, rules, Long.MAX_VALUE);
            Set<String> lines = new HashSet<>();
            for (Op refusal : SureRefusals.in(generator.program(false).linearized())) {
                if (lines.add(refusal.location().inUserCode().toString())) {
                    faults.add(((Ops.Refuse) refusal).message());
                }
            }
        } catch (NotDifferentiableException refusal) {
            faults.add(String.valueOf(refusal.getMessage()));
        } catch (IllegalArgumentException e) {
            if (!String.valueOf(e.getMessage()).startsWith("the rule ")) {
                throw e;
            }
            faults.add(String.valueOf(e.getMessage()));
        }
        return faults.stream()
                .filter(message -> !loader.isAboutMissingClass(message))
                .map(message -> PROBE_IN_MESSAGE.matcher(message).replaceAll(""))
                .distinct()
                .toList();
    }

    private Object probe(Mark mark) throws ReflectiveOperationException {
        Method method = Arrays.stream(loader.loadClass(mark.owner()).getDeclaredMethods())
                .filter(candidate -> candidate.getName().equals(mark.name()) && !candidate.isBridge())
                .filter(candidate -> Arrays.stream(candidate.getParameterTypes())
                        .map(Class::getTypeName)
                        .toList()
                        .equals(mark.parameters()))
                .findFirst()
                .orElseThrow(() -> new NoSuchMethodException(mark.name()));
        String name = mark.owner() + "$$Probe" + probes++;
        Class<?> type = loader.add(name, Probe.write(name, method, mark.variables()));
        try {
            return Privileged.allocator(type).invoke();
        } catch (Throwable e) {
            throw new ReflectiveOperationException(e);
        }
    }
}
