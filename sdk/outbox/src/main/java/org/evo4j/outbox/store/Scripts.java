package org.evo4j.outbox.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.Stream;

/** The shipped files of DDL: one that creates today's tables, and one for each upgrade. A released upgrade never changes. */
interface Scripts {
    Scripts SHIPPED = new Scripts() {};

    /** The schema version that the scripts lead to. Each stores the version that it reaches. */
    default int version() {
        return 2;
    }

    /** The statements that lead from a version to a later one; 0 stands for no tables. */
    default List<String> from(int version, Dialect dialect) {
        try (InputStream file = requireNonNull(Scripts.class.getResourceAsStream("/" + path(version, dialect)))) {
            return Stream.of(new String(file.readAllBytes(), UTF_8)
                            .replaceAll("(?m)^--.*", "")
                            .split(";", -1))
                    .map(String::strip)
                    .filter(statement -> !statement.isEmpty())
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static String path(int version, Dialect dialect) {
        return "org/evo4j/outbox/ddl/" + dialect.label() + (version == 0 ? "" : "-upgrade-" + (version + 1)) + ".sql";
    }
}
