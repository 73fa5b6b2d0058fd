package org.evo4j.outbox.store;

import java.sql.SQLException;
import java.util.List;
import java.util.stream.Stream;
import org.evo4j.Network;

/** Stands in for a future release. */
public final class Migrations {
    private Migrations() {}

    public static void applyNext(Database database, Network network, String... step) throws SQLException {
        try (database) {
            new Schema(
                            database,
                            network,
                            Stream.concat(Schema.MIGRATIONS.stream(), Stream.of(List.of(step)))
                                    .toList())
                    .bringUpToDate();
        }
    }

    /** Runs a statement on the outbox's own connection. */
    public static void execute(Database database, String statement) throws SQLException {
        database.read(sql -> {
            sql.execute(statement);
            return true;
        });
    }
}
