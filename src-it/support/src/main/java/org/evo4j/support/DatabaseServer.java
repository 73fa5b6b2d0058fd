package org.evo4j.support;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Stream;

/** A database server of this machine's, started on a free loopback port with its files in a temporary folder. */
public final class DatabaseServer implements AutoCloseable {
    private static final boolean AS_ROOT = "root".equals(System.getProperty("user.name"));

    private final Path folder = temporaryFolder();
    private final int port = freePort();
    private final List<Process> started = new ArrayList<>();
    private final Function<String, String> urls;
    private final String firstDatabase;
    private int databases;

    private DatabaseServer(String scheme, String parameters, String firstDatabase) throws IOException {
        this.urls = name -> scheme + "://127.0.0.1:" + port + "/" + name + "?" + parameters;
        this.firstDatabase = firstDatabase;
    }

    /** Starts PostgreSQL. Unless it is to be durable, as in a benchmark, it does not wait for the disk. */
    public static DatabaseServer postgres(boolean durable, String... settings) throws IOException {
        Path initdb = program("initdb", "PostgreSQL");
        DatabaseServer server = new DatabaseServer("jdbc:postgresql", "user=postgres", "postgres");
        server.prepare(initdb, "-D", "data", "-U", "postgres", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync");
        List<String> arguments = new ArrayList<>(
                List.of("-D", "data", "-h", "127.0.0.1", "-p", "" + server.port, "-k", "", "--fsync=" + durable));
        arguments.addAll(List.of(settings));
        return server.serve(initdb.toRealPath().resolveSibling("postgres"), arguments.toArray(String[]::new));
    }

    /** Starts MariaDB, or else the MySQL server that {@code -Dmysqld} names, which is reached through MySQL's driver. */
    public static DatabaseServer mysql() throws IOException {
        Optional<Path> mysqld =
                Optional.ofNullable(System.getProperty("mysqld")).map(Path::of);
        Path program = mysqld.orElseGet(() -> program("mariadbd", "MariaDB"));
        DatabaseServer server = new DatabaseServer(mysqld.isPresent() ? "jdbc:mysql" : "jdbc:mariadb", "user=root", "");
        String data = "--datadir=" + server.folder.resolve("data");
        if (mysqld.isPresent()) {
            server.prepare(program, "--no-defaults", "--initialize-insecure", data);
        } else {
            server.prepare(Path.of("mkdir"), "data");
        }
        return server.serve(
                program,
                "--no-defaults",
                data,
                mysqld.isPresent() ? "--mysqlx=off" : "--skip-grant-tables",
                "--bind-address=127.0.0.1",
                "--port=" + server.port,
                "--socket=" + server.folder.resolve("socket"),
                "--innodb-flush-method=nosync");
    }

    /** Returns the port. */
    public int port() {
        return port;
    }

    /** Returns the URL of a database, with a user who needs no password. */
    public String url(String database) {
        return urls.apply(database);
    }

    /** Creates an empty database, and returns its URL. */
    public synchronized String newDatabase() throws SQLException {
        String name = "test" + ++databases;
        execute("CREATE DATABASE " + name);
        return url(name);
    }

    @Override
    public void close() throws IOException {
        for (Process process : started) {
            List<ProcessHandle> children = process.descendants().toList();
            process.destroyForcibly().onExit().join();
            children.forEach(ProcessHandle::destroyForcibly);
        }
        try (Stream<Path> files = Files.walk(folder)) {
            files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
        }
    }

    private void execute(String sql) throws SQLException {
        try (Connection connection = DriverManager.getConnection(url(firstDatabase));
                Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    private void prepare(Path program, String... arguments) throws IOException {
        if (start(program, arguments).onExit().join().exitValue() != 0) {
            throw failure();
        }
    }

    private DatabaseServer serve(Path program, String... arguments) throws IOException {
        Process server = start(program, arguments);
        for (int tries = 0; tries < 600 && server.isAlive(); tries++) {
            try {
                execute("SELECT 1");
                return this;
            } catch (SQLException notYet) {
                server.onExit()
                        .completeOnTimeout(server, 100, TimeUnit.MILLISECONDS)
                        .join();
            }
        }
        throw failure();
    }

    /** Servers refuse to run as root. */
    private Process start(Path program, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(
                AS_ROOT ? List.of("setpriv", "--reuid=65534", "--regid=65534", "--clear-groups") : List.of());
        command.add(program.toString());
        command.addAll(List.of(arguments));
        Process process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(
                        ProcessBuilder.Redirect.appendTo(folder.resolve("log").toFile()))
                .start();
        started.add(process);
        return process;
    }

    private IOException failure() throws IOException {
        try (this) {
            return new IOException("the database server did not start: " + Files.readString(folder.resolve("log")));
        }
    }

    /** Debian keeps servers outside most users' path. */
    private static Path program(String name, String product) {
        Stream<Path> debian = Stream.ofNullable(new File("/usr/lib/postgresql").listFiles())
                .flatMap(Stream::of)
                .map(version -> version.toPath().resolve("bin"));
        Optional<Path> found = Stream.concat(
                        Stream.of((System.getenv("PATH") + ":/usr/sbin").split(":", -1))
                                .map(Path::of),
                        debian)
                .map(folder -> folder.resolve(name))
                .filter(Files::isExecutable)
                .findFirst();
        Checkout.require(found.isPresent(), "a " + product + " server, but " + name + " is not installed");
        return found.orElseThrow();
    }

    private static Path temporaryFolder() throws IOException {
        Path folder = Files.createTempDirectory("evo4j-database");
        if (AS_ROOT) {
            Files.setAttribute(folder, "unix:uid", 65534);
        }
        return folder;
    }

    private static int freePort() throws IOException {
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return free.getLocalPort();
        }
    }
}
