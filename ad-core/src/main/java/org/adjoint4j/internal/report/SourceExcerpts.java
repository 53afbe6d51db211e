package org.adjoint4j.internal.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.adjoint4j.TapeReport.Site;
import org.adjoint4j.internal.report.MethodFinder.Span;

/** Gathers a report's sites by the piece of source that they lie in. A site whose source is in doubt gets none. */
public final class SourceExcerpts {
    /** The lines shown around a site where no parser can find its method: few, since they may be of another. */
    private static final int CONTEXT = 4;

    /** Some lines of a file, of which the first has the given number. */
    public record Excerpt(String file, int first, List<String> lines) {}

    private final Optional<MethodFinder> finder = ServiceLoader.load(
                    MethodFinder.class, MethodFinder.class.getClassLoader())
            .findFirst();
    private final Map<String, Optional<List<Span>>> parsed = new HashMap<>();
    private final Map<String, List<String>> split = new HashMap<>();

    private SourceExcerpts() {}

    /** Looks in each group of places for what the earlier ones lack. The excerpts keep the order of the sites. */
    public static Map<Excerpt, List<Site>> of(List<Site> sites, List<List<Path>> places) {
        SourceExcerpts excerpts = new SourceExcerpts();
        Map<Site, List<Excerpt>> matches = new HashMap<>();
        for (List<Path> group : places) {
            List<Site> open = sites.stream()
                    .filter(site -> site.line() > 0
                            && matches.getOrDefault(site, List.of()).isEmpty())
                    .toList();
            Set<String> names = open.stream().map(Site::file).collect(Collectors.toSet());
            Map<String, Set<String>> texts = names.isEmpty() ? Map.of() : SourceFiles.find(names, group);
            for (Site site : open) {
                List<Site> neighbours = open.stream()
                        .filter(other -> other.file().equals(site.file())
                                && other.method().equals(site.method()))
                        .toList();
                List<Excerpt> found = texts.getOrDefault(site.file(), Set.of()).stream()
                        .flatMap(text -> excerpts.around(site, neighbours, text).stream())
                        .distinct()
                        .toList();
                matches.put(site, found);
            }
        }
        Map<Excerpt, List<Site>> grouped = new LinkedHashMap<>();
        for (Site site : sites) {
            List<Excerpt> found = matches.getOrDefault(site, List.of());
            if (found.size() == 1) {
                grouped.computeIfAbsent(found.get(0), first -> new ArrayList<>())
                        .add(site);
            }
        }
        return grouped;
    }

    /** Returns nothing if the text is not that of the site's class, or has moved on since it was compiled. */
    private Optional<Excerpt> around(Site site, List<Site> neighbours, String text) {
        List<String> lines = split.computeIfAbsent(text, whole -> whole.lines().toList());
        int dot = site.method().indexOf('.');
        String topClass = site.method().substring(0, Math.max(0, dot)).replaceFirst("(?<=.)\\$.*", "");
        boolean java = site.file().endsWith(".java");
        Pattern declaration = Pattern.compile("(class|interface|enum|record)\\s+" + Pattern.quote(topClass));
        boolean named = site.file().equals(topClass + ".java");
        boolean declared = !java || named || declaration.matcher(text).find();
        if (site.line() > lines.size() || !declared) {
            return Optional.empty();
        }
        Optional<List<Span>> methods = java
                ? parsed.computeIfAbsent(text, whole -> finder.flatMap(f -> f.methodsIn(whole)))
                : Optional.empty();
        String name = writtenIn(site.method().substring(dot + 1));
        Optional<Span> span = methods.isEmpty()
                ? Optional.of(window(neighbours, lines.size()))
                : methods.get().stream()
                        .filter(method -> method.first() <= site.line() && site.line() <= method.last())
                        .filter(method -> method.name().equals(name))
                        .findFirst();
        return span.map(
                found -> new Excerpt(site.file(), found.first(), lines.subList(found.first() - 1, found.last())));
    }

    /** A lambda goes by the member that holds it, and all initializers by one name. */
    private static String writtenIn(String method) {
        String name = method.replaceFirst("^lambda\\$([^$]+)\\$.*", "$1");
        return name.matches("new|static|<clinit>") ? "<init>" : name;
    }

    private static Span window(List<Site> sites, int length) {
        int first = sites.stream().mapToInt(Site::line).min().orElseThrow();
        int last = sites.stream().mapToInt(Site::line).max().orElseThrow();
        return new Span("", Math.max(1, first - CONTEXT), Math.min(length, last + CONTEXT));
    }
}
