package org.evo4j.examples;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import org.evo4j.client.Author;
import org.evo4j.client.Outcome;
import org.evo4j.client.PlatformClient;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.testkit.Devnet;
import org.evo4j.transition.SignedTransition;

/** Two phases by hand: store the signed bytes before sending them, and after a crash send the same bytes again. */
public final class CrashRecovery {
    private CrashRecovery() {}

    public static void main(String[] args) throws IOException {
        Path file = Files.createTempFile("note", ".signed");
        try (Devnet devnet = Devnet.builder().start()) {
            DocumentType notes = devnet.contract().documentType("note");
            Author author =
                    new Author(devnet.identity(0).id(), devnet.identity(0).signer());

            try (PlatformClient client = PlatformClient.connect(devnet.network())) {
                Document note = notes.newDocument(author.id(), Map.of("message", "hello"));
                SignedTransition signed = client.prepareDocumentCreate(note, author);
                Files.write(file, signed.toBytes(), StandardOpenOption.SYNC); // durable before the first send
                client.broadcastStateTransition(signed);
                System.out.println("sent, then crashed before any result");
            }

            // After the restart. This needs no key, and is right whether or not the first send arrived.
            try (PlatformClient client = PlatformClient.connect(devnet.network())) {
                Outcome outcome = client.broadcastAndWait(SignedTransition.fromBytes(Files.readAllBytes(file)));
                System.out.println("resumed: " + outcome.label());
                if (outcome.isFinal()) {
                    Files.delete(file);
                }
            }
            System.out.println("documents: " + devnet.chain().documents(notes).size());
        }
    }
}
