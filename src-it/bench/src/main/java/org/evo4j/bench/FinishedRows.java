package org.evo4j.bench;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.function.Supplier;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.WriteState;
import org.evo4j.testkit.Devnet;

/** An outbox on SQLite that already holds many committed writes. */
final class FinishedRows {
    private FinishedRows() {}

    static void run(Effort effort) throws SQLException {
        for (int rows : List.of(100 * effort.writes(), 1000 * effort.writes())) {
            try (Devnet devnet = Load.devnet(Senders.MANY, 500);
                    ScratchFolder folder = new ScratchFolder()) {
                Path file = folder.resolve("outbox.db");
                Supplier<Application> start =
                        () -> new Application(devnet, Senders.MANY, 1, builder -> builder.sqlite(file));
                try (Application first = start.get()) {
                    first.deliver(Senders.MANY);
                }
                multiply(file, rows / Senders.MANY);
                long opening = System.nanoTime();
                try (Application application = start.get()) {
                    Line.print("finished-" + rows + "-open", (System.nanoTime() - opening) / 1e6, "ms");
                    Line.print("finished-" + rows, application.deliver(10 * effort.writes()), "writes/s");
                    Outbox outbox = application.outbox();
                    time("finished-" + rows + "-stats", outbox::stats);
                    time("finished-" + rows + "-lanes", outbox::lanes);
                    time(
                            "finished-" + rows + "-list-parked",
                            () -> outbox.list(WriteState.PARKED).count());
                }
            }
        }
    }

    /** Sending so many would take too long, so real rows are copied, each under a key, a nonce and a document of its own. */
    private static void multiply(Path file, int copies) throws SQLException {
        try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + file);
                Statement statement = connection.createStatement()) {
            statement.execute("PRAGMA cache_size = 200000");
            statement.execute("""
                    WITH RECURSIVE copy(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM copy WHERE n < %d)
                    INSERT INTO evo4j_writes (write_key, lane, subject, intent, submitted_at, phase, nonce, document_id,
                        finding, committed_version, height, finished_at, proof_hash, result_position, announce_at)
                    SELECT write_key || '-' || n, lane, subject || '-' || n, intent, submitted_at, phase, 1000000 + n, hex(randomblob(22)),
                        finding, committed_version, height, finished_at - 3600000, proof_hash, result_position + n * %d, announce_at
                    FROM copy CROSS JOIN evo4j_writes""".formatted(copies - 1, Senders.MANY));
            statement.execute("""
                    INSERT INTO evo4j_versions SELECT w.seq, 0, v.hash, v.signed FROM evo4j_writes w, evo4j_versions v
                    WHERE v.seq = 1 AND w.seq > %d""".formatted(Senders.MANY));
            statement.execute("UPDATE evo4j_outbox SET last_result = (SELECT MAX(result_position) FROM evo4j_writes)");
        }
    }

    /** The least of a few calls. */
    private static void time(String name, Supplier<?> call) {
        long least = Long.MAX_VALUE;
        for (int i = 0; i < 5; i++) {
            long start = System.nanoTime();
            var unused = call.get();
            least = Math.min(least, System.nanoTime() - start);
        }
        Line.print(name, least / 1e6, "ms");
    }
}
