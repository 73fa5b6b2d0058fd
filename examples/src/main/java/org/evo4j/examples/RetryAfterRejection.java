package org.evo4j.examples;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.evo4j.client.Author;
import org.evo4j.client.PlatformClient;
import org.evo4j.contract.DocumentType;
import org.evo4j.testkit.Devnet;
import org.evo4j.transition.SignedTransition;

/** A write is rejected for want of credits, and is retried after a restart in a way that cannot run it twice. */
public final class RetryAfterRejection {
    private RetryAfterRejection() {}

    public static void main(String[] args) {
        try (Devnet devnet = Devnet.builder().start()) {
            DocumentType notes = devnet.contract().documentType("note");
            Author author =
                    new Author(devnet.identity(0).id(), devnet.identity(0).signer());
            List<SignedTransition> stored = new ArrayList<>(); // an application keeps each one's toBytes() on disk

            devnet.setBalance(author.id(), 0);
            try (PlatformClient client = PlatformClient.connect(devnet.network())) {
                stored.add(client.prepareDocumentCreate(
                        notes.newDocument(author.id(), Map.of("message", "hello")), author));
                System.out.println("without credits: "
                        + client.broadcaster().broadcastAndWait(stored).label());
            }

            devnet.setBalance(author.id(), Devnet.STARTING_BALANCE);
            try (PlatformClient client = PlatformClient.connect(devnet.network())) {
                stored.add(client.prepareRetry(stored.get(stored.size() - 1), author));
                System.out.println("after a top-up: "
                        + client.broadcaster().broadcastAndWait(stored).label());
            }
            System.out.println("documents: " + devnet.chain().documents(notes).size());
        }
    }
}
