package org.evo4j.outbox.store;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Stream;
import org.evo4j.Network;

/** Reaches into the store, as a future release or a test of its cost must. */
public final class Backstage {
    private Backstage() {}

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

    /** The connections that an SQLite outbox keeps, for writing and for reading. */
    public static List<Connection> connections(Database database) throws SQLException {
        return List.of(database.write(sql -> sql.connection), database.read(sql -> sql.connection));
    }

    public static void execute(Database database, String statement) throws SQLException {
        new Sql(connections(database).get(0)).execute(statement);
    }
}
