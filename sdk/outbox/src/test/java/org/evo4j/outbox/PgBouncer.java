package org.evo4j.outbox;

import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import org.evo4j.support.Checkout;

/** PgBouncer on loopback, in transaction mode. It wipes the session after every transaction, as a change of server connection would. */
record PgBouncer(Process process, String url) implements AutoCloseable {
    private static final Path PROGRAM = Path.of("/usr/sbin/pgbouncer");

    static PgBouncer start(Path folder, int serverPort, String database) throws IOException, InterruptedException {
        Checkout.require(Files.isExecutable(PROGRAM), "PgBouncer at " + PROGRAM);
        InetAddress loopback = InetAddress.getLoopbackAddress();
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, loopback)) {
            port = free.getLocalPort();
        }
        Path settings = Files.writeString(folder.resolve("pgbouncer.ini"), """
                [databases]
                %s = host=127.0.0.1 port=%d user=postgres
                [pgbouncer]
                listen_addr = 127.0.0.1
                listen_port = %d
                unix_socket_dir =
                auth_type = any
                pool_mode = transaction
                server_reset_query_always = 1
                %s
                """.formatted(
                database, serverPort, port, "root".equals(System.getProperty("user.name")) ? "user = nobody" : ""));
        Process process = new ProcessBuilder(PROGRAM.toString(), settings.toString())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile())
                .start();
        for (int tries = 0; tries < 200 && process.isAlive(); tries++) {
            try {
                new Socket(loopback, port).close();
                return new PgBouncer(
                        process, "jdbc:postgresql://127.0.0.1:" + port + "/" + database + "?user=postgres");
            } catch (ConnectException notYet) {
                Thread.sleep(50);
            }
        }
        process.destroyForcibly();
        throw new AssertionError("PgBouncer did not start: " + Files.readString(folder.resolve("log")));
    }

    @Override
    public void close() {
        process.destroyForcibly();
    }
}
