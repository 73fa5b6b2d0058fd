package org.evo4j.index;

import java.util.Optional;
import org.evo4j.query.DocumentQuery;
import org.evo4j.value.Json;

/**
 * A count, a sum or an average of the documents that a query matches.
 *
 * @param property what is added up; empty for a count
 * @param groupBy the field for each of whose values there is a total
 */
public record TotalQuery(DocumentQuery documents, Measure measure, String property, Optional<String> groupBy) {

    /** What is asked for, with the keywords by which a contract provides it. */
    public enum Measure {
        COUNT("count", "documentsCountable", "countable", "rangeCountable"),
        SUM("sum", "documentsSummable", "summable", "rangeSummable"),
        AVERAGE("average", "documentsAverageable", "averageable", "rangeAverageable");

        private final String noun;
        final String typeKeyword;
        final String indexKeyword;
        final String rangeKeyword;

        Measure(String noun, String typeKeyword, String indexKeyword, String rangeKeyword) {
            this.noun = noun;
            this.typeKeyword = typeKeyword;
            this.indexKeyword = indexKeyword;
            this.rangeKeyword = rangeKeyword;
        }

        public boolean counts() {
            return this != SUM;
        }

        public boolean sums() {
            return this != COUNT;
        }

        @Override
        public String toString() {
            return noun;
        }
    }

    public TotalQuery with(DocumentQuery others) {
        return new TotalQuery(others, measure, property, groupBy);
    }

    @Override
    public String toString() {
        return "the " + measure + " of " + (measure.sums() ? Json.printable(property) + " in " : "") + documents;
    }
}
