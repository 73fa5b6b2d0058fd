package org.evo4j.outbox;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.evo4j.Bytes;
import org.evo4j.client.WriteOptions;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.contract.DataContract;
import org.evo4j.outbox.store.Database;
import org.evo4j.outbox.store.SqliteDatabase;
import org.evo4j.testkit.Devnet;
import org.evo4j.transition.SignedTransition;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What each released schema version stored must open whole. A dump holds {@link #writes} as that version left them, and
 * is never regenerated; a new version adds its own.
 */
class ReleasedFormatTest {
    @TempDir
    Path folder;

    static Map<String, Write> writes(World world) {
        Write taken =
                Write.create(world.notes.newDocument(world.author.id(), Map.of("message", "taken", "slot", "one")));
        WriteOptions options = WriteOptions.defaults()
                .withUserFeeIncrease(3)
                .withKeyId(1)
                .withEntropy(new byte[32])
                .withMaxTokenCost(4)
                .withMaxContestFund(5)
                .withMaxActionFee(6)
                .withoutReferenceChecks();
        Map<String, Write> writes = new LinkedHashMap<>();
        writes.put("committed", taken);
        writes.put("failed", taken);
        writes.put("in-flight", world.create("in flight"));
        writes.put("queued", world.create("queued").withOptions(options));
        writes.put("replace", Write.replace(world.target("in-flight"), Map.of("message", "replaced")));
        writes.put("price", Write.setPrice(world.target("queued"), 7));
        writes.put(
                "purchase",
                Write.purchase(Target.byKey(world.notes, world.author(1).id(), "queued"), 7));
        writes.put(
                "transfer",
                Write.transfer(world.target("replace"), world.author(1).id()));
        writes.put(
                "delete", Write.delete(Target.byKey(world.notes, world.author(1).id(), "queued")));
        writes.put("publish", Write.contractCreate(DataContract.fromJson(World.SCHEMAS), world.author.id()));
        writes.put(
                "update",
                Write.contractUpdate(
                        world.devnet.contract().toBuilder().description("Notes").build(), world.author.id()));
        return writes;
    }

    @ParameterizedTest
    @ValueSource(strings = "schema-1.sql")
    void aReleasedDatabaseOpensWholeAndResumes(String dump) throws IOException, SQLException {
        Path file = folder.resolve("outbox.db");
        try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + file);
                Statement statement = connection.createStatement()) {
            statement.executeUpdate(dump(dump));
        }

        assertOpensWholeAndResumes(() -> new SqliteDatabase(file));
    }

    static String dump(String name) throws IOException {
        try (InputStream in = ReleasedFormatTest.class.getResourceAsStream("/released/" + name)) {
            return new String(in.readAllBytes(), UTF_8);
        }
    }

    static void assertOpensWholeAndResumes(Supplier<Database> database) {
        try (World world = new World(Devnet.builder().protocol(15), database, 1)) {
            // A chain that is lower than the stored height would be taken for a devnet that has started over.
            IntStream.range(0, 3).forEach(any -> world.devnet.produceBlock());
            Outbox outbox = world.start(builder -> builder.author(world.author)
                            .soleWriterOf(world.author.id())
                            .author(world.author(1)))
                    .outbox;
            assertThat(outbox.list().map(WriteStatus::key))
                    .containsExactlyElementsOf(writes(world).keySet());
            outbox.submitAll(writes(world));
            assertThat(outbox.resultsAfter(0).map(WriteStatus::key)).containsExactly("committed", "failed");
            assertThat(outbox.status("failed").orElseThrow().error())
                    .containsInstanceOf(ConsensusError.DuplicateUniqueIndex.class);
            SignedTransition inFlight =
                    outbox.status("in-flight").orElseThrow().transitions().get(0);

            // Bring the new chain to where the old one stood.
            for (String key : List.of("committed", "failed")) {
                world.send(outbox.handle(key).orElseThrow().outcome().transition());
                world.devnet.produceBlock();
            }
            world.drain(outbox);

            assertThat(outbox.list()
                            .filter(status -> status.state() != WriteState.COMMITTED)
                            .map(WriteStatus::key))
                    .containsExactly("failed");
            assertThat(outbox.handle("in-flight").orElseThrow().outcome().transition())
                    .isEqualTo(inFlight);
            assertThat(outbox.handle("queued")
                            .orElseThrow()
                            .outcome()
                            .transition()
                            .toMap())
                    .containsEntry("userFeeIncrease", 3)
                    .containsEntry("entropy", Bytes.of(new byte[32]));
            assertThat(world.messages()).containsExactlyInAnyOrder("taken", "replaced");
            assertThat(outbox.resultsAfter(0)).hasSameSizeAs(writes(world).keySet());
        }
    }
}
