package org.adjoint4j.bytecode.internal.lift;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.adjoint4j.bytecode.internal.ir.Location;
import org.adjoint4j.bytecode.internal.link.Members;
import org.adjoint4j.bytecode.internal.model.Models;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.LocalVariableNode;
import org.objectweb.asm.tree.MethodNode;

/** The lines and variable names of a method, as far as its class file has them. */
final class DebugInfo {
    /** This library's classes that a function may call. Like the JDK's, their lines are not the user's. */
    private static final String OURS =
            "org\\.adjoint4j\\.(internal\\..*|Objective|Tape|TapedObjective|DoubleVar|bytecode\\.Adjoint)";

    private final MethodNode method;
    private final List<Location> locations = new ArrayList<>();
    private final Map<Integer, List<LocalVariableNode>> variables = new HashMap<>();

    DebugInfo(MethodNode method, Class<?> owner, @Nullable String sourceFile) {
        this.method = method;
        Location.Origin origin = Models.isModel(owner)
                ? Location.Origin.GENERATOR
                : Members.isJdk(owner) || owner.getName().matches(OURS) ? Location.Origin.JDK : Location.Origin.USER;
        String file = sourceFile != null ? sourceFile : owner.getName();
        Location current = new Location(origin, owner.getName(), method.name, file, -1, null);
        for (AbstractInsnNode instruction : method.instructions) {
            if (instruction instanceof LineNumberNode number) {
                current = new Location(origin, owner.getName(), method.name, file, number.line, null);
            }
            locations.add(current);
        }
        if (method.localVariables != null && origin == Location.Origin.USER) {
            method.localVariables.forEach(variable -> variables
                    .computeIfAbsent(variable.index, slot -> new ArrayList<>())
                    .add(variable));
        }
    }

    Location at(AbstractInsnNode instruction) {
        return locations.get(method.instructions.indexOf(instruction));
    }

    @Nullable
    String variable(int slot, AbstractInsnNode instruction) {
        int index = method.instructions.indexOf(instruction);
        for (LocalVariableNode variable : variables.getOrDefault(slot, List.of())) {
            if (method.instructions.indexOf(variable.start) <= index
                    && index < method.instructions.indexOf(variable.end)) {
                return variable.name;
            }
        }
        return null;
    }
}
