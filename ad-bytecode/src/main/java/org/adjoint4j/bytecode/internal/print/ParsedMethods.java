package org.adjoint4j.bytecode.internal.print;

import com.github.javaparser.JavaParser;
import com.github.javaparser.ParseResult;
import com.github.javaparser.ParserConfiguration;
import com.github.javaparser.ast.CompilationUnit;
import com.github.javaparser.ast.body.BodyDeclaration;
import com.github.javaparser.ast.body.MethodDeclaration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.adjoint4j.internal.report.MethodFinder;

/** Finds the methods of a source file with JavaParser, for the page of a tape report. */
public final class ParsedMethods implements MethodFinder {
    @Override
    public Optional<List<Span>> methodsIn(String source) {
        ParserConfiguration anyVersion = new ParserConfiguration()
                .setLanguageLevel(ParserConfiguration.LanguageLevel.BLEEDING_EDGE)
                .setAttributeComments(false);
        try {
            ParseResult<CompilationUnit> parsed = new JavaParser(anyVersion).parse(source);
            return parsed.isSuccessful() ? parsed.getResult().map(ParsedMethods::spans) : Optional.empty();
        } catch (StackOverflowError nestedTooDeeply) {
            return Optional.empty();
        }
    }

    private static List<Span> spans(CompilationUnit unit) {
        List<Span> spans = new ArrayList<>();
        for (BodyDeclaration<?> member : unit.findAll(BodyDeclaration.class)) {
            if (!member.isTypeDeclaration()) {
                String name = member instanceof MethodDeclaration method ? method.getNameAsString() : "<init>";
                member.getRange().ifPresent(range -> spans.add(new Span(name, range.begin.line, range.end.line)));
            }
        }
        return spans;
    }
}
