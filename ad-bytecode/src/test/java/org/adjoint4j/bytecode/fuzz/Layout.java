package org.adjoint4j.bytecode.fuzz;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.regex.Pattern;

/** Breaks generated source into indented lines. A brace opens a block if a space follows it. */
final class Layout {
    private static final Pattern LABEL = Pattern.compile("\\b(L\\d+): ");
    private static final Pattern CONTINUES_LINE = Pattern.compile(" ?(else|catch|finally|while \\(\\+\\+|[;,.)])");

    private Layout() {}

    static String of(String source) {
        String spaced = source.replaceAll(" +", " ").replaceAll("(?<=\\() | (?=[;)])", "");
        String text = LABEL.matcher(spaced).replaceAll(label -> spaced.contains(label.group(1) + ";") ? "$0" : "");
        StringBuilder out = new StringBuilder();
        Deque<Boolean> brackets = new ArrayDeque<>(); // true for a block
        int indent = 0;
        boolean lineEnded = false;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == ' ' && lineEnded) {
                continue;
            }
            boolean closesBlock = (c == '}' || c == ')') && brackets.pop();
            indent -= closesBlock ? 1 : 0;
            if (lineEnded || closesBlock) {
                out.append('\n').append("    ".repeat(indent));
            }
            out.append(c);
            boolean opensBlock = c == '{' && text.charAt(i + 1) == ' ';
            if (c == '{' || c == '(') {
                brackets.push(opensBlock);
            }
            indent += opensBlock ? 1 : 0;
            lineEnded = opensBlock
                    || (c == ';' && brackets.element())
                    || (closesBlock
                            && !CONTINUES_LINE
                                    .matcher(text)
                                    .region(i + 1, text.length())
                                    .lookingAt());
        }
        return out.append('\n').toString();
    }
}
