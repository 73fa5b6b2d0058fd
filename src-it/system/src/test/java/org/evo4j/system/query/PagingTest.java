package org.evo4j.system.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.evo4j.client.read.Read;
import org.evo4j.client.read.Reads;
import org.evo4j.document.Document;
import org.evo4j.index.QueryPlan;
import org.evo4j.query.DocumentQuery;
import org.evo4j.query.InvalidQueryException;
import org.evo4j.query.Order;
import org.evo4j.value.Value;
import org.evo4j.verify.Page;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Pages of any size add up to what filtering and sorting the documents in memory gives. */
class PagingTest {
    @ParameterizedTest
    @CsvSource({"11, true", "13, true", "13, false", "14, true", "15, false"})
    void pagesHoldEveryMatchOnceAndInOrder(int protocol, boolean prove) {
        int finished = 0;
        try (Shelf shelf = new Shelf(protocol, 130)) {
            for (int i = 0; i < 150; i++) {
                DocumentQuery query = shelf.anyQuery().limit(7 + shelf.random.nextInt(40));
                // Before 14 the keys of an unsigned property do not sort as its values, so its ranges mean something
                // else.
                if (protocol < 14
                        && query.order().stream()
                                .anyMatch(order -> order.field().equals("size"))) {
                    continue;
                }
                try {
                    List<Document> found = readAll(shelf, query, prove);
                    assertThat(Shelf.ids(found))
                            .as("%s %s", query, query.order())
                            .containsExactlyInAnyOrderElementsOf(Shelf.ids(shelf.documents.stream()
                                    .filter(document -> matches(query, document))
                                    .toList()));
                    assertThat(found).as("%s %s", query, query.order()).isSortedAccordingTo(order(query));
                    if (!found.isEmpty() && i % 3 == 0) {
                        resumesByValue(shelf, query, found, prove);
                    }
                    finished++;
                } catch (InvalidQueryException refused) {
                    assertThat(refused)
                            .hasMessageMatching(".*(protocol 1. (cannot resume|would walk)|several in clauses).*");
                }
            }
        }
        assertThat(finished).isGreaterThan(protocol < 14 ? 80 : 130);
    }

    @ParameterizedTest
    @ValueSource(ints = {13, 14})
    void moreThanAPageOfTiesIsReadOrRefusedButNeverCutShort(int protocol) {
        try (Shelf shelf = new Shelf(protocol, 500)) {
            DocumentQuery ties = DocumentQuery.of(shelf.type).where("tilt", "==", 0);
            long count = shelf.documents.stream()
                    .filter(document -> matches(ties, document))
                    .count();
            assertThat(count).isGreaterThan(100);
            if (protocol < 14) {
                assertThatThrownBy(() -> readAll(shelf, ties, true)).hasMessageContaining("equal indexed values");
            } else {
                assertThat(readAll(shelf, ties, true)).hasSize((int) count);
            }
        }
    }

    /** A stream can place rows by itself, and a query narrowed to one of them loses none from there on. */
    private static void resumesByValue(Shelf shelf, DocumentQuery query, List<Document> found, boolean prove) {
        QueryPlan plan = QueryPlan.of(query, shelf.protocol);
        assertThat(found).as("%s %s", query, query.order()).isSortedAccordingTo(plan.rowOrder());
        int from = found.size() * 2 / 3;
        DocumentQuery narrowed = plan.narrowedTo(found.get(from)).query().limit(100);
        assertThat(readAll(shelf, narrowed, prove))
                .as("%s %s", narrowed, narrowed.order())
                .isSubsetOf(found)
                .endsWith(found.subList(from, found.size()).toArray(Document[]::new));
    }

    private static List<Document> readAll(Shelf shelf, DocumentQuery query, boolean prove) {
        List<Document> found = new ArrayList<>();
        for (boolean more = true; more; ) {
            Read<Page> read = Reads.documents(
                    found.isEmpty()
                            ? query
                            : query.startAfter(found.get(found.size() - 1).id()));
            Page page = prove ? shelf.read(read) : shelf.ask(read, false).unproved();
            assertThat(page.documents())
                    .hasSizeBetween(page.more() ? 1 : 0, query.limit().orElse(100));
            found.addAll(page.documents());
            assertThat(found).hasSizeLessThanOrEqualTo(shelf.documents.size());
            more = page.more();
        }
        return found;
    }

    private static boolean matches(DocumentQuery query, Document document) {
        return query.conditions().stream().allMatch(clause -> {
            Value value = Value.of(document.get(clause.field()).orElse(null));
            int sign = compare(value, clause.values().get(0));
            return switch (clause.operator()) {
                case IN -> clause.values().stream().anyMatch(each -> compare(value, each) == 0);
                case STARTS_WITH ->
                    value.asText()
                            .orElse("")
                            .startsWith(clause.operand().asText().orElseThrow());
                default -> clause.operator().symbol().contains(sign < 0 ? "<" : sign > 0 ? ">" : "=");
            };
        });
    }

    private static Comparator<Document> order(DocumentQuery query) {
        Comparator<Document> all =
                Comparator.comparing(document -> document.type().name());
        for (Order order : query.order()) {
            Comparator<Document> one = Comparator.comparing(
                    document -> Value.of(document.get(order.field()).orElse(null)), PagingTest::compare);
            all = all.thenComparing(order.ascending() ? one : one.reversed());
        }
        return all;
    }

    /** An absent value sorts first. */
    private static int compare(Value a, Value b) {
        return a.asInteger().isPresent()
                ? a.asInteger().get().compareTo(b.asInteger().orElseThrow())
                : a.asText().orElse("").compareTo(b.asText().orElse(""));
    }
}
