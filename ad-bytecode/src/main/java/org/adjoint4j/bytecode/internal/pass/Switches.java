package org.adjoint4j.bytecode.internal.pass;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.adjoint4j.bytecode.internal.ir.Verifier;

/**
 * What a developer asks of the passes.
 *
 * @param off the optimising passes that do not run
 * @param shown the passes after each run of which {@code out} gets their remarks and the IR
 * @param verifies whether {@link Verifier} runs after every pass
 */
public record Switches(Set<Pass> off, Set<Pass> shown, boolean verifies, Consumer<String> out) {
    private static final String PREFIX = "adjoint4j.internal.";

    public Switches {
        for (Pass pass : off) {
            if (!pass.isOptional()) {
                throw new IllegalArgumentException(
                        "the pass " + pass + " is no optimisation, and cannot be switched off");
            }
        }
    }

    /** Reads the system properties {@code off}, {@code dump} and {@code verify}. */
    public static Switches ofSystem() {
        Set<Pass> off = parse(System.getProperty(PREFIX + "off", ""));
        Set<Pass> shown = parse(System.getProperty(PREFIX + "dump", ""));
        return new Switches(off, shown, Boolean.getBoolean(PREFIX + "verify"), text -> System.err.println(text));
    }

    /** Whether the code is what users get, so that it may be shared with them. */
    public boolean areUsual() {
        return off.isEmpty() && shown.isEmpty();
    }

    /** Names between commas, or "all". */
    static Set<Pass> parse(String names) {
        Set<Pass> passes = new HashSet<>();
        for (String name : names.isEmpty() ? new String[0] : names.split(",", -1)) {
            List<Pass> named = Arrays.stream(Pass.values())
                    .filter(pass -> name.equals("all") || name.equals(pass.toString()))
                    .toList();
            if (named.isEmpty()) {
                throw new IllegalArgumentException(
                        "no pass '" + name + "'; choose from " + Arrays.toString(Pass.values()));
            }
            passes.addAll(named);
        }
        return passes;
    }
}
