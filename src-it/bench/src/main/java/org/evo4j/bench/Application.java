package org.evo4j.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.evo4j.client.Author;
import org.evo4j.client.PlatformClient;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.OutboxBuilder;
import org.evo4j.outbox.Write;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.TestIdentity;

/** Workers in this process that share one database, each with a client and an outbox of its own. The first takes the submits. */
final class Application implements AutoCloseable {
    private final Devnet devnet;
    private final int identities;
    private final DocumentType type;
    private final List<PlatformClient> clients = new ArrayList<>();
    private final List<Outbox> outboxes = new ArrayList<>();

    Application(Devnet devnet, int identities, int workers, UnaryOperator<OutboxBuilder> store) {
        this.devnet = devnet;
        this.identities = identities;
        this.type = devnet.contract().documentType("note");
        while (outboxes.size() < workers) {
            clients.add(PlatformClient.connect(devnet.network()));
            OutboxBuilder builder = store.apply(Outbox.builder(clients.get(outboxes.size())));
            IntStream.range(0, identities).forEach(number -> builder.author(author(number)));
            outboxes.add(builder.open());
        }
    }

    PlatformClient client() {
        return clients.get(0);
    }

    Outbox outbox() {
        return outboxes.get(0);
    }

    /** The identities write in turn. */
    Author author(int write) {
        TestIdentity identity = devnet.identity(write % identities);
        return new Author(identity.id(), identity.signer());
    }

    Document note(int write) {
        return type.newDocument(devnet.identity(write % identities).id(), Map.of("message", Notes.MESSAGE));
    }

    /** Delivers creates, and returns how many a second. */
    double deliver(int writes) {
        long executed = devnet.chain().executedCount();

        long start = System.nanoTime();
        Load.deliver(outbox(), writes, i -> "note-" + (executed + i), i -> Write.create(note(i)));
        double seconds = (System.nanoTime() - start) / 1e9;
        Load.blocks(devnet.chain(), executed, writes);
        return writes / seconds;
    }

    @Override
    public void close() {
        outboxes.forEach(Outbox::close);
        clients.forEach(PlatformClient::close);
    }
}
