package org.adjoint4j.bytecode.internal.check;

import com.sun.source.tree.ClassTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TaskEvent;
import com.sun.source.util.TaskListener;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.TypeElement;
import javax.tools.Diagnostic;
import org.adjoint4j.bytecode.internal.check.SourceSurvey.Marked;

/** Follows one compilation, and checks its marked methods once their class files are written. */
final class CompilationCheck implements TaskListener {
    private final ProcessingEnvironment environment;
    private final Trees trees;
    private final SourceSurvey survey;
    private final Set<String> analysed = new HashSet<>();
    private final Set<String> generated = new HashSet<>();

    private CompilationCheck(ProcessingEnvironment environment) {
        this.environment = environment;
        this.trees = Trees.instance(environment);
        this.survey = new SourceSurvey(environment);
    }

    static void listenTo(ProcessingEnvironment environment) {
        JavacTask.instance(environment).addTaskListener(new CompilationCheck(environment));
    }

    @Override
    public void finished(TaskEvent event) {
        TypeElement type = event.getTypeElement();
        if (event.getKind() == TaskEvent.Kind.ANALYZE && type != null) {
            TreePath path = trees.getPath(type);
            if (path != null && path.getLeaf() instanceof ClassTree) {
                analysed.add(environment.getElementUtils().getBinaryName(type).toString());
                survey.scan(path, null);
            }
        } else if (event.getKind() == TaskEvent.Kind.GENERATE && type != null) {
            generated.add(environment.getElementUtils().getBinaryName(type).toString());
        } else if (event.getKind() == TaskEvent.Kind.COMPILATION && !survey.marked.isEmpty()) {
            checkAll();
        }
    }

    private void checkAll() {
        CompilerFiles files = new CompilerFiles(environment);
        // After an error of javac's own, some class files are missing, or are those of an earlier build.
        if (!generated.containsAll(analysed)) {
            survey.marked.forEach(marked -> files.discard(marked.mark().owner()));
            return;
        }
        MarkChecker checker = new MarkChecker(new HollowLoader(files::read, survey.leaves()));
        Set<String> failed = new HashSet<>();
        for (Marked marked : survey.marked) {
            try {
                List<String> refusals = checker.check(marked.mark(), List.copyOf(survey.ruleHolders));
                if (!refusals.isEmpty()) {
                    // javac shows one error for each place.
                    print(Diagnostic.Kind.ERROR, String.join("\n", refusals), marked);
                    failed.add(marked.mark().owner());
                }
            } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
                print(Diagnostic.Kind.NOTE, "this @Differentiable method could not be checked: " + e, marked);
            }
        }
        failed.forEach(files::discard);
    }

    private void print(Diagnostic.Kind kind, String message, Marked marked) {
        trees.printMessage(kind, message, marked.spot().tree(), marked.spot().unit());
    }
}
