package org.evo4j.examples;

import java.util.Map;
import org.evo4j.client.Author;
import org.evo4j.client.PlatformClient;
import org.evo4j.query.DocumentQuery;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.Fault;

public class QuickStart {
    public static void main(String[] args) {
        // A simulated network that loses half its replies. For a real one, use Network.testnet().
        try (var devnet = Devnet.builder().fault(Fault.LOSE_REPLY, 0.5).start();
                var client = PlatformClient.connect(devnet.network())) {
            var author = new Author(devnet.identity(0).id(), devnet.identity(0).signer());
            var notes = client.contract(devnet.contract().id()).documentType("note");
            var note = notes.newDocument(author.id(), Map.of("message", "hello"));

            var signed = client.prepareDocumentCreate(note, author); // sends nothing; store signed.toBytes()
            client.broadcastAndWait(signed);
            var outcome = client.broadcastAndWait(signed); // a retry, even after a crash, is the same write

            long documents = client.query(DocumentQuery.of(notes)).count();
            System.out.println(outcome.label() + ", " + documents + " document");
        }
    }
}
