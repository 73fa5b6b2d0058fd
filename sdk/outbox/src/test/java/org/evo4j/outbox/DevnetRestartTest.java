package org.evo4j.outbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.evo4j.Network;
import org.evo4j.client.Author;
import org.evo4j.client.PlatformClient;
import org.evo4j.outbox.store.Database;
import org.evo4j.outbox.store.SqliteDatabase;
import org.evo4j.proof.QuorumKeys;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.Fault;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A devnet that starts over has the same chain id, keys and identities, and none of the old writes. */
class DevnetRestartTest {
    private static final String REMEDY = "use a new outbox";

    @TempDir
    Path folder;

    private static Devnet start() {
        return Devnet.builder().blockTime(Duration.ofMillis(20)).start();
    }

    private static Write note(Devnet devnet) {
        return Write.create(devnet.contract()
                .documentType("note")
                .newDocument(devnet.identity(0).id(), Map.of("message", "hello")));
    }

    private OutboxBuilder outbox(Devnet devnet, PlatformClient client) {
        return Outbox.builder(client)
                .sqlite(folder.resolve("outbox.db"))
                .author(new Author(devnet.identity(0).id(), devnet.identity(0).signer()));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 50})
    void itIsNamedAtOpenHoweverHighTheNewChainIs(int blocks) {
        try (Devnet first = start();
                PlatformClient client = PlatformClient.connect(first.network());
                Outbox outbox = outbox(first, client).open()) {
            outbox.submit("key", note(first)).outcome().orElseThrow();
        }

        try (Devnet second = start();
                PlatformClient client = PlatformClient.connect(second.network())) {
            IntStream.range(0, blocks).forEach(any -> second.produceBlock());

            assertThatThrownBy(() -> outbox(second, client).open())
                    .isInstanceOf(OutboxException.class)
                    .hasMessageContainingAll("started over", REMEDY);
            try (Outbox reader = outbox(second, client).workers(0).open()) {
                assertThat(reader.list()).hasSize(1);
                assertThatThrownBy(() -> reader.submit("key", note(second))).hasMessageContaining(REMEDY);
            }
            try (Outbox emptied = outbox(second, client).startEmpty().open()) {
                emptied.submit("key", note(second)).outcome().orElseThrow();
            }
            assertThat(second.chain().executed()).hasSize(1);
        }
    }

    /** All networks on virtual time begin at the same instant, so only the height shows it. */
    @Test
    void pendingWritesPauseOnAChainThatIsLowerThanAVerifiedBlock() {
        Supplier<Database> database = () -> new SqliteDatabase(folder.resolve("outbox.db"));
        try (World first = new World(Devnet.builder(), database, 1)) {
            Outbox outbox = first.start().outbox;
            outbox.submit("old", first.create("old"));
            first.drain(outbox);
            outbox.submit("pending", first.create("pending"));
        }

        try (World second = new World(Devnet.builder(), database, 1)) {
            Outbox outbox = second.start().outbox;
            second.run(Duration.ofSeconds(5));

            assertThatThrownBy(() -> outbox.submit("old", second.create("old"))).hasMessageContaining(REMEDY);
            assertThat(outbox.pauses())
                    .extracting(LanePause::reason)
                    .containsExactly(LanePause.Reason.DEVNET_RESTARTED);
            assertThat(second.devnet.chain().broadcasts()).isEmpty();
        }
    }

    @Test
    void nodesThatAreBehindAreNoRestart() {
        try (World world = new World(Devnet.builder(), () -> new SqliteDatabase(folder.resolve("outbox.db")), 1)) {
            world.devnet.node(0).freeze();
            world.devnet.node(1).freeze();
            World.App first = world.start();
            first.outbox.submit("one", world.create("one"));
            world.drain(first.outbox);
            first.kill();
            world.devnet.node(2).fault(Fault.UNREACHABLE);

            assertThat(world.start()
                            .outbox
                            .submit("one", world.create("one"))
                            .status()
                            .state())
                    .isEqualTo(WriteState.COMMITTED);
        }
    }

    @Test
    void aPublicNetworksOutboxIsNeverEmptied() {
        try (World world = new World(Devnet.builder(), () -> null, 1);
                PlatformClient client = PlatformClient.connect(Network.of("evo1", 4)
                        .withAddresses(world.devnet.network().addresses())
                        .withQuorumKeys(QuorumKeys.fixed(Map.of())))) {
            assertThatThrownBy(() -> Outbox.builder(client).startEmpty()).hasMessageContaining("could repeat writes");
        }
    }
}
