package org.adjoint4j.internal;

import java.util.Locale;

/** What the library's web pages share. A page needs no other file, runs no script, and follows the reader's theme. */
public final class Html {
    @SuppressWarnings("InlineFormatString") // a whole page
    private static final String PAGE = """
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>%s</title>
            <style>
            :root { color-scheme: light dark; --page: #fff; --panel: #f5f6f8; --ink: #1b1f24; --faint: #57606a;
              --rule: #d5dae0; --warm: #b3400c; --warm-panel: #fdeee2; --good: #17702f; }
            @media (prefers-color-scheme: dark) {
              :root { --page: #14171c; --panel: #1d222a; --ink: #e4e8ee; --faint: #9da7b3;
                --rule: #38404b; --warm: #ffab70; --warm-panel: #3a281b; --good: #6fd58a; }
            }
            body { max-width: 72rem; margin: 2rem auto; padding: 0 1rem; background: var(--page); color: var(--ink);
              font: 15px/1.5 system-ui, sans-serif; }
            h1 { font-size: 1.5rem; margin: 0 0 .5rem; }
            h2 { font-size: 1.1rem; margin: 2rem 0 .5rem; }
            h1, h2, p, li { overflow-wrap: anywhere; }
            a { color: inherit; }
            code { font-size: .9em; font-family: ui-monospace, "DejaVu Sans Mono", monospace; }
            table { border-collapse: collapse; width: 100%%; }
            th { color: var(--faint); font-weight: 500; }
            th, td { padding: .35rem .6rem; border-bottom: 1px solid var(--rule); text-align: left; vertical-align: top; }
            .number { text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums; }
            .faint { color: var(--faint); }
            .scroll { overflow-x: auto; }
            %s</style>
            </head>
            <body>
            <h1>%1$s</h1>
            %s</body>
            </html>
            """;

    private Html() {}

    /** Takes the title as plain text, and the page's own style sheet and body. */
    public static String page(String title, String style, CharSequence body) {
        return String.format(Locale.ROOT, PAGE, text(title), style, body);
    }

    /** Makes any text safe in an element or a quoted attribute. The result is ASCII, and so survives any encoding. */
    public static String text(String raw) {
        StringBuilder html = new StringBuilder();
        raw.codePoints().forEach(c -> {
            String replacement = switch (c) {
                case '&' -> "&amp;";
                case '<' -> "&lt;";
                case '>' -> "&gt;";
                case '"' -> "&quot;";
                case '\'' -> "&#39;";
                case '\t' -> "\t";
                default -> Character.isISOControl(c) ? " " : c > '~' ? "&#" + c + ";" : Character.toString(c);
            };
            html.append(replacement);
        });
        return html.toString();
    }
}
