package org.adjoint4j.bytecode.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * The templates that programs are made of, read from the {@code .grammar} files.
 *
 * <pre>
 * [FEATURE]                     starts the lines that need this feature
 * SORT [leaf] weight template   a production; leaves alone are used once the depth is spent
 * DIGEST SORT template          a double that depends on the variable $it, for the result
 * GLOBALS template              puts static fields in scope
 * MEMBER name template          a member of the class, printed if the program mentions its name
 * SETUP name template           what each call does first, so that scratch carries nothing over
 * PREPARE name template         what is done between calls
 * </pre>
 */
final class Grammar {
    record Production(Sort sort, boolean leaf, int weight, String template, boolean opensBlock, boolean hasEffect) {
        Production(Sort sort, boolean leaf, int weight, String template) {
            this(
                    sort,
                    leaf,
                    weight,
                    template,
                    OPENS_BLOCK.matcher(template).find(),
                    HAS_EFFECT.matcher(template).find());
        }
    }

    /** A line that is no production. */
    record Extra(String kind, String name, String template) {}

    private record Line(Feature feature, Set<Sort> sorts, String text) {}

    private static final Pattern OPENS_BLOCK = Pattern.compile("\\$(BLOCK|LOOP|TRY)");
    private static final Pattern HAS_EFFECT = Pattern.compile("\\$(effect|set|PLACE|risky|BLOCK)");
    private static final Pattern SORT = Pattern.compile("(?:^|[$:])([A-Z]+)\\b");
    private static final List<Line> LINES = read();

    final List<Production> productions = new ArrayList<>();
    private final List<Extra> extras = new ArrayList<>();

    Grammar(Set<Feature> features) {
        for (Line line : LINES) {
            if (features.contains(line.feature()) && line.sorts().stream().allMatch(s -> s.isAmong(features))) {
                add(line.text());
            }
        }
    }

    List<Extra> extras(String kind) {
        return extras.stream().filter(extra -> extra.kind().equals(kind)).toList();
    }

    private void add(String line) {
        String[] words = line.split(" ", 3);
        switch (words[0]) {
            case "GLOBALS" -> extras.add(new Extra(words[0], "", line.substring(words[0].length())));
            case "DIGEST", "MEMBER", "SETUP", "PREPARE" -> extras.add(new Extra(words[0], words[1], words[2]));
            default -> {
                boolean leaf = words[1].equals("leaf");
                String[] rest = (leaf ? words[2] : words[1] + " " + words[2]).split(" ", 2);
                productions.add(new Production(Sort.valueOf(words[0]), leaf, Integer.parseInt(rest[0]), rest[1]));
            }
        }
    }

    private static List<Line> read() {
        List<Line> lines = new ArrayList<>();
        for (int level = 1; level <= Feature.LEVELS; level++) {
            Feature section = Feature.BASICS;
            for (String text : resource("level" + level + ".grammar").lines().toList()) {
                if (text.startsWith("[")) {
                    section = Feature.valueOf(text.substring(1, text.length() - 1));
                } else if (!text.isBlank() && !text.startsWith("#")) {
                    lines.add(new Line(section, sortsIn(text), text));
                }
            }
        }
        return lines;
    }

    private static Set<Sort> sortsIn(String text) {
        Set<Sort> sorts = EnumSet.noneOf(Sort.class);
        SORT.matcher(text.replaceFirst("^DIGEST ", ""))
                .results()
                .map(match -> match.group(1))
                .filter(Sort::exists)
                .forEach(name -> sorts.add(Sort.valueOf(name)));
        return sorts;
    }

    private static String resource(String name) {
        try (InputStream in = Grammar.class.getResourceAsStream(name)) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
