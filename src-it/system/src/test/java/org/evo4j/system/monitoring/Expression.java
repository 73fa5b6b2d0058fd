package org.evo4j.system.monitoring;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A PromQL expression, with the legend or the annotations that show labels of its result. */
record Expression(String promql, String caption) {
    private static final Pattern GROUPING = Pattern.compile("\\b(?:by|without|on|ignoring)\\s*\\(([^)]*)\\)");
    private static final Pattern SELECTOR = Pattern.compile("\\b([a-zA-Z_]\\w*+)(?!\\s*\\()(?:\\{([^}]*)})?");
    private static final Pattern MATCHER = Pattern.compile("(\\w+)\\s*[=!][=~]?\\s*\"([^\"]*)\"");
    private static final Pattern SHOWN = Pattern.compile("\\{\\{\\s*(?:\\$labels\\.)?(\\w+)\\s*}}");
    private static final Set<String> KEYWORDS = Set.of("and", "or", "unless", "offset", "bool");

    /** Returns each metric, label and label value that this names and the scrape lacks. */
    List<String> missingFrom(List<Series> scrape) {
        List<String> missing = new ArrayList<>();
        List<MatchResult> selectors = SELECTOR.matcher(GROUPING.matcher(promql).replaceAll(""))
                .results()
                .filter(selector -> !KEYWORDS.contains(selector.group(1)))
                .toList();
        List<Series> selected = new ArrayList<>();
        for (MatchResult selector : selectors) {
            String name = selector.group(1);
            List<Series> named =
                    scrape.stream().filter(series -> series.name().equals(name)).toList();
            selected.addAll(named);
            if (named.isEmpty()) {
                missing.add(name);
            } else if (selector.group(2) != null) {
                missingValues(selector.group(2), named).forEach(missing::add);
            }
        }
        Stream.concat(GROUPING.matcher(promql).results(), SHOWN.matcher(caption).results())
                .flatMap(labels -> Stream.of(labels.group(1).split("\\s*,\\s*")))
                .filter(label ->
                        selected.stream().noneMatch(series -> series.labels().containsKey(label)))
                .forEach(missing::add);
        return missing;
    }

    /** A regular expression must be a list of alternatives, each of which is exported. */
    private static Stream<String> missingValues(String matchers, List<Series> named) {
        return MATCHER.matcher(matchers)
                .results()
                .flatMap(matcher -> Stream.of(matcher.group(2).split("\\|"))
                        .filter(value -> named.stream()
                                .noneMatch(
                                        series -> value.equals(series.labels().get(matcher.group(1)))))
                        .map(value -> matcher.group(1) + "=" + value));
    }
}
