package org.evo4j.system.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.evo4j.client.Groups;
import org.evo4j.document.Document;
import org.evo4j.index.EntryPlan;
import org.evo4j.index.TotalPlan;
import org.evo4j.index.TotalQuery;
import org.evo4j.index.TotalQuery.Measure;
import org.evo4j.query.Average;
import org.evo4j.query.DocumentQuery;
import org.evo4j.query.InvalidQueryException;
import org.evo4j.query.Order;
import org.evo4j.value.Value;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the client makes of indexes, held to an answer that looks at every document. */
class IndexReadsTest {
    private static final int QUERIES = Integer.getInteger("queries", 50);

    @ParameterizedTest
    @ValueSource(strings = {"post", "like", "seat"})
    void aStreamHasEveryMatchOnceAndInOrder(String type) throws IOException {
        int longStreams = 0;
        try (Forum forum = new Forum(15, 600)) {
            for (int i = 0; i < QUERIES; i++) {
                DocumentQuery query = i == 0 && type.equals("post")
                        ? DocumentQuery.of(forum.type(type))
                                .where("tags", "containsAny", List.of("oak", "elm", "ash"))
                                .orderByDescending("tags")
                        : forum.anyQuery(type, true);
                if (type.equals("post")
                        && query.conditions().stream()
                                .noneMatch(clause -> clause.field().equals("tags"))) {
                    continue;
                }
                List<Document> found;
                try {
                    found = forum.client.query(query).toList();
                } catch (InvalidQueryException refused) {
                    assertThat(refused.getMessage()).as("%s", query).doesNotContain("in index");
                    continue;
                }
                assertThat(names(found))
                        .as("%s %s", query, query.order())
                        .containsExactlyInAnyOrderElementsOf(names(expected(forum, query)));
                requireOrder(found, query);
                longStreams += found.size() > 100 ? 1 : 0;
            }
        }
        assertThat(longStreams).isPositive();
    }

    /** An index has no entry for an indexOnly document without one of its properties, and one for each element of an array. */
    private static List<Document> expected(Forum forum, DocumentQuery query) {
        if (!query.type().indexOnly()) {
            return forum.matching(query);
        }
        List<String> fields = EntryPlan.first(query).index().fields();
        List<Object> wanted = query.conditions().stream()
                .filter(clause -> clause.field().equals("tags"))
                .flatMap(clause -> clause.values().stream().map(Value::toJava))
                .toList();
        return forum.matching(query).stream()
                .filter(document -> !Forum.values(document, fields).contains(null))
                .flatMap(document -> wanted.isEmpty()
                        ? Stream.of(document)
                        : ((List<?>) Forum.field(document, "tags"))
                                .stream().filter(wanted::contains).map(any -> document))
                .toList();
    }

    private static List<List<Object>> names(List<Document> documents) {
        return documents.stream()
                .map(document -> switch (document.type().name()) {
                    case "like" -> Forum.values(document, List.of("$ownerId", "postId"));
                    case "seat" -> Forum.values(document, List.of("$ownerId", "topic", "day", "score", "lang", "paid"));
                    default -> List.<Object>of(document.id());
                })
                .toList();
    }

    private static void requireOrder(List<Document> found, DocumentQuery query) {
        Comparator<Document> order =
                Comparator.comparing(document -> document.type().name());
        for (Order by : query.order()) {
            if (by.field().equals("tags")) {
                return;
            }
            Comparator<Document> next = (a, b) -> Forum.compare(Forum.field(a, by.field()), Forum.field(b, by.field()));
            order = order.thenComparing(by.ascending() ? next : next.reversed());
        }
        assertThat(found).as("%s %s", query, query.order()).isSortedAccordingTo(order);
    }

    @ParameterizedTest
    @ValueSource(ints = {14, 15})
    void totalsAreThoseOfTheMatches(int protocol) throws IOException {
        Set<String> shapes = new HashSet<>();
        try (Forum forum = new Forum(protocol, 500)) {
            for (int i = 0; i < 10 * QUERIES; i++) {
                TotalQuery query = forum.anyTotal();
                try {
                    shapes.add(query.measure() + check(forum, query));
                } catch (InvalidQueryException refused) {
                    assertThatThrownBy(() -> TotalPlan.of(query, forum.protocol))
                            .hasMessage(refused.getMessage());
                }
            }
        }
        assertThat(shapes)
                .contains("count", "sum", "average", "count grouped", "sum grouped", "average grouped")
                .anyMatch(shape -> shape.endsWith("in pages"));
    }

    private static String check(Forum forum, TotalQuery query) {
        DocumentQuery documents = query.documents();
        List<Document> matches = forum.matching(documents);
        if (query.groupBy().isEmpty()) {
            Object found = switch (query.measure()) {
                case COUNT -> forum.client.count(documents);
                case SUM -> forum.client.sum(documents, query.property());
                case AVERAGE -> forum.client.average(documents, query.property());
            };
            requireTotal(found, matches, query);
            return "";
        }
        String field = query.groupBy().get();
        Groups groups = forum.client.groupBy(documents, field);
        Map<Object, ?> found = switch (query.measure()) {
            case COUNT -> groups.count();
            case SUM -> groups.sum(query.property());
            case AVERAGE -> groups.average(query.property());
        };
        found.forEach((value, total) -> requireTotal(
                total,
                matches.stream()
                        .filter(document -> isIn(document, field, value))
                        .toList(),
                query));
        assertThat(matches)
                .as("%s", query)
                .allMatch(document -> found.keySet().stream().anyMatch(value -> isIn(document, field, value)));
        Comparator<Object> order = Forum::compare;
        assertThat(new ArrayList<>(found.keySet()))
                .isSortedAccordingTo(documents.order().contains(new Order(field, false)) ? order.reversed() : order);
        return found.size() > 100 ? " in pages" : " grouped";
    }

    private static boolean isIn(Document document, String field, Object group) {
        Object value = Forum.field(document, field);
        return value instanceof List<?> elements ? elements.contains(group) : Objects.equals(value, group);
    }

    /** The sum of counters is their number of documents, and their average is over the posts. */
    private static void requireTotal(Object found, List<Document> matches, TotalQuery query) {
        boolean ofCounters = query.property().equals("byPost");
        BigInteger sum = BigInteger.valueOf(matches.stream()
                .mapToLong(document ->
                        ofCounters ? 1 : (Long) document.get("score").orElse(0L))
                .sum());
        if (ofCounters && found instanceof Average average) {
            assertThat(average.sum()).as("%s", query).isEqualTo(sum);
        } else {
            Object expected = query.measure() == Measure.COUNT
                    ? (Object) (long) matches.size()
                    : query.measure() == Measure.SUM ? sum : new Average(matches.size(), sum);
            assertThat(found).as("%s", query).isEqualTo(expected);
        }
    }
}
