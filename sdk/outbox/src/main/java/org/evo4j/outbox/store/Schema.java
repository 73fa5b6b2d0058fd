package org.evo4j.outbox.store;

import java.sql.SQLException;
import org.evo4j.Network;
import org.evo4j.outbox.OutboxException;
import org.evo4j.value.Json;

/** Brings any released database up to date, and refuses one that is newer or another network's. */
final class Schema {
    private static final String UNCLAIMED = "unclaimed";

    private final Database database;
    private final String network;
    private final Scripts scripts;

    Schema(Database database, Network network, Scripts scripts) {
        this.database = database;
        this.network = nameOf(network);
        this.scripts = scripts;
    }

    static String nameOf(Network network) {
        return network.chainId() + " (quorum type " + network.quorumType() + ")";
    }

    void open(boolean changesTables) throws SQLException {
        int found = database.read(sql -> changesTables ? version(sql) : requireMigrated(sql));
        database.adopt();
        if (found < scripts.version()) {
            database.migrate(this::migrate);
        }
        if (database.read(Schema::owner).equals(UNCLAIMED)) {
            database.write(sql -> {
                sql.update("UPDATE evo4j_outbox SET network = ? WHERE network = ?", network, UNCLAIMED);
                return storedVersion(sql);
            });
        }
    }

    /** Refuses a database that another process has upgraded, or replaced, since this one opened it. */
    void requireCurrent(Sql sql) throws SQLException {
        int version = storedVersion(sql);
        if (version < scripts.version()) {
            throw refusal("has gone back to schema version " + version + "; open it again");
        }
    }

    private OutboxException refusal(String reason) {
        return new OutboxException("the outbox " + database.describe() + " " + reason, null);
    }

    private int requireMigrated(Sql sql) throws SQLException {
        int version = version(sql);
        if (version < scripts.version()) {
            throw refusal((version == 0 ? "has no tables" : "has schema version " + version)
                    + ", and creating tables is turned off; add " + Scripts.path(version, sql.dialect)
                    + " from the evo4j-outbox jar to your migrations");
        }
        return version;
    }

    private int migrate(Sql sql) throws SQLException {
        int version = version(sql);
        while (version < scripts.version()) {
            for (String statement : scripts.from(version, sql.dialect)) {
                sql.execute(statement);
            }
            version = storedVersion(sql);
        }
        return version;
    }

    private int version(Sql sql) throws SQLException {
        if (!sql.exists(sql.dialect.findTable, "evo4j_outbox")) {
            return 0;
        }
        boolean halfCreated = !sql.dialect.undoesDdl()
                && !sql.exists("SELECT 1 FROM evo4j_outbox")
                && !sql.exists("SELECT 1 FROM evo4j_writes");
        return halfCreated ? 0 : storedVersion(sql);
    }

    private int storedVersion(Sql sql) throws SQLException {
        int version = Integer.parseInt(sql.text("SELECT schema_version FROM evo4j_outbox")
                .orElseThrow(() -> refusal("has lost its version row; restore it from a backup")));
        if (version > scripts.version()) {
            throw refusal("has schema version " + version + ", and this release knows " + scripts.version()
                    + "; upgrade evo4j");
        }
        String owner = owner(sql);
        if (!owner.equals(network) && !owner.equals(UNCLAIMED)) {
            throw refusal("belongs to network " + Json.printable(owner) + ", not " + network
                    + "; give each network a database of its own");
        }
        return version;
    }

    private static String owner(Sql sql) throws SQLException {
        return sql.text("SELECT network FROM evo4j_outbox").orElse(UNCLAIMED);
    }
}
