package org.evo4j.system.manual;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;

/**
 * Compiles the Java blocks of pages in one run. A block that declares a top-level class stands as it is, and the other
 * blocks of its page can use that class. Any other block is the body of a method that sees the {@link Surroundings}.
 */
final class Snippets {
    private static final Pattern HEADER = Pattern.compile("(?:\\s*(?:import [^;]+;|//.*))*\\n?");
    private static final Pattern CLASS = Pattern.compile("(?m)^(?:public |final )*class (\\w+)");

    private Snippets() {}

    /** Returns each error as {@code page:line: message}. {@code folder} has sources that blocks may import, and takes the classes. */
    static List<String> errors(List<Page> pages, Path folder) throws IOException {
        List<Source> sources = new ArrayList<>();
        for (Page page : pages) {
            String packageName = "from" + sources.size();
            Set<String> declared = new HashSet<>();
            for (Page.Text block : page.javaBlocks()) {
                String code = block.text().replaceFirst("^package [\\w.]+;", "");
                Matcher type = CLASS.matcher(code);
                if (!type.find()) {
                    code = asMethod(code, "Snippet" + sources.size());
                } else if (!declared.add(type.group(1))) {
                    // The page shows a second version of a class.
                    packageName = "from" + sources.size();
                }
                // Each line keeps the number that it has on the page.
                String padding = "\n".repeat(block.line() - 1);
                sources.add(new Source(page, "package " + packageName + ";" + padding + code));
            }
        }

        JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
        var diagnostics = new DiagnosticCollector<JavaFileObject>();
        List<String> options = List.of(
                "-proc:none",
                "-Xmaxerrs",
                "1000",
                "-cp",
                System.getProperty("java.class.path"),
                "-sourcepath",
                folder.toString(),
                "-d",
                folder.toString());
        try (StandardJavaFileManager files = javac.getStandardFileManager(diagnostics, Locale.ROOT, UTF_8)) {
            javac.getTask(null, files, diagnostics, options, null, sources).call();
        }
        return diagnostics.getDiagnostics().stream()
                .filter(found -> found.getKind() == Diagnostic.Kind.ERROR)
                .map(found ->
                        (found.getSource() == null ? "javac" : found.getSource().getName()) + ":"
                                + found.getLineNumber() + ": "
                                + found.getMessage(Locale.ROOT).replaceAll("\\s+", " "))
                .toList();
    }

    private static String asMethod(String code, String className) {
        Matcher header = HEADER.matcher(code);
        int end = header.lookingAt() ? header.end() : 0;
        return code.substring(0, end) + "abstract class " + className + " extends " + Surroundings.class.getName()
                + " { void run() throws Exception { " + code.substring(end) + "\n}}";
    }

    private static final class Source extends SimpleJavaFileObject {
        private final Page page;
        private final String code;

        Source(Page page, String code) {
            super(URI.create("page:///Snippet.java"), Kind.SOURCE);
            this.page = page;
            this.code = code;
        }

        @Override
        public String getName() {
            return page.file().getFileName().toString();
        }

        @Override
        public boolean isNameCompatible(String simpleName, Kind kind) {
            return !simpleName.endsWith("-info");
        }

        @Override
        public CharSequence getCharContent(boolean ignoreEncodingErrors) {
            return code;
        }
    }
}
