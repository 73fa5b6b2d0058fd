package org.evo4j.outbox.store;

import java.sql.SQLException;
import java.util.List;
import org.evo4j.Network;
import org.evo4j.outbox.OutboxException;
import org.evo4j.value.Json;

/** The tables, and the numbered steps that bring any released database up to date. A released step never changes. */
final class Schema {
    static final List<List<String>> MIGRATIONS = List.of(
            List.of(
                    """
            CREATE TABLE evo4j_lanes (
                lane TEXT PRIMARY KEY,
                worker TEXT,
                fence BIGINT NOT NULL DEFAULT 0,
                lease_until BIGINT NOT NULL DEFAULT 0,
                height BIGINT NOT NULL DEFAULT 0)""",
                    """
            CREATE TABLE evo4j_writes (
                seq {SERIAL},
                write_key TEXT NOT NULL UNIQUE,
                lane TEXT NOT NULL,
                subject TEXT NOT NULL,
                intent {BYTES} NOT NULL,
                submitted_at BIGINT NOT NULL,
                revision BIGINT NOT NULL DEFAULT 0,
                phase TEXT NOT NULL,
                nonce BIGINT NOT NULL,
                nonce_count INTEGER NOT NULL DEFAULT 0,
                earlier_nonces BIGINT NOT NULL DEFAULT 0,
                document_id TEXT,
                finding TEXT,
                committed_version INTEGER NOT NULL DEFAULT -1,
                height BIGINT NOT NULL DEFAULT 0,
                error_code INTEGER,
                error_detail {BYTES},
                problem TEXT,
                finished_at BIGINT)""",
                    """
            CREATE TABLE evo4j_versions (
                seq BIGINT NOT NULL,
                version INTEGER NOT NULL,
                hash TEXT NOT NULL,
                signed {BYTES} NOT NULL,
                PRIMARY KEY (seq, version))""",
                    "CREATE INDEX evo4j_lanes_height ON evo4j_lanes (height)",
                    "CREATE INDEX evo4j_writes_lane ON evo4j_writes (lane, phase, nonce, seq)",
                    "CREATE INDEX evo4j_writes_subject ON evo4j_writes (subject, phase, seq)",
                    "CREATE INDEX evo4j_writes_document ON evo4j_writes (document_id)",
                    "CREATE INDEX evo4j_writes_finished ON evo4j_writes (finished_at)"),
            List.of(
                    "ALTER TABLE evo4j_outbox ADD COLUMN last_result BIGINT NOT NULL DEFAULT 0",
                    "ALTER TABLE evo4j_lanes ADD COLUMN pause_reason TEXT",
                    "ALTER TABLE evo4j_lanes ADD COLUMN pause_detail TEXT",
                    "ALTER TABLE evo4j_lanes ADD COLUMN paused_at BIGINT",
                    "ALTER TABLE evo4j_lanes ADD COLUMN known_nonce BIGINT",
                    "ALTER TABLE evo4j_lanes ADD COLUMN doubtful_nonce BIGINT NOT NULL DEFAULT 0",
                    "ALTER TABLE evo4j_writes ADD COLUMN reports TEXT",
                    "ALTER TABLE evo4j_writes ADD COLUMN proof_hash TEXT",
                    "ALTER TABLE evo4j_writes ADD COLUMN result_position BIGINT",
                    "ALTER TABLE evo4j_writes ADD COLUMN announce_at BIGINT",
                    "CREATE TABLE evo4j_proofs (hash TEXT PRIMARY KEY, proof {BYTES} NOT NULL)",
                    "UPDATE evo4j_writes SET result_position = seq WHERE phase NOT IN ('WAITING', 'QUEUED', 'SENDING', 'RESIGN', 'ABANDONING')",
                    "UPDATE evo4j_outbox SET last_result = (SELECT COALESCE(MAX(seq), 0) FROM evo4j_writes)",
                    "CREATE INDEX evo4j_writes_new ON evo4j_writes (seq) WHERE phase = 'NEW'",
                    "CREATE INDEX evo4j_writes_proof ON evo4j_writes (proof_hash) WHERE proof_hash IS NOT NULL",
                    "CREATE INDEX evo4j_writes_result ON evo4j_writes (result_position) WHERE result_position IS NOT NULL",
                    "CREATE INDEX evo4j_writes_announce ON evo4j_writes (announce_at) WHERE announce_at IS NOT NULL"));

    private final Database database;
    private final String network;
    private final List<List<String>> migrations;

    Schema(Database database, Network network, List<List<String>> migrations) {
        this.database = database;
        this.network = network.chainId() + " (quorum type " + network.quorumType() + ")";
        this.migrations = migrations;
    }

    /** All steps run in one transaction, so a crash leaves the old version whole. */
    void bringUpToDate() throws SQLException {
        int found = database.read(this::version);
        database.adopt();
        if (found < migrations.size()) {
            database.write(this::migrate);
        }
    }

    /** Refuses a database that another process has upgraded, or replaced, since this one opened it. */
    void requireCurrent(Sql sql) throws SQLException {
        int version = storedVersion(sql);
        if (version < migrations.size()) {
            throw refusal("has gone back to schema version " + version + "; open it again");
        }
    }

    private int migrate(Sql sql) throws SQLException {
        database.lockSchema(sql);
        int version = version(sql);
        if (version == 0) {
            sql.execute("CREATE TABLE evo4j_outbox (schema_version INTEGER NOT NULL, network TEXT NOT NULL)");
            sql.update("INSERT INTO evo4j_outbox VALUES (0, ?)", network);
        }
        for (List<String> step : migrations.subList(version, migrations.size())) {
            for (String statement : step) {
                sql.execute(database.ddl(statement));
            }
        }
        return sql.update("UPDATE evo4j_outbox SET schema_version = ?", migrations.size());
    }

    private int version(Sql sql) throws SQLException {
        return database.hasTable(sql, "evo4j_outbox") ? storedVersion(sql) : 0;
    }

    private int storedVersion(Sql sql) throws SQLException {
        int version = Integer.parseInt(sql.text("SELECT schema_version FROM evo4j_outbox")
                .orElseThrow(() -> refusal("has lost its version row; restore it from a backup")));
        if (version > migrations.size()) {
            throw refusal("has schema version " + version + ", and this release knows " + migrations.size()
                    + "; upgrade evo4j");
        }
        String owner = sql.text("SELECT network FROM evo4j_outbox").orElse("");
        if (!owner.equals(network)) {
            throw refusal("belongs to network " + Json.printable(owner) + ", not " + network
                    + "; give each network a database of its own");
        }
        return version;
    }

    private OutboxException refusal(String reason) {
        return new OutboxException("the outbox " + database.describe() + " " + reason, null);
    }
}
