package org.evo4j.plan;

import java.util.List;
import java.util.stream.Stream;
import org.evo4j.contract.ContractConfig;
import org.evo4j.schema.SchemaValidator;
import org.evo4j.value.Value;

/** The fields with a {@code $} that a schema may name. */
final class SystemFields {
    private SystemFields() {}

    /** Whether it may stand among a type's properties. */
    static boolean isDeclarable(String name) {
        return SchemaValidator.isTimestamp(name)
                || List.of("$id", "$ownerId", "$revision").contains(name);
    }

    static boolean isIndexable(String name, Value type, ContractConfig config) {
        return switch (name) {
            case "$ownerId" -> true;
            case "$creatorId" ->
                config.version() > 0
                        && Stream.of("transferable", "tradeMode")
                                .anyMatch(
                                        option -> Schemas.integer(type, option).orElse(0L) == 1);
            case "$moderatedAt", "$moderatedBy" ->
                Schemas.members(type, "moderatorAbilities").containsKey("changeFields");
            default -> SchemaValidator.isTimestamp(name);
        };
    }
}
