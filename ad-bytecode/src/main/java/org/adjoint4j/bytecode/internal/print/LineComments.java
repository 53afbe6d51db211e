package org.adjoint4j.bytecode.internal.print;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.adjoint4j.TapeReport.Site;
import org.adjoint4j.bytecode.internal.ir.Function;
import org.adjoint4j.bytecode.internal.ir.Location;
import org.adjoint4j.bytecode.internal.ir.Op;
import org.adjoint4j.bytecode.internal.ir.Ops;
import org.adjoint4j.bytecode.internal.ir.Rewriter;
import org.adjoint4j.bytecode.internal.ir.Value;
import org.adjoint4j.internal.report.SourceExcerpts;
import org.adjoint4j.internal.report.SourceFiles;

/** Says which original line a statement computes, or is the adjoint of. */
final class LineComments {
    /** A comment with its quote should still fit a line of the listing. */
    private static final int LONGEST_QUOTE = 100;

    private final Map<Site, String> texts = new HashMap<>();
    private final Set<Op> forward = new HashSet<>();
    private final boolean oneFile;

    LineComments(Function entry) {
        Set<Site> sites = new LinkedHashSet<>();
        for (Function function : entry.program()) {
            function.body().walk(op -> sites.add(siteOf(op.location().inUserCode())));
            if (!isReverseHalf(function)) {
                findForward(function);
            }
        }
        sites.removeIf(site -> site.line() < 0);
        oneFile = sites.stream().map(Site::file).distinct().count() == 1;
        SourceExcerpts.of(List.copyOf(sites), SourceFiles.usualPlaces())
                .forEach((excerpt, found) -> found.forEach(site -> texts.put(
                        site, excerpt.lines().get(site.line() - excerpt.first()).strip())));
    }

    private static Site siteOf(Location line) {
        return new Site(
                line.file(), line.origin() == Location.Origin.USER ? line.line() : -1, line.qualifiedMethod(), 0, "");
    }

    private static boolean isReverseHalf(Function function) {
        return function.name().endsWith("Adjoint") && !function.name().endsWith("WithAdjoint");
    }

    /** The forward sweep is what the value, the user's memory and the tape depend on. */
    private void findForward(Function function) {
        Map<Value, List<Value>> sources = new HashMap<>();
        Deque<Value> open = new ArrayDeque<>(function.yields());
        function.body().walk(op -> {
            op.forEachMerge((from, to) ->
                    sources.computeIfAbsent(to, first -> new ArrayList<>()).add(from));
            if (op.contains(LineComments::hasForwardEffect)) {
                forward.add(op);
                open.addAll(hasForwardEffect(op) ? op.args() : List.of());
            }
        });
        for (Set<Value> seen = new HashSet<>(); !open.isEmpty(); ) {
            Value value = open.pop();
            Op op = value.definer();
            if (seen.add(value)) {
                open.addAll(sources.getOrDefault(value, List.of()));
                if (op != null) {
                    forward.add(op);
                    open.addAll(op instanceof Ops.Loop loop ? Rewriter.join(loop.bounds(), loop.goOn()) : op.args());
                }
            }
        }
    }

    private static boolean hasForwardEffect(Op op) {
        return switch (op.code()) {
            case STORE, COPY, PUT_FIELD, CALL, THROW, REFUSE, RESERVE, TAPE_WRITE, NEW_ARRAY -> true;
            case RUNTIME ->
                ((Ops.RuntimeCall) op).helper().method().getName().matches("keep|beginSnapshots|beforeStep|adopt");
            case INVOKE -> !isReverseHalf(((Ops.Invoke) op).function());
            default -> false;
        };
    }

    /** Returns nothing for a statement that belongs to no line, as those on the tape do. */
    Optional<String> on(Op op) {
        Site site = siteOf(op.location().inUserCode());
        boolean adjoint = !forward.contains(op);
        boolean bookkeeping = adjoint && op.isPure() && !op.result().isFloating();
        if (site.line() < 0 || bookkeeping || op instanceof Ops.Room || op instanceof Ops.TapeAccess) {
            return Optional.empty();
        }
        String text = texts.getOrDefault(site, "");
        String quote = text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + " ..." : text;
        String line = (oneFile ? "line " : site.file() + ":") + site.line();
        return Optional.of(harmless((adjoint ? "adjoint of " : "") + line + (quote.isEmpty() ? "" : ": " + quote)));
    }

    /** Keeps text inside its comment, which a line break would end, and so might a Unicode escape. */
    static String harmless(String text) {
        return text.replaceAll("\\p{Cc}", " ").replace("\\u", "\\ u").replace("*/", "* /");
    }
}
