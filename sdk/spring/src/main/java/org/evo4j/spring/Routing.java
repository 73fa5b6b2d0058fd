package org.evo4j.spring;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Optional;
import javax.sql.DataSource;
import org.springframework.jdbc.core.ConnectionCallback;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DelegatingDataSource;
import org.springframework.jdbc.datasource.lookup.AbstractRoutingDataSource;

/** Keeps a data source that routes by thread from taking a write to a database that the outbox's workers never see. */
final class Routing {
    private final DataSource pool;
    private final Optional<String> home;

    Routing(DataSource pool) {
        this.pool = pool;
        this.home = routes(pool) ? Optional.of(destination()) : Optional.empty();
    }

    void requireHome() {
        if (home.isPresent() && !home.get().equals(destination())) {
            throw new IllegalStateException(
                    "the DataSource routes this thread to another database than the outbox's, where the write would never be"
                            + " delivered; submit on the default route, or define an Outbox for each database");
        }
    }

    private String destination() {
        return String.valueOf(new JdbcTemplate(pool).execute((ConnectionCallback<String>) Routing::describe));
    }

    private static String describe(Connection connection) throws SQLException {
        return connection.getMetaData().getURL() + " " + connection.getCatalog() + " " + connection.getSchema();
    }

    private static boolean routes(DataSource source) {
        DataSource target = source instanceof DelegatingDataSource proxy ? proxy.getTargetDataSource() : null;
        return source instanceof AbstractRoutingDataSource || (target != null && routes(target));
    }
}
