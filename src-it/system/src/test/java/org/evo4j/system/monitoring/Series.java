package org.evo4j.system.monitoring;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** One line of a scrape, with the labels that Prometheus adds to it. */
record Series(String name, Map<String, String> labels, String value) {
    static final String JOB = "shop";

    private static final Pattern LINE = Pattern.compile("(?m)^(\\w+)(\\{.*})? (\\S+)$");
    private static final Pattern LABEL = Pattern.compile("(\\w+)=\"([^\"]*)\"");

    /** Reads a scrape as Prometheus stores it, which includes the series {@code up}. */
    static List<Series> parse(String scrape) {
        return LINE.matcher("up 1\n" + scrape)
                .results()
                .map(line -> {
                    Map<String, String> labels = new TreeMap<>(Map.of("job", JOB, "instance", "a"));
                    LABEL.matcher(line.group()).results().forEach(label -> labels.put(label.group(1), label.group(2)));
                    return new Series(line.group(1), labels, line.group(3));
                })
                .toList();
    }

    /** Returns this series as an input of promtool, with the same value for so many intervals. */
    Map<String, String> heldFor(int intervals) {
        String selector = labels.entrySet().stream()
                .map(label -> label.getKey() + "=\"" + label.getValue() + "\"")
                .collect(Collectors.joining(",", name + "{", "}"));
        return Map.of("series", selector, "values", value + "x" + intervals);
    }
}
