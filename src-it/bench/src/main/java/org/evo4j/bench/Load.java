package org.evo4j.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.evo4j.client.Author;
import org.evo4j.client.Outcome;
import org.evo4j.client.PlatformClient;
import org.evo4j.contract.DocumentType;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.OutboxBuilder;
import org.evo4j.outbox.Write;
import org.evo4j.outbox.WriteHandle;
import org.evo4j.testkit.ChainRecord;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.TestIdentity;

/** Creates sent through outboxes to a devnet on loopback ports, with proofs on and 500 ms blocks. */
final class Load {
    private Load() {}

    record Result(double writesPerSecond, double writesPerBlock, double requestsPerWrite) {}

    /** At protocol 13, the newest that the official SDK speaks. */
    static Devnet devnet(int identities) {
        return Devnet.builder()
                .protocol(13)
                .port(0)
                .blockTime(Duration.ofMillis(500))
                .identities(identities)
                .start();
    }

    /** Times one client and its outbox on a new SQLite file. */
    static Result onSqlite(Devnet devnet, int identities, int writes) throws IOException {
        Path folder = Files.createTempDirectory("evo4j-bench");
        try {
            return run(devnet, identities, writes, 1, builder -> builder.sqlite(folder.resolve("outbox.db")));
        } finally {
            try (Stream<Path> files = Files.walk(folder)) {
                for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(file);
                }
            }
        }
    }

    /** Times from the first submit to the last proved outcome. Each worker has a client and an outbox of its own. */
    static Result run(Devnet devnet, int identities, int writes, int workers, UnaryOperator<OutboxBuilder> store) {
        List<TestIdentity> authors =
                IntStream.range(0, identities).mapToObj(devnet::identity).toList();
        List<PlatformClient> clients = new ArrayList<>();
        List<Outbox> outboxes = new ArrayList<>();
        ChainRecord chain = devnet.chain();
        long requestsBefore = chain.requests();
        try {
            while (outboxes.size() < workers) {
                clients.add(PlatformClient.connect(devnet.network()));
                OutboxBuilder builder = store.apply(Outbox.builder(clients.get(outboxes.size())));
                authors.forEach(author -> builder.author(new Author(author.id(), author.signer())));
                outboxes.add(builder.open());
            }
            DocumentType note = clients.get(0).contract(devnet.contract().id()).documentType("note");
            Map<String, Write> batch = new LinkedHashMap<>();
            for (int i = 0; i < writes; i++) {
                batch.put(
                        "note-" + i,
                        Write.create(
                                note.newDocument(authors.get(i % identities).id(), Map.of("message", Notes.MESSAGE))));
            }
            int executedBefore = chain.executed().size();
            long start = System.nanoTime();
            for (WriteHandle handle : outboxes.get(0).submitAll(batch)) {
                if (!(handle.outcome() instanceof Outcome.Committed)) {
                    throw new IllegalStateException(handle + " ended as " + handle.outcome());
                }
            }
            double seconds = (System.nanoTime() - start) / 1e9;
            return new Result(
                    writes / seconds,
                    writes / blocks(chain, executedBefore, writes),
                    (double) (chain.requests() - requestsBefore) / writes);
        } finally {
            outboxes.forEach(Outbox::close);
            clients.forEach(PlatformClient::close);
        }
    }

    /** The blocks from the first write's to the last one's, after checking that each write ran exactly once. */
    private static double blocks(ChainRecord chain, int executedBefore, int writes) {
        List<ChainRecord.Executed> ran =
                chain.executed().stream().skip(executedBefore).toList();
        if (ran.size() != writes || !ran.stream().allMatch(ChainRecord.Executed::succeeded)) {
            throw new IllegalStateException(ran.size() + " transitions ran for " + writes + " writes, or one failed");
        }
        return (double) ran.get(writes - 1).height() - ran.get(0).height() + 1;
    }
}
