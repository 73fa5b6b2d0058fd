package org.evo4j.system.kill;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.evo4j.Identifier;
import org.evo4j.Network;
import org.evo4j.client.Author;
import org.evo4j.client.PlatformClient;
import org.evo4j.contract.DocumentType;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.OutboxBuilder;
import org.evo4j.outbox.Write;
import org.evo4j.signing.KeyRing;
import org.evo4j.signing.Signer;
import org.evo4j.token.TokenType;
import org.evo4j.value.Json;
import org.evo4j.value.Value;
import org.evo4j.write.CreditRequest;
import org.evo4j.write.TokenRequest;

/** An application that submits the same numbered orders on every start, and exits once all are committed. */
final class OrderService {
    static final int ORDERS = 500;
    static final long AMOUNT = 1_000_000;

    /** What each order is. */
    enum Work {
        DOCUMENT,
        CREDITS,
        TOKENS
    }

    private OrderService() {}

    /** Takes the devnet's line as a file, an SQLite file or a JDBC URL, the {@link Work}, and the payees if the orders are payments. */
    public static void main(String[] args) throws IOException {
        Value devnet = Json.parse(Files.readString(Path.of(args[0])));
        Value identity = devnet.get("identities").orElseThrow().asList().get(0);
        Author author = new Author(
                Identifier.parse(text(identity, "id")),
                KeyRing.of(
                        Signer.fromWif(text(identity, "privateKeyWif")),
                        Signer.fromWif(text(identity, "transferKeyWif"))));
        Network network = Network.of(text(devnet, "chainId"), 106)
                .withQuorumService(URI.create(text(devnet, "quorumUrl")))
                .withAddresses(devnet.get("addresses").orElseThrow().asList().stream()
                        .map(url -> URI.create(url.asText().orElseThrow()))
                        .toList());

        try (PlatformClient client = PlatformClient.connect(network)) {
            DocumentType notes = client.contract(Identifier.parse(text(devnet, "contractId")))
                    .documentType("note");
            Work work = Work.valueOf(args[2]);
            List<Identifier> payees =
                    Stream.of(args).skip(3).map(Identifier::parse).toList();
            TokenType token =
                    work == Work.TOKENS ? client.tokens().type(Identifier.parse(text(devnet, "tokenId"))) : null;
            IntFunction<Write> order = i -> switch (work) {
                case DOCUMENT -> Write.create(notes.newDocument(author.id(), Map.of("message", "order " + i)));
                case CREDITS ->
                    Write.of(new CreditRequest.Transfer(payees.get(i % payees.size()), AMOUNT), author.id());
                case TOKENS ->
                    Write.of(TokenRequest.transfer(token, payees.get(i % payees.size()), AMOUNT), author.id());
            };
            OutboxBuilder builder = Outbox.builder(client).author(author);
            if (work == Work.CREDITS) {
                builder.soleWriterOf(author.id());
            }
            try (Outbox outbox = (args[1].startsWith("jdbc:")
                            ? builder.jdbc(args[1]).lease(Duration.ofSeconds(2))
                            : builder.sqlite(Path.of(args[1])))
                    .open()) {
                IntStream.range(0, ORDERS)
                        .mapToObj(i -> outbox.submit("order-" + i, order.apply(i)))
                        .toList()
                        .forEach(handle -> handle.outcome().orElseThrow());
            }
        }
    }

    private static String text(Value json, String key) {
        return json.get(key).flatMap(Value::asText).orElseThrow();
    }
}
