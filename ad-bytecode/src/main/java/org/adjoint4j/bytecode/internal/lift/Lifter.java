package org.adjoint4j.bytecode.internal.lift;

import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Types;
import org.adjoint4j.bytecode.internal.link.Callee;
import org.adjoint4j.bytecode.internal.link.ClassFiles;
import org.adjoint4j.bytecode.internal.link.Lambda;
import org.objectweb.asm.tree.MethodNode;

/**
 * Lifts methods from bytecode to IR, each once.
 *
 * <p>A method lifted as <i>catching</i> never throws: its last result is the exception, or null. That is the form for
 * a call inside a try block, and it leaves the later passes nothing to know about exceptions.
 */
public final class Lifter {
    public final ClassFiles classFiles = new ClassFiles();
    private final Map<List<Object>, Function> lifted = new HashMap<>();

    /** The receiver, if there is one, is the first parameter. */
    public Function lift(Executable method, Catching catching) {
        return lifted.computeIfAbsent(List.of(method, catching), unseen -> liftAnew(method, catching));
    }

    /** The body of a lambda's class, as the given call sees it. */
    public Function lift(Lambda lambda, Callee call, Catching catching) {
        return lifted.computeIfAbsent(
                List.of(lambda.type(), call.type(), catching), unseen -> MadeBodies.lambda(lambda, call, catching));
    }

    /** What Object.clone does for one class. */
    public Function cloning(Class<?> type, Catching catching) {
        return lifted.computeIfAbsent(List.of(type, catching), unseen -> MadeBodies.cloning(type, catching));
    }

    /** A virtual call, on what a static method makes of its receiver. */
    public Function adapting(Method adapter, Callee call, Catching catching) {
        List<Object> key = List.of(adapter, call.name(), call.type(), catching);
        return lifted.computeIfAbsent(key, unseen -> MadeBodies.adapting(adapter, call, catching));
    }

    public boolean hasStaticInitializer(Class<?> type) {
        return classFiles.of(type).methods.stream().anyMatch(method -> method.name.equals("<clinit>"));
    }

    private Function liftAnew(Executable method, Catching catching) {
        Class<?> owner = method.getDeclaringClass();
        MethodNode node = classFiles.of(method);
        FlowGraph graph = new FlowGraph(node, owner, catching);
        DebugInfo debug = new DebugInfo(node, owner, classFiles.of(owner).sourceFile);
        List<Class<?>> params = new ArrayList<>(List.of(method.getParameterTypes()));
        if (!Modifier.isStatic(method.getModifiers())) {
            params.add(0, owner);
        }
        params.replaceAll(Types::erase);
        List<Class<?>> results =
                resultTypes(method instanceof Method plain ? plain.getReturnType() : void.class, catching.isOn());
        Map<Object, Class<?>> loopTypes = new HashMap<>();
        Function function;
        do {
            function = new Function(method instanceof Method ? method.getName() : "construct", params, results);
        } while (!new MethodLifter(function, owner, graph, debug, loopTypes).lift(node, catching.isOn()));
        return function;
    }

    public static List<Class<?>> resultTypes(Class<?> returned, boolean catching) {
        List<Class<?>> types = new ArrayList<>();
        if (returned != void.class) {
            types.add(Types.erase(returned));
        }
        if (catching) {
            types.add(Object.class);
        }
        return types;
    }
}
