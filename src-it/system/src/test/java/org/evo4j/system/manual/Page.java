package org.evo4j.system.manual;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A Markdown file, split into its Java blocks and the lines outside any block. */
record Page(Path file, List<Text> javaBlocks, List<Text> prose) {
    private static final Pattern LINK = Pattern.compile("]\\(([^)\\s]+)\\)");
    private static final Pattern HEADING = Pattern.compile("#+ (.*)");

    /** Text that starts at a line of the page, counted from 1. */
    record Text(int line, String text) {}

    static Page read(Path file) throws IOException {
        List<Text> javaBlocks = new ArrayList<>();
        List<Text> prose = new ArrayList<>();
        List<String> lines = Files.readAllLines(file);
        int fence = -1;
        for (int i = 0; i < lines.size(); i++) {
            if (!lines.get(i).strip().startsWith("```")) {
                if (fence < 0) {
                    prose.add(new Text(i + 1, lines.get(i)));
                }
            } else if (fence < 0) {
                fence = i;
            } else {
                if (lines.get(fence).strip().equals("```java")) {
                    javaBlocks.add(new Text(fence + 2, String.join("\n", lines.subList(fence + 1, i))));
                }
                fence = -1;
            }
        }
        if (fence >= 0) {
            throw new AssertionError(file + ":" + (fence + 1) + ": the block is never closed");
        }
        return new Page(file, javaBlocks, prose);
    }

    /** Says which relative links lead to no file, or to no heading in it. */
    List<String> brokenLinks() throws IOException {
        List<String> broken = new ArrayList<>();
        for (Text line : prose) {
            Matcher link = LINK.matcher(line.text().replaceAll("`[^`]*`", ""));
            while (link.find()) {
                if (!link.group(1).contains("://") && !resolves(link.group(1))) {
                    broken.add(file.getFileName() + ":" + line.line() + ": " + link.group(1));
                }
            }
        }
        return broken;
    }

    private boolean resolves(String link) throws IOException {
        String[] parts = link.split("#", 2);
        Path target = parts[0].isEmpty() ? file : file.resolveSibling(parts[0]);
        return Files.exists(target)
                && (parts.length == 1 || read(target).anchors().contains(parts[1]));
    }

    /** The anchors that GitHub gives the headings. */
    private List<String> anchors() {
        List<String> anchors = new ArrayList<>();
        Map<String, Integer> uses = new HashMap<>();
        for (Text line : prose) {
            Matcher heading = HEADING.matcher(line.text());
            if (heading.matches()) {
                String anchor = heading.group(1)
                        .toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\p{L}\\p{N}_ -]", "")
                        .replace(' ', '-');
                int earlier = uses.merge(anchor, 1, Integer::sum) - 1;
                anchors.add(earlier == 0 ? anchor : anchor + "-" + earlier);
            }
        }
        return anchors;
    }
}
