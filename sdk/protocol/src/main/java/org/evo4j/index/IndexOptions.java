package org.evo4j.index;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.evo4j.codec.ByteWriter;
import org.evo4j.contract.DocumentType;
import org.evo4j.contract.Index;
import org.evo4j.value.Json;
import org.evo4j.value.Value;

/**
 * The keywords of an index that decide what it holds, with their shorthands spelled out.
 *
 * @param summed the property that it adds up
 * @param counterOf the index whose entries it counts, if it keeps counters in place of entries of its own
 * @param bucketed whether it files documents under windows of a time or a number
 * @param terminal the fields that name an entry of an {@code indexOnly} type, as the id does elsewhere
 * @param skipped the properties without which a document is left out
 * @param array the property under each of whose elements a document is filed
 */
public record IndexOptions(
        Index index,
        boolean counts,
        boolean countsRanges,
        Optional<String> summed,
        boolean sumsRanges,
        Optional<String> counterOf,
        boolean bucketed,
        List<String> terminal,
        List<String> skipped,
        Optional<String> array) {

    private static final List<String> RANKINGS = List.of("rankedCountable", "rankedSummable", "rankedAverageable");

    private record All(List<IndexOptions> byName) {}

    /** The indexes of a type by name, which is the order in which nodes prefer them. */
    public static List<IndexOptions> of(DocumentType type) {
        return type.derived(
                        All.class,
                        any -> new All(type.indexes().stream()
                                .sorted(Comparator.comparing(Index::name, ByteWriter.KEY_ORDER))
                                .map(index -> read(type, index))
                                .toList()))
                .byName();
    }

    public List<String> properties() {
        return index.properties();
    }

    /** Its properties, and then its terminal. */
    public List<String> fields() {
        return Stream.concat(properties().stream(), terminal.stream()).toList();
    }

    /** Whether the trees for a document's entries are made with the document that it refers to, and then stay. */
    public boolean preallocated() {
        return flag(index.schema(), "preallocated");
    }

    /** Whether it ranks the values of the property at this level. */
    public boolean ranks(int level) {
        return RANKINGS.stream().anyMatch(keyword -> ranks(keyword, level));
    }

    /** Whether a ranking at or above a level makes the trees of its values count all that lies below them. */
    public boolean countsBelow(int level) {
        return ranksDownTo(level, counterOf.isPresent() ? List.of("rankedAverageable") : RANKINGS);
    }

    /** Whether they add it up. Only counters are ranked by their sums above the last level. */
    public boolean sumsBelow(int level) {
        return counterOf.isPresent() && ranksDownTo(level, RANKINGS);
    }

    @Override
    public String toString() {
        return index + (terminal.isEmpty() ? "" : Json.printable(" with terminal " + terminal));
    }

    private boolean ranksDownTo(int level, List<String> keywords) {
        return level < properties().size() - 1
                && IntStream.rangeClosed(0, level)
                        .anyMatch(above -> keywords.stream().anyMatch(keyword -> ranks(keyword, above)));
    }

    private boolean ranks(String keyword, int level) {
        return (flag(index.schema(), keyword) && level == properties().size() - 1)
                || names(index.schema().get(keyword).flatMap(ranking -> ranking.get("at")))
                        .contains(properties().get(level));
    }

    private static IndexOptions read(DocumentType type, Index index) {
        Value schema = index.schema();
        Optional<String> averaged = text(schema, "averageable");
        boolean countsRanges = flag(schema, "rangeCountable") || flag(schema, "rangeAverageable");
        List<String> terminal = names(schema.get("terminal"));
        Optional<String> counterOf = text(schema, "summableOffCountIndex");
        return new IndexOptions(
                index,
                countsRanges
                        || averaged.isPresent()
                        || flag(schema, "countable")
                        || text(schema, "countable")
                                .filter(name -> name.startsWith("countable"))
                                .isPresent(),
                countsRanges,
                text(schema, "summable").or(() -> averaged).or(() -> counterOf),
                flag(schema, "rangeSummable") || flag(schema, "rangeAverageable"),
                counterOf,
                schema.get("timeRange").isPresent()
                        || schema.get("integerRange").isPresent(),
                terminal.isEmpty() && type.indexOnly() && counterOf.isEmpty() ? List.of("$ownerId") : terminal,
                flag(schema, "skipIfAbsent")
                        ? index.properties().stream()
                                .filter(field -> isOptional(type, field))
                                .toList()
                        : names(schema.get("skipIfAbsent")),
                index.properties().stream()
                        .filter(field -> IndexKeys.isArray(type, field))
                        .findFirst());
    }

    private static boolean isOptional(DocumentType type, String field) {
        return type.property(field).filter(property -> !property.required()).isPresent();
    }

    static boolean flag(Value schema, String keyword) {
        return schema.get(keyword).flatMap(Value::asBoolean).orElse(false);
    }

    static Optional<String> text(Value schema, String keyword) {
        return schema.get(keyword).flatMap(Value::asText);
    }

    /** Reads one name, or a list of them. */
    static List<String> names(Optional<Value> value) {
        return value.stream()
                .flatMap(names -> Stream.concat(Stream.of(names), names.asList().stream()))
                .flatMap(name -> name.asText().stream())
                .toList();
    }
}
