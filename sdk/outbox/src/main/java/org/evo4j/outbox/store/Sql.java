package org.evo4j.outbox.store;

import static java.util.Objects.requireNonNull;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Statements on one connection. Values only ever travel as parameters. */
public final class Sql {
    private static final int MOST_MARKS = 200;

    final Connection connection;
    final Dialect dialect;
    private final int mostKept;
    private final Map<String, PreparedStatement> kept = new LinkedHashMap<>();

    private interface Use<T> {
        T apply(PreparedStatement statement) throws SQLException;
    }

    interface Mapper<T> {
        T map(ResultSet row) throws SQLException;
    }

    Sql(Connection connection, Dialect dialect) {
        this(connection, dialect, 0);
    }

    /** Keeps this many statements compiled, for a driver that does not. Closing the connection closes them. */
    Sql(Connection connection, Dialect dialect, int mostKept) {
        this.dialect = dialect;
        this.connection = connection;
        this.mostKept = mostKept;
    }

    static String marks(Collection<?> values) {
        return "(" + String.join(", ", Collections.nCopies(values.size(), "?")) + ")";
    }

    /** Splits values into the most that one statement names. */
    public static <T> List<List<T>> inGroups(List<T> values) {
        return IntStream.iterate(0, from -> from < values.size(), from -> from + MOST_MARKS)
                .mapToObj(from -> values.subList(from, Math.min(values.size(), from + MOST_MARKS)))
                .toList();
    }

    void execute(String statement) throws SQLException {
        try (Statement plain = connection.createStatement()) {
            plain.execute(statement);
        }
    }

    int update(String statement, @Nullable Object... values) throws SQLException {
        return run(statement, values, PreparedStatement::executeUpdate);
    }

    /** Runs one statement for each list of values, and returns whether every run changed a row. */
    boolean updateEach(String statement, List<List<@Nullable Object>> runs) throws SQLException {
        if (!dialect.countsBatches()) {
            for (List<@Nullable Object> values : runs) {
                if (update(statement, values.toArray()) == 0) {
                    return false;
                }
            }
            return true;
        }
        return run(statement, new Object[0], prepared -> {
            for (List<@Nullable Object> values : runs) {
                bind(prepared, values.toArray());
                prepared.addBatch();
            }
            return Arrays.stream(prepared.executeBatch()).allMatch(changed -> changed > 0);
        });
    }

    /** Takes what follows {@code INSERT INTO}, and returns whether the row is new. */
    boolean insertIfAbsent(String into, @Nullable Object... values) throws SQLException {
        return dialect.insertIfAbsent(this, into, values);
    }

    <T> List<T> list(Mapper<T> mapper, String query, @Nullable Object... values) throws SQLException {
        return run(query, values, prepared -> {
            try (ResultSet rows = prepared.executeQuery()) {
                List<T> results = new ArrayList<>();
                while (rows.next()) {
                    results.add(mapper.map(rows));
                }
                return results;
            }
        });
    }

    Optional<String> text(String query, @Nullable Object... values) throws SQLException {
        return list(row -> Optional.ofNullable(row.getString(1)), query, values).stream()
                .flatMap(Optional::stream)
                .findFirst();
    }

    Optional<Long> number(String query, @Nullable Object... values) throws SQLException {
        return text(query, values).map(Long::parseLong);
    }

    boolean exists(String query, @Nullable Object... values) throws SQLException {
        return !list(row -> true, query + " LIMIT 1", values).isEmpty();
    }

    private static void bind(PreparedStatement prepared, @Nullable Object[] values) throws SQLException {
        for (int i = 0; i < values.length; i++) {
            prepared.setObject(i + 1, values[i]);
        }
    }

    private <T> T run(String text, @Nullable Object[] values, Use<T> use) throws SQLException {
        PreparedStatement prepared = kept.containsKey(text) ? kept.remove(text) : connection.prepareStatement(text);
        T result;
        try {
            bind(prepared, values);
            result = use.apply(prepared);
        } catch (SQLException | RuntimeException e) {
            try (prepared) {
                throw e;
            }
        }
        kept.put(text, prepared);
        if (kept.size() > mostKept) {
            requireNonNull(kept.remove(kept.keySet().iterator().next())).close();
        }
        return result;
    }
}
