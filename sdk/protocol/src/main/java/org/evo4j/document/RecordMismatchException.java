package org.evo4j.document;

import java.util.List;
import java.util.stream.Collectors;
import org.evo4j.Evo4jException;
import org.evo4j.Violation;
import org.evo4j.contract.DocumentType;
import org.jspecify.annotations.Nullable;

/** A Java record does not fit a document or its type. */
public final class RecordMismatchException extends Evo4jException {
    private final List<Violation> mismatches;

    RecordMismatchException(Class<?> record, DocumentType type, List<Violation> mismatches, @Nullable Throwable cause) {
        super(
                record.getSimpleName() + " does not fit " + type + ": "
                        + mismatches.stream().limit(20).map(Violation::toString).collect(Collectors.joining("; ")),
                cause);
        this.mismatches = List.copyOf(mismatches);
    }

    /** Returns every mismatch, by the path of the property. */
    public List<Violation> mismatches() {
        return mismatches;
    }
}
