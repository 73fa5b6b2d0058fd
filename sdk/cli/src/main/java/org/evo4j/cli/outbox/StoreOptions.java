package org.evo4j.cli.outbox;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.evo4j.cli.terminal.UsageException;
import org.evo4j.client.PlatformClient;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.OutboxBuilder;
import org.evo4j.outbox.store.Database;
import org.evo4j.outbox.store.JdbcDatabase;
import org.evo4j.outbox.store.SqliteDatabase;
import picocli.CommandLine.Option;

/** {@code --outbox}. */
final class StoreOptions {
    /** Held so that its level lasts: the driver's own warnings quote the URL, password and all. */
    private static final java.util.logging.Logger DRIVER_LOG = java.util.logging.Logger.getLogger("org.postgresql");

    private static final List<String> SERVERS = List.of("jdbc:postgresql:", "jdbc:mysql:", "jdbc:mariadb:");
    private static final String SQLITE = "jdbc:sqlite:";

    @Option(
            names = "--outbox",
            required = true,
            paramLabel = "FILE_OR_JDBC_URL",
            description =
                    "An SQLite file, or a JDBC URL of PostgreSQL, MySQL or MariaDB, such as jdbc:postgresql://host/database?user=name. The password is in ~/.pgpass or, for the last two, in MYSQL_PWD.")
    String location;

    static {
        DRIVER_LOG.setLevel(java.util.logging.Level.OFF);
    }

    Database database() {
        return file().<Database>map(SqliteDatabase::new).orElseGet(() -> JdbcDatabase.of(location));
    }

    OutboxBuilder builder(PlatformClient client) {
        OutboxBuilder builder = Outbox.builder(client);
        return file().map(builder::sqlite).orElseGet(() -> builder.jdbc(location));
    }

    boolean exists() {
        return file().map(Files::exists).orElse(true);
    }

    /** A mistyped path must not pass for an empty outbox. */
    void requireExisting() {
        if (!exists()) {
            throw new UsageException("there is no outbox " + location);
        }
    }

    /** Makes Ctrl-C and SIGTERM hand its work over at once. */
    static Outbox closeAtExit(Outbox outbox) {
        Runtime.getRuntime().addShutdownHook(new Thread(outbox::close));
        return outbox;
    }

    private Optional<Path> file() {
        if (SERVERS.stream().anyMatch(location::startsWith)) {
            return Optional.empty();
        }
        String path = location.startsWith(SQLITE) ? location.substring(SQLITE.length()) : location;
        if (path.isBlank() || path.startsWith(":memory:") || path.startsWith("jdbc:") || path.contains("://")) {
            throw new UsageException(
                    "--outbox is a file, or a URL such as jdbc:postgresql://host/database?user=name; jdbc:mysql and jdbc:mariadb work too");
        }
        return Optional.of(Path.of(path));
    }
}
