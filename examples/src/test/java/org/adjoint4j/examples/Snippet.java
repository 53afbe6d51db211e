package org.adjoint4j.examples;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A fenced block of Java in a Markdown page, whose code starts on the given line. */
record Snippet(int line, String code) {
    private static final Pattern BLOCK = Pattern.compile("(?ms)^ *(`{3,}) *java\\b[^\\n]*\\n(.*?)^ *\\1");
    private static final Pattern TOP_LEVEL_CLASS = Pattern.compile("(?m)^(?:public |final )*class (\\w+)");
    private static final Pattern IMPORT = Pattern.compile("(?m)^import [^;\\n]+;");
    private static final String USUAL_IMPORTS =
            "import org.adjoint4j.*; import org.adjoint4j.bytecode.*; import org.adjoint4j.optim.*; import java.util.*;";

    static List<Snippet> findAll(String markdown) {
        List<Snippet> snippets = new ArrayList<>();
        for (Matcher block = BLOCK.matcher(markdown); block.find(); ) {
            int line = (int) markdown.substring(0, block.start(2)).lines().count() + 1;
            snippets.add(new Snippet(line, block.group(2).stripTrailing().stripIndent()));
        }
        return snippets;
    }

    /** Returns the first class of a whole program, which is the one that {@code java File.java} starts. */
    String mainClass() {
        Matcher type = TOP_LEVEL_CLASS.matcher(code);
        return type.find() && code.contains("void main(") ? type.group(1) : "Snippet";
    }

    /** Returns the code as it is if it is a whole program, or else as the body of main. Lines are as in the page. */
    String program() {
        String above = "\n".repeat(line - 1);
        if (TOP_LEVEL_CLASS.matcher(code).find() && code.contains("void main(")) {
            return above + code;
        }
        StringBuilder imports = new StringBuilder(USUAL_IMPORTS);
        IMPORT.matcher(code).results().forEach(found -> imports.append(found.group()));
        return imports + " class Snippet { public static void main(String[] mainArguments) throws Exception {" + above
                + IMPORT.matcher(code).replaceAll("") + "\n} }";
    }
}
