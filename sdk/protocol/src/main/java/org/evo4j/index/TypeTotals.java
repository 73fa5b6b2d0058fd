package org.evo4j.index;

import java.util.Optional;
import org.evo4j.contract.DocumentType;
import org.evo4j.value.Value;

/**
 * What a type keeps of all its documents together.
 *
 * @param summed the property that it adds up
 */
public record TypeTotals(boolean counts, Optional<String> summed) {
    public static TypeTotals of(DocumentType type) {
        Value schema = type.schema();
        Optional<String> averaged = IndexOptions.text(schema, "documentsAverageable");
        return new TypeTotals(
                averaged.isPresent()
                        || IndexOptions.flag(schema, "documentsCountable")
                        || IndexOptions.flag(schema, "rangeCountable"),
                IndexOptions.text(schema, "documentsSummable").or(() -> averaged));
    }
}
