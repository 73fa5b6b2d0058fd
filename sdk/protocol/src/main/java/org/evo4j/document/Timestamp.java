package org.evo4j.document;

import java.util.List;

/** When something happened to a document, as nodes record it. Times are in milliseconds since 1970. */
public enum Timestamp {
    CREATED_AT("$createdAt", 0),
    UPDATED_AT("$updatedAt", 1),
    TRANSFERRED_AT("$transferredAt", 2),
    CREATED_AT_BLOCK_HEIGHT("$createdAtBlockHeight", 3),
    UPDATED_AT_BLOCK_HEIGHT("$updatedAtBlockHeight", 4),
    TRANSFERRED_AT_BLOCK_HEIGHT("$transferredAtBlockHeight", 5),
    CREATED_AT_CORE_BLOCK_HEIGHT("$createdAtCoreBlockHeight", 6),
    UPDATED_AT_CORE_BLOCK_HEIGHT("$updatedAtCoreBlockHeight", 7),
    TRANSFERRED_AT_CORE_BLOCK_HEIGHT("$transferredAtCoreBlockHeight", 8),
    MODERATED_AT("$moderatedAt", 9);

    static final List<Timestamp> ALL = List.of(values());

    private final String fieldName;
    final int bit;

    Timestamp(String fieldName, int bit) {
        this.fieldName = fieldName;
        this.bit = bit;
    }

    /** Returns its name in schemas, queries and JSON. */
    public String fieldName() {
        return fieldName;
    }

    /** Returns its stored width in bytes. */
    public int width() {
        return bit >= 6 && bit <= 8 ? 4 : 8;
    }
}
