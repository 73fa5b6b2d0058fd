package org.evo4j.client.deployment;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Another loopback address for a node, which counts connections and can cut them. */
final class Relay implements AutoCloseable {
    private final ServerSocket server = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final List<Socket> accepted = new CopyOnWriteArrayList<>();
    private final ExecutorService threads = Executors.newCachedThreadPool();

    Relay(URI node) throws IOException {
        threads.execute(() -> {
            try {
                while (true) {
                    Socket client = server.accept();
                    accepted.add(client);
                    Socket target = new Socket(node.getHost(), node.getPort());
                    threads.execute(() -> copy(client, target));
                    threads.execute(() -> copy(target, client));
                }
            } catch (IOException closed) {
                // The relay has ended.
            }
        });
    }

    private static void copy(Socket from, Socket to) {
        try (from;
                to) {
            to.setTcpNoDelay(true);
            from.getInputStream().transferTo(to.getOutputStream());
        } catch (IOException closed) {
            // Either end has hung up.
        }
    }

    URI address() {
        return URI.create("http://127.0.0.1:" + server.getLocalPort());
    }

    int connections() {
        return accepted.size();
    }

    void cutConnections() throws IOException {
        for (Socket socket : accepted) {
            socket.close();
        }
    }

    @Override
    public void close() throws IOException {
        server.close();
        cutConnections();
        threads.shutdown();
    }
}
