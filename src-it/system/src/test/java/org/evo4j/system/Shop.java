package org.evo4j.system;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.evo4j.client.Author;
import org.evo4j.client.PlatformClient;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.support.Corpus;
import org.evo4j.support.Peer;
import org.evo4j.testkit.Devnet;
import org.evo4j.transition.DocumentTransition;
import org.evo4j.transition.SignedTransition;
import tools.jackson.databind.JsonNode;

/** A devnet on loopback ports whose contract has unique, plain and compound indexes, with evo4j's client on it. */
final class Shop implements AutoCloseable {
    final Devnet devnet;
    final PlatformClient client;
    final DocumentType item;
    final Author alice;

    Shop(int protocol) {
        devnet = Devnet.builder()
                .protocol(protocol)
                .contract(schemas())
                .blockTime(Duration.ofMillis(10))
                .port(0)
                .start();
        client = PlatformClient.connect(devnet.network());
        item = devnet.contract().documentType("item");
        alice = author(0);
    }

    static String schemas() {
        try (InputStream json = Shop.class.getResourceAsStream("/shop.json")) {
            return new String(json.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    Author author(int number) {
        return new Author(devnet.identity(number).id(), devnet.identity(number).signer());
    }

    /** Stores items a00 to a29, whose other values repeat. */
    List<Document> fill() {
        return devnet.insert(IntStream.range(0, 30)
                .mapToObj(i -> item.newDocument(
                        devnet.identity(i % 2).id(),
                        Map.of(
                                "sku",
                                "a%02d".formatted(i),
                                "shelf",
                                "s" + i % 3,
                                "stock",
                                i % 10 * 40,
                                "margin",
                                i / 2 - 7)))
                .toList());
    }

    Peer connect(Peer peer) {
        peer.call("connect", Corpus.parse(devnet.toJson()));
        return peer;
    }

    /** Has the peer broadcast a transition of ours and verify the proof of its result. */
    static void send(Peer peer, SignedTransition signed) {
        String type = signed.transition() instanceof DocumentTransition write ? write.documentType() : "";
        peer.call(
                "send",
                Map.of(
                        "transition",
                        hex(signed.toBytes()),
                        "contractId",
                        signed.contractId().toString(),
                        "type",
                        type));
    }

    /** Returns JSON from a template in which single quotes stand for double ones. */
    static JsonNode json(String template, Object... values) {
        return Corpus.parse(template.replace('\'', '"').formatted(values));
    }

    static String hex(byte[] bytes) {
        return HexFormat.of().formatHex(bytes);
    }

    @Override
    public void close() {
        client.close();
        devnet.close();
    }
}
