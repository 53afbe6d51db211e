package org.adjoint4j.bytecode.internal.ir;

import static org.assertj.core.api.Assertions.assertThat;

import com.github.javaparser.JavaParser;
import com.github.javaparser.ParserConfiguration;
import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.expr.SwitchExpr;
import com.github.javaparser.ast.nodeTypes.SwitchNode;
import com.github.javaparser.ast.stmt.SwitchEntry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** javac checks that a switch lists every constant only if it is an expression, and has no default. */
class ExhaustiveSwitchesTest {
    private static final Path ROOT = Path.of("src/main/java/org/adjoint4j/bytecode/internal");
    private static final String BEARS_ON_DERIVATIVES =
            "(analyse|linearize|loops|plan|reverse|tangent|structure)/.*|ir/(Linear|Ops|CompanionRewriter|Verifier)\\.java";

    @Test
    void aNewOpcodeOrRoleFailsToCompileWhereDerivativesAreDecided() throws IOException {
        JavaParser parser =
                new JavaParser(new ParserConfiguration().setLanguageLevel(ParserConfiguration.LanguageLevel.JAVA_17));
        Map<String, Boolean> exhaustive = new TreeMap<>();
        try (Stream<Path> files = Files.walk(ROOT)) {
            for (Path file : files.toList()) {
                String name = ROOT.relativize(file).toString().replace('\\', '/');
                if (name.matches(BEARS_ON_DERIVATIVES)) {
                    for (Node node :
                            parser.parse(file).getResult().orElseThrow().findAll(Node.class)) {
                        if (node instanceof SwitchNode choice
                                && choice.getSelector().toString().matches("(.*\\.)?(code|role)(\\(\\))?")) {
                            exhaustive.put(
                                    name + ":" + node.getBegin().orElseThrow().line,
                                    node instanceof SwitchExpr
                                            && choice.getEntries().stream().noneMatch(SwitchEntry::isDefault));
                        }
                    }
                }
            }
        }
        assertThat(exhaustive).hasSizeGreaterThan(8).doesNotContainValue(false);
    }
}
