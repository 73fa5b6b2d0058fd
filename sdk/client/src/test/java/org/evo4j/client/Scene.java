package org.evo4j.client;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.evo4j.Identifier;
import org.evo4j.client.engine.ClientEngine;
import org.evo4j.client.read.Read;
import org.evo4j.client.receipt.Receipt;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.DevnetBuilder;
import org.evo4j.testkit.Reply;
import org.evo4j.testkit.Rpc;
import org.evo4j.transition.SignedTransition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** A simulated network on virtual time, a client of it, and the first identity as author. */
abstract class Scene {
    static final String SCHEMAS = """
            {"note": {"type": "object", "documentsMutable": true, "canBeDeleted": true, "transferable": 1, "tradeMode": 1,
               "indices": [{"name": "slot", "properties": [{"slot": "asc"}], "unique": true}, {"name": "rank", "properties": [{"rank": "asc"}]}],
               "properties": {"message": {"type": "string", "maxLength": 1000, "position": 0},
                              "slot": {"type": "string", "maxLength": 40, "position": 1},
                              "rank": {"type": "integer", "minimum": 0, "maximum": 1000, "position": 2}},
               "required": ["message", "$createdAt"], "additionalProperties": false},
             "deed": {"type": "object", "documentsMutable": false, "canBeDeleted": false, "signatureSecurityLevelRequirement": 1,
               "properties": {"text": {"type": "string", "position": 0}, "more": {"type": "string", "position": 1}, "yet": {"type": "string", "position": 2},
                              "extra": {"type": "string", "position": 3}, "last": {"type": "string", "position": 4}},
               "additionalProperties": false}}""";

    private final List<PlatformClient> clients = new ArrayList<>();
    Devnet devnet;
    PlatformClient client;
    DocumentType notes;
    Author author;

    static DevnetBuilder network() {
        return Devnet.builder().contract(SCHEMAS).virtualTime();
    }

    @BeforeEach
    void startDefault() {
        start(network());
    }

    @AfterEach
    void stop() {
        clients.forEach(PlatformClient::close);
        if (devnet != null) {
            devnet.close();
        }
    }

    void start(DevnetBuilder network) {
        stop();
        devnet = network.start();
        client = connect(builder -> builder);
        notes = devnet.contract().documentType("note");
        author = author(0);
    }

    /** A new client remembers nothing, like one in another process. */
    PlatformClient connect(UnaryOperator<ClientBuilder> settings) {
        PlatformClient another = settings.apply(PlatformClient.builder(devnet.network())
                        .time(devnet.time())
                        .random(new Random(clients.size())))
                .build();
        clients.add(another);
        return another;
    }

    PlatformClient stranger() {
        return connect(builder -> builder);
    }

    Author author(int number) {
        return new Author(devnet.identity(number).id(), devnet.identity(number).signer());
    }

    Document note(String message) {
        return notes.newDocument(author.id(), Map.of("message", message));
    }

    Document inSlot(String message) {
        return note(message).with("slot", "taken");
    }

    SignedTransition prepare(String message) {
        return client.prepareDocumentCreate(note(message), author);
    }

    SignedTransition prepare(String message, long nonce) {
        return stranger()
                .prepareDocumentCreate(
                        note(message), author, WriteOptions.defaults().withNonce(nonce));
    }

    Document created(String message) {
        return fetch(client.documentCreate(note(message), author).orElseThrow().documentId());
    }

    Document fetch(Identifier id) {
        return client.document(notes, id).orElseThrow();
    }

    /** The answer to a read, as a receipt for a write that it may or may not show. */
    Receipt receipt(Read<?> read, SignedTransition signed) {
        ClientEngine engine = (ClientEngine) client.engine();
        return engine.state()
                .read(read, engine.deadline(engine.policy()))
                .receipt()
                .apply(signed)
                .orElseThrow();
    }

    void scriptAll(Rpc rpc, int times, Reply reply) {
        devnet.nodes().forEach(node -> node.script(rpc, times, reply));
    }

    void sleep(Duration duration) throws InterruptedException {
        devnet.time().sleep(duration);
    }

    Duration timed(Runnable action) {
        long started = devnet.time().nanoTime();
        action.run();
        return Duration.ofNanos(devnet.time().nanoTime() - started);
    }

    List<Object> messages() {
        return devnet.chain().documents(notes).stream()
                .map(note -> note.properties().get("message"))
                .toList();
    }
}
