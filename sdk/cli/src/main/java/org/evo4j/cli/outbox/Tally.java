package org.evo4j.cli.outbox;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.evo4j.outbox.WriteState;

/** Counts what became of an input's lines, for the message that ends a run. */
final class Tally {
    private static final String NOT_STORED = "not stored";

    private final Map<String, Long> counts = new LinkedHashMap<>();

    Tally() {
        counts.put(WriteState.COMMITTED.label(), 0L);
    }

    void add(WriteState state) {
        add(state.isPending() ? "pending" : state.label());
    }

    void addPending() {
        add(WriteState.QUEUED);
    }

    void addUnusable() {
        add("unusable");
    }

    void addNotStored() {
        add(NOT_STORED);
    }

    boolean isAllStored() {
        return !counts.containsKey(NOT_STORED);
    }

    long total() {
        return counts.values().stream().mapToLong(Long::longValue).sum();
    }

    private void add(String label) {
        counts.merge(label, 1L, Long::sum);
    }

    @Override
    public String toString() {
        return total()
                + (total() == 1 ? " line: " : " lines: ")
                + counts.entrySet().stream()
                        .map(each -> each.getValue() + " " + each.getKey())
                        .collect(Collectors.joining(", "));
    }
}
