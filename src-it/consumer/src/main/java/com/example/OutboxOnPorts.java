package com.example;

import java.nio.file.Path;
import java.util.Map;
import org.evo4j.client.Author;
import org.evo4j.client.PlatformClient;
import org.evo4j.outbox.Outbox;
import org.evo4j.outbox.Write;
import org.evo4j.testkit.Devnet;

/** Uses what is found at run time, and so could be missing on the module path: Netty, the driver, native code. */
public final class OutboxOnPorts {
    private OutboxOnPorts() {}

    public static void main(String[] args) {
        try (var devnet = Devnet.builder().port(0).start();
                var client = PlatformClient.connect(devnet.network())) {
            var author = new Author(devnet.identity(0).id(), devnet.identity(0).signer());
            var notes = client.contract(devnet.contract().id()).documentType("note");
            try (var outbox = Outbox.builder(client).sqlite(Path.of(args[0])).author(author).open()) {
                var write = Write.create(notes.newDocument(author.id(), Map.of("message", "hello")));
                System.out.println(outbox.submit("first", write).outcome().label());
            }
        }
    }
}
