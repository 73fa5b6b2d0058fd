package org.evo4j.examples;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.evo4j.Identifier;
import org.evo4j.client.Author;
import org.evo4j.client.PlatformClient;
import org.evo4j.name.Name;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.Write;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.Fault;
import org.evo4j.token.TokenType;
import org.evo4j.write.TokenRequest;

/** Pays forty equal rewards to a name, twice over, on a network that loses half its replies. Each is paid once. */
public final class TokenPayout {
    private TokenPayout() {}

    public static void main(String[] args) throws IOException {
        try (Devnet devnet = Devnet.builder().fault(Fault.LOSE_REPLY, 0.5).start();
                PlatformClient client = PlatformClient.connect(devnet.network())) {
            devnet.giveName(devnet.identity(1).id(), "bob");
            Author treasury =
                    new Author(devnet.identity(0).id(), devnet.identity(0).signer());
            TokenType token = client.tokens().type(devnet.token().id());

            // A name can be sold, so store the identity that it stands for beside the reward.
            Identifier bob = client.names().resolve(Name.parse("bob.dash")).orElseThrow();
            Map<String, Write> rewards = new LinkedHashMap<>();
            for (int week = 1; week <= 40; week++) {
                rewards.put(
                        "week-" + week,
                        Write.of(TokenRequest.transfer(token, bob, token.parse("25 tokens")), treasury.id()));
            }

            Path file = Files.createTempDirectory("evo4j").resolve("outbox.db");
            for (int run = 1; run <= 2; run++) {
                try (Outbox outbox = Outbox.builder(client)
                        .sqlite(file)
                        .author(treasury)
                        .soleWriterOf(treasury.id())
                        .open()) {
                    outbox.submitAll(rewards).forEach(reward -> reward.outcome().orElseThrow());
                }
                System.out.println("after run " + run + ", bob has "
                        + token.format(client.tokens().balance(token, bob)));
            }
            Files.delete(file);
            Files.delete(file.getParent());
        }
    }
}
