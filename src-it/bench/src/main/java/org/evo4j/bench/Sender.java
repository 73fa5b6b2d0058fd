package org.evo4j.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.sun.management.OperatingSystemMXBean;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.evo4j.Identifier;
import org.evo4j.Network;
import org.evo4j.client.Author;
import org.evo4j.client.PlatformClient;
import org.evo4j.contract.DocumentType;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.OutboxBuilder;
import org.evo4j.outbox.Write;
import org.evo4j.signing.Signer;
import org.evo4j.token.TokenType;
import org.evo4j.write.TokenRequest;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** An application with an outbox on SQLite, in a process of its own. It takes the same calls as the official SDK's script. */
public final class Sender implements AutoCloseable {
    private static final JsonMapper JSON = new JsonMapper();

    /** As the manual advises for many identities. */
    private static final int THREADS_FOR_MANY = 16;

    private final ScratchFolder folder = new ScratchFolder();
    private final List<Identifier> identities = new ArrayList<>();
    private final PlatformClient client;
    private final Outbox outbox;
    private final DocumentType note;
    private final TokenType token;
    private int keys;

    private Sender(JsonNode devnet, int writers) {
        client = PlatformClient.connect(Network.of(
                        devnet.path("chainId").asString(),
                        devnet.path("quorumType").asInt())
                .withAddresses(devnet.path("addresses")
                        .valueStream()
                        .map(each -> URI.create(each.asString()))
                        .toList())
                .withQuorumService(URI.create(devnet.path("quorumUrl").asString())));
        OutboxBuilder builder = Outbox.builder(client).sqlite(folder.resolve("outbox.db"));
        if (writers == Senders.MANY) {
            builder.workers(THREADS_FOR_MANY);
        }
        for (JsonNode identity : devnet.path("identities")) {
            Identifier id = Identifier.parse(identity.path("id").asString());
            identities.add(id);
            if (identities.size() <= writers) {
                builder.author(new Author(
                        id, Signer.fromWif(identity.path("privateKeyWif").asString())));
            }
        }

        outbox = builder.soleWriterOf(identities.get(Senders.SOLE_WRITER)).open();
        note = client.contract(Identifier.parse(devnet.path("contractId").asString()))
                .documentType("note");
        token = new TokenType(
                client.contract(Identifier.parse(devnet.path("tokenContractId").asString())), 0);
    }

    public static void main(String[] arguments) throws IOException, InterruptedException {
        BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, UTF_8));
        Sender sender = null;
        for (String line = requests.readLine(); line != null; line = requests.readLine()) {
            JsonNode request = JSON.readTree(line);
            JsonNode given = request.path("args");
            Object result = true;
            switch (request.path("call").asString()) {
                case "connect" ->
                    sender = new Sender(
                            given.path("devnet"), given.path("writers").asInt());
                case "send" -> result = requireNonNull(sender).send(JSON.treeToValue(given, Work.class));
                default -> requireNonNull(sender).close();
            }
            System.out.println("=" + JSON.writeValueAsString(Map.of("result", result)));
        }
    }

    /** Times from making the first write to the last proved outcome. */
    private Map<String, Double> send(Work work) throws InterruptedException {
        Thread.sleep(Math.max(0, work.startAt() - System.currentTimeMillis()));
        OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
        long cpu = system.getProcessCpuTime();
        long start = System.nanoTime();
        Load.deliver(outbox, work.writes(), i -> "key-" + keys++, i -> write(work, i));
        return Map.of(
                "seconds", (System.nanoTime() - start) / 1e9, "cpuSeconds", (system.getProcessCpuTime() - cpu) / 1e9);
    }

    private Write write(Work work, int number) {
        Identifier author = identities.get(work.first() + number % work.identities());
        return work.pays()
                ? Write.of(TokenRequest.transfer(token, identities.get(identities.size() - 1 - number), 1), author)
                : Write.create(note.newDocument(author, Map.of("message", Notes.MESSAGE)));
    }

    @Override
    public void close() {
        try (folder;
                client) {
            outbox.close();
        }
    }
}
