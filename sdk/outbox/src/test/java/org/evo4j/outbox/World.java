package org.evo4j.outbox;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.evo4j.Identifier;
import org.evo4j.client.Author;
import org.evo4j.client.ClientBuilder;
import org.evo4j.client.ClientObserver;
import org.evo4j.client.NodesUnavailableException;
import org.evo4j.client.PlatformClient;
import org.evo4j.client.RetryPolicy;
import org.evo4j.client.WriteOptions;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.contract.Group;
import org.evo4j.contract.Token;
import org.evo4j.document.Document;
import org.evo4j.outbox.store.Database;
import org.evo4j.outbox.store.SqliteDatabase;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.DevnetBuilder;
import org.evo4j.testkit.Reply;
import org.evo4j.testkit.Rpc;
import org.evo4j.token.TokenType;
import org.evo4j.transition.DocumentAction;
import org.evo4j.transition.DocumentTransition;
import org.evo4j.transition.SignedTransition;
import org.evo4j.value.Json;

/** A simulated network on virtual time, with outbox processes that take their steps on the test's thread. */
final class World implements AutoCloseable {
    static final String SCHEMAS = """
            {"note": {"type": "object", "documentsMutable": true, "canBeDeleted": true, "transferable": 1, "tradeMode": 1,
              "indices": [{"name": "slot", "properties": [{"slot": "asc"}], "unique": true}],
              "properties": {"message": {"type": "string", "maxLength": 1000, "position": 0},
                             "slot": {"type": "string", "maxLength": 40, "position": 1}},
              "required": ["message"], "additionalProperties": false}}""";

    /** The error of a data trigger, which concerns one write only. */
    static final int OWN_FAULT = 40_500;

    final Devnet devnet;
    final DocumentType notes;
    final Author author;
    final boolean beganWithBlockProofs;
    final List<App> processes = new ArrayList<>();
    private final Supplier<Database> database;
    UnaryOperator<ClientBuilder> clientSettings = builder -> builder;
    private final Random random;
    private final PlatformClient rival;

    World(DevnetBuilder network, Supplier<Database> database, long seed) {
        this.devnet = network.contract(SCHEMAS)
                .seed(seed)
                .chainId("simulated")
                .virtualTime()
                .start();
        this.beganWithBlockProofs = devnet.chain().block().protocol().hasBlockProofs();
        this.database = database;
        this.random = new Random(seed);
        this.notes = devnet.contract().documentType("note");
        this.author = author(0);
        this.rival =
                client().retryPolicy(RetryPolicy.defaults().withMaxAttempts(2)).build();
    }

    /** A network of 2 to 5 nodes, at any protocol and pace. */
    record Wait(Runnable request, long height, long since) {}

    static World random(Random random, Path file, long seed) {
        return new World(
                Devnet.builder()
                        .nodes(2 + random.nextInt(4))
                        .protocol(Integer.getInteger("simulation.protocol", 11 + random.nextInt(5)))
                        .blockTime(Duration.ofMillis(200L + random.nextInt(1500))),
                () -> new SqliteDatabase(file),
                seed);
    }

    /** One run of an application. {@code hook} is called around each durable change and after each request. */
    final class App {
        final PlatformClient client;
        final Outbox outbox;
        final HookedDatabase database;
        final Queue<Wait> waits = new ArrayDeque<>();
        Runnable hook = () -> {};
        /** Whether its outbox is in a step, and whether the application is in a call of its own. */
        boolean busy;

        boolean calling;
        boolean hearsWaits = true;

        private App(UnaryOperator<OutboxBuilder> settings) {
            client = clientSettings
                    .apply(client())
                    .observer(new ClientObserver() {
                        @Override
                        public void onAttempt(URI node, String method, ClientObserver.Result result, Duration took) {
                            hook.run();
                        }
                    })
                    .build();
            database = new HookedDatabase(
                    World.this.database.get(),
                    () -> Duration.ofNanos(devnet.time().nanoTime()).toMillis(),
                    () -> hook.run());
            outbox = settings.apply(Outbox.builder(client).database(() -> database))
                    .assemble(wait -> waits.add(new Wait(
                            wait, devnet.chain().block().height(), devnet.time().nanoTime())));
        }

        /** A request blocks the only thread, so a wait for a block is made once there is a new one, or its time is nearly up. */
        private void answerWaits() {
            while (hearsWaits
                    && !waits.isEmpty()
                    && (devnet.chain().block().height() > waits.peek().height()
                            || devnet.time().nanoTime() - waits.peek().since()
                                    > Duration.ofSeconds(4).toNanos())) {
                waits.remove().request().run();
            }
            if (!processes.contains(this)) {
                throw new Crash();
            }
        }

        void kill() {
            processes.remove(this);
            database.kill();
            client.close();
        }

        /** Kills the process and unwinds whatever it was doing. */
        void crash() {
            kill();
            throw new Crash();
        }
    }

    Author author(int number) {
        return new Author(devnet.identity(number).id(), devnet.identity(number).signer());
    }

    ClientBuilder client() {
        return PlatformClient.builder(devnet.network()).time(devnet.time()).random(new Random(random.nextLong()));
    }

    App start() {
        return start(builder -> builder.author(author));
    }

    App start(UnaryOperator<OutboxBuilder> settings) {
        App process = new App(settings);
        processes.add(process);
        return process;
    }

    /** Publishes the note type with a token of two decimals that the author controls. {@code settings} are further members of its JSON. */
    TokenType publishToken(String settings) {
        return publishToken(settings, "contractOwner", Map.of());
    }

    TokenType publishToken(String settings, String takers, Map<Integer, Group> groups) {
        String rule = "{\"authorizedToMakeChange\": \"" + takers + "\"}";
        Token token = Token.fromJson(Json.parse("""
{"conventions": {"decimals": 2}, "manualMintingRules": %1$s, "freezeRules": %1$s, "unfreezeRules": %1$s,
"destroyFrozenFundsRules": %1$s, "emergencyActionRules": %1$s, "maxSupplyChangeRules": %1$s,
"distributionRules": {"changeDirectPurchasePricingRules": %1$s}, %2$s}""".formatted(rule, settings)));
        return new TokenType(
                devnet.publish(DataContract.fromJson(SCHEMAS).toBuilder()
                        .groups(groups)
                        .tokens(Map.of(0, token))
                        .build()),
                0);
    }

    Document note(String message) {
        return notes.newDocument(author.id(), Map.of("message", message));
    }

    Write create(String message) {
        return Write.create(note(message));
    }

    Target target(String key) {
        return Target.byKey(notes, author.id(), key);
    }

    /** Lets every process take the steps that are due, then moves time to the next. */
    void tick() {
        Duration pause = Duration.ofMillis(250);
        for (App process : List.copyOf(processes)) {
            if (!process.busy && processes.contains(process)) {
                process.busy = true;
                try {
                    process.answerWaits();
                    pause = Collections.min(
                            List.of(pause, process.outbox.dispatcher().dispatch()));
                } catch (Crash crash) {
                    process.kill();
                }
                process.busy = false;
                pause = process.waits.isEmpty() ? pause : Collections.min(List.of(pause, Duration.ofMillis(100)));
            }
        }
        sleep(pause.plusMillis(1));
    }

    void run(Duration duration) {
        long end = devnet.time().nanoTime() + duration.toNanos();
        while (devnet.time().nanoTime() - end < 0) {
            tick();
        }
    }

    void runUntil(BooleanSupplier done) {
        long end = devnet.time().nanoTime() + Duration.ofMinutes(40).toNanos();
        while (!done.getAsBoolean()) {
            assertThat(devnet.time().nanoTime() - end)
                    .as("settles within 40 simulated minutes")
                    .isNegative();
            tick();
        }
    }

    /** Until the faults are cleared, every node refuses every write with this error. */
    void refuseAll(int code) {
        Reply refusal = Reply.error(ConsensusError.reported(code, new byte[0], "a node objects"));
        devnet.nodes().forEach(node -> node.script(Rpc.BROADCAST, 100_000, refusal));
    }

    void refuseAll() {
        refuseAll(OWN_FAULT);
    }

    Map<String, Write> creates(String prefix, int count) {
        Map<String, Write> writes = new LinkedHashMap<>();
        IntStream.range(0, count).forEach(i -> writes.put(prefix + i, create(prefix + i)));
        return writes;
    }

    /** Returns the simulated time that something took. */
    Duration timed(Runnable action) {
        long started = devnet.time().nanoTime();
        action.run();
        return Duration.ofNanos(devnet.time().nanoTime() - started);
    }

    void drain(Outbox outbox) {
        runUntil(() -> outbox.stats().queued() + outbox.stats().inFlight() == 0);
    }

    void sleep(Duration duration) {
        try {
            devnet.time().sleep(duration);
        } catch (InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    long nextNonce() {
        return devnet.chain().nonce(author.id(), devnet.contract().id()).tip() + 1;
    }

    /** Signs a create as another writer with the same identity would. */
    SignedTransition foreignCreate(String message, long nonce) {
        return rival.prepareDocumentCreate(
                note(message),
                author,
                WriteOptions.defaults()
                        .withNonce(nonce)
                        .withKey(devnet.identity(0).publicKey())
                        .withProtocol(devnet.chain().block().protocol().orNewestKnown()));
    }

    SignedTransition foreign(Identifier documentId, DocumentAction action) {
        return devnet.identity(0).sign(DocumentTransition.of(author.id(), notes, documentId, nextNonce(), action));
    }

    void send(SignedTransition signed) {
        try {
            rival.broadcastStateTransition(signed);
        } catch (NodesUnavailableException lost) {
            // A rival's write may get lost like any other.
        }
    }

    List<String> messages() {
        return devnet.chain().documents(notes).stream()
                .map(note -> (String) note.properties().get("message"))
                .toList();
    }

    @Override
    public void close() {
        List.copyOf(processes).forEach(App::kill);
        rival.close();
        devnet.close();
    }
}
