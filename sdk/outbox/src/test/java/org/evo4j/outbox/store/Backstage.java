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
            Scripts next = new Scripts() {
                @Override
                public int version() {
                    return SHIPPED.version() + 1;
                }

                @Override
                public List<String> from(int version, Dialect dialect) {
                    return Stream.concat(
                                    Stream.of(step), Stream.of("UPDATE evo4j_outbox SET schema_version = " + version()))
                            .toList();
                }
            };
            new Schema(database, network, next).open(true);
        }
    }

    /** The connections that an SQLite outbox keeps, for writing and for reading. */
    public static List<Connection> connections(Database database) throws SQLException {
        return List.of(database.write(sql -> sql.connection), database.read(sql -> sql.connection));
    }

    public static String inAWrite(Database database, String query) throws SQLException {
        return database.write(sql -> sql.text(query)).orElseThrow();
    }

    public static void execute(Database database, String statement) throws SQLException {
        new Sql(connections(database).get(0), Dialect.SQLITE).execute(statement);
    }
}
