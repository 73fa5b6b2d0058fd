package org.evo4j.cli.devnet;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import org.evo4j.Identifier;
import org.evo4j.cli.input.NetworkFile;
import org.evo4j.cli.option.SignOptions;
import org.evo4j.client.Author;
import org.evo4j.client.PlatformClient;
import org.evo4j.document.Document;
import org.evo4j.signing.Signer;
import org.evo4j.transition.SignedTransition;

/** The process that the demo kills, and then starts again. It finds out from the file which of the two runs it is. */
public final class DemoSender {
    static final String MESSAGE = "hello, exactly once";

    private DemoSender() {}

    /** Takes the network file, the contract, the identity and the file for the signed bytes. */
    public static void main(String[] args) throws IOException {
        Path file = Path.of(args[3]);
        try (PlatformClient client = PlatformClient.connect(NetworkFile.resolve(args[0]))) {
            if (!Files.exists(file)) {
                Author author =
                        new Author(Identifier.parse(args[2]), Signer.fromWif(System.getenv(SignOptions.KEY_VARIABLE)));
                Document note = client.contract(Identifier.parse(args[1]))
                        .documentType("note")
                        .newDocument(author.id(), Map.of("message", MESSAGE));
                Files.write(
                        file,
                        client.prepareDocumentCreate(note, author).toBytes(),
                        StandardOpenOption.CREATE_NEW,
                        StandardOpenOption.SYNC);
            }
            System.out.println(client.broadcastAndWait(SignedTransition.fromBytes(Files.readAllBytes(file)))
                    .label());
        }
    }
}
