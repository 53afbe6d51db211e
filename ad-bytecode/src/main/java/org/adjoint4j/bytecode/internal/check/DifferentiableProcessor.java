package org.adjoint4j.bytecode.internal.check;

import java.util.Set;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.ProcessingEnvironment;
import javax.annotation.processing.RoundEnvironment;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.TypeElement;
import javax.tools.Diagnostic;
import org.adjoint4j.Derivative;
import org.adjoint4j.Differentiable;

/**
 * Starts the build-time check of {@link Differentiable} methods. The check needs class files, which do not exist while
 * processors run, so this only asks javac to call back.
 */
public final class DifferentiableProcessor extends AbstractProcessor {
    private boolean started;

    @Override
    public Set<String> getSupportedAnnotationTypes() {
        return Set.of(Differentiable.class.getName(), Derivative.class.getName());
    }

    @Override
    public SourceVersion getSupportedSourceVersion() {
        return SourceVersion.latestSupported();
    }

    /** Listens from here, since marks in local and anonymous classes never reach {@link #process}. */
    @Override
    public synchronized void init(ProcessingEnvironment environment) {
        super.init(environment);
        try {
            CompilationCheck.listenTo(environment);
            started = true;
        } catch (IllegalArgumentException | LinkageError notJavac) {
            // Said in process(), which is called only if there is something to check.
        }
    }

    @Override
    @SuppressWarnings("DoNotClaimAnnotations") // -Xlint:processing warns of annotations that nobody claims
    public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
        if (!started && !annotations.isEmpty()) {
            String note = "@Differentiable methods are not checked: that needs javac itself, unwrapped";
            processingEnv.getMessager().printMessage(Diagnostic.Kind.NOTE, note);
        }
        return true;
    }
}
