package org.evo4j.outbox.store;

import static java.util.Objects.requireNonNull;

import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.evo4j.outbox.OutboxException;

/** Finds JDBC drivers. They are loaded by name, since an application in one jar often keeps the service file of only one. */
final class Drivers {
    private static final Known SQLITE =
            new Known("jdbc:sqlite:", "org.sqlite.JDBC", "org.xerial:sqlite-jdbc", Map.of());
    private static final Known MYSQL = new Known(
            "jdbc:mysql:", "com.mysql.cj.jdbc.Driver", "com.mysql:mysql-connector-j", Map.of("socketTimeout", "60000"));
    private static final Known MARIADB = new Known(
            "jdbc:mariadb:",
            "org.mariadb.jdbc.Driver",
            "org.mariadb.jdbc:mariadb-java-client",
            Map.of("socketTimeout", "60000"));
    private static final List<Known> SERVERS = List.of(
            new Known(
                    "jdbc:postgresql:",
                    "org.postgresql.Driver",
                    "org.postgresql:postgresql",
                    Map.of("socketTimeout", "60", "ApplicationName", "evo4j")),
            MYSQL,
            MARIADB,
            new Known("jdbc:h2:", "org.h2.Driver", "com.h2database:h2", Map.of()));

    /** A password as a parameter, or before the host. */
    private static final Pattern SECRET = Pattern.compile("(?i)password\\d?=([^&;,)]+)|//[^/:@]*:([^@]+)@");

    private record Known(String scheme, String className, String artifact, Map<String, String> defaults) {
        boolean isPresent() {
            try {
                Class.forName(className);
                return true;
            } catch (ClassNotFoundException absent) {
                return false;
            }
        }

        /** No error names the URL, which may hold a password. */
        Driver driverFor(String url) {
            if (!isPresent()) {
                throw new OutboxException("the outbox needs the driver " + artifact + " on the class path", null);
            }
            try {
                return DriverManager.getDriver(url);
            } catch (SQLException e) {
                throw new OutboxException("the outbox needs a URL like " + scheme + "//host/database", null);
            }
        }
    }

    private Drivers() {}

    static Driver sqlite() {
        return SQLITE.driverFor(SQLITE.scheme());
    }

    /** MariaDB's driver stands in for MySQL's if that is missing. */
    static Connections.Source connectorTo(String url) {
        Known known = SERVERS.stream()
                .filter(each -> url.startsWith(each.scheme()))
                .findFirst()
                .orElseThrow(() -> new OutboxException(
                        "the outbox needs a URL that starts with one of "
                                + SERVERS.stream().map(Known::scheme).collect(Collectors.joining(" "))
                                + "; for SQLite, name the file",
                        null));
        if (known.equals(MYSQL) && !MYSQL.isPresent() && MARIADB.isPresent()) {
            // That driver would look up the user and the password of MySQL's other forms as if they were hosts.
            if (url.matches("[^?]*[(@].*")) {
                throw new OutboxException("the outbox needs a URL like jdbc:mysql://host/database?user=name", null);
            }
            return connectorTo(MARIADB.scheme() + url.substring(MYSQL.scheme().length()));
        }
        Driver driver = known.driverFor(url);
        return () -> {
            Properties defaults = new Properties();
            defaults.putAll(known.defaults());
            if (known.equals(MYSQL) || known.equals(MARIADB)) {
                // As their own clients do, so that no command line need hold the password.
                Optional.ofNullable(System.getenv("MYSQL_PWD"))
                        .filter(any -> !SECRET.matcher(url).find())
                        .ifPresent(password -> defaults.put("password", password));
            }
            try {
                return requireNonNull(driver.connect(url, defaults));
            } catch (SQLException | RuntimeException e) {
                throw withoutSecrets(e, url);
            }
        };
    }

    /** Drivers quote a URL that they cannot parse, or parts of it. */
    private static SQLException withoutSecrets(Exception failure, String url) {
        String message = String.valueOf(failure.getMessage());
        for (String secret : SECRET.matcher(url)
                .results()
                .map(found -> Objects.requireNonNullElse(found.group(1), found.group(2)))
                .toList()) {
            message = message.replace(secret, "***");
        }
        return new SQLException(message, failure instanceof SQLException known ? known.getSQLState() : null);
    }
}
