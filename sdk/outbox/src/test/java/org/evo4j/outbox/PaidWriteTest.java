package org.evo4j.outbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Map;
import org.evo4j.Identifier;
import org.evo4j.ValidationException;
import org.evo4j.client.Author;
import org.evo4j.client.Outcome;
import org.evo4j.client.WriteOptions;
import org.evo4j.contract.DataContract;
import org.evo4j.document.Document;
import org.evo4j.outbox.store.SqliteDatabase;
import org.evo4j.testkit.Devnet;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Costs beyond the fee are paid only under a stated maximum, by the client and by the outbox alike. */
class PaidWriteTest {
    private static final String CONTRACT = """
            {"documentSchemas": {
               "ticket": {BODY, "tokenCost": {"create": {"tokenPosition": 0, "amount": 7}}},
               "like": {BODY, "tokenCost": {"create": {"tokenPosition": 0, "amount": 7, "optional": true}}},
               "post": {BODY, "actionFees": {"create": {"owner": 4000}}},
               "name": {BODY, "documentsMutable": false, "indices": [{"name": "label", "properties": [{"label": "asc"}], "unique": true,
                        "contested": {"fieldMatches": [{"field": "label", "regexPattern": "^[a-z]{3,5}$"}], "resolution": 0}}]}},
             "tokens": {"0": {"conventions": {}}}}""".replace("BODY", """
                    "type": "object", "additionalProperties": false, "required": ["label"],
                    "properties": {"label": {"type": "string", "maxLength": 20, "position": 0}}""");

    @TempDir
    Path folder;

    private World world;
    private World.App app;
    private DataContract contract;
    private Author buyer;

    private void start(int protocol) {
        world = new World(
                Devnet.builder().protocol(protocol), () -> new SqliteDatabase(folder.resolve("outbox.db")), 1);
        buyer = world.author(1);
        contract = world.devnet.publish(DataContract.fromJson(CONTRACT));
        world.devnet.setTokenBalance(buyer.id(), contract.id(), 0, 10);
        app = world.start(builder -> builder.author(buyer));
    }

    @AfterEach
    void stop() {
        world.close();
    }

    private Outcome create(boolean viaOutbox, String type, String label, WriteOptions options) {
        Document document = contract.documentType(type).newDocument(buyer.id(), Map.of("label", label));
        if (!viaOutbox) {
            return app.client.documentCreate(document, buyer, options);
        }
        WriteHandle handle =
                app.outbox.submit(type + label, Write.create(document).withOptions(options));
        world.drain(app.outbox);
        return handle.outcome();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void tokens(boolean viaOutbox) {
        start(15);
        WriteOptions none = WriteOptions.defaults();
        assertThatThrownBy(() -> create(viaOutbox, "ticket", "a", none))
                .hasMessageContainingAll("7 tokens", "withMaxTokenCost");
        assertThatThrownBy(() -> create(viaOutbox, "ticket", "a", none.withMaxTokenCost(6)))
                .hasMessageContaining("above the stated maximum");
        create(viaOutbox, "like", "a", none).orElseThrow();
        create(viaOutbox, "ticket", "a", none.withMaxTokenCost(9)).orElseThrow();
        assertThat(world.devnet.chain().tokenBalance(buyer.id(), contract.id(), 0))
                .isEqualTo(3);
        assertThat(create(viaOutbox, "ticket", "b", none.withMaxTokenCost(9))
                        .reportedError()
                        .orElseThrow()
                        .code())
                .isEqualTo(40700);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void actionFees(boolean viaOutbox) {
        start(14);
        assertThatThrownBy(() -> create(viaOutbox, "post", "a", WriteOptions.defaults()))
                .hasMessageContaining("withMaxActionFee");
        WriteOptions atMost = WriteOptions.defaults().withMaxActionFee(5_000);
        world.devnet.setFeeMultiplier(1_250);
        long before = world.devnet.chain().balance(buyer.id());
        create(viaOutbox, "post", "a", atMost).orElseThrow();
        assertThat(before
                        - world.devnet.chain().balance(buyer.id())
                        - world.devnet.chain().executed().get(0).fee())
                .isEqualTo(5_000);

        world.devnet.setFeeMultiplier(1_260);
        assertThat(create(viaOutbox, "post", "b", atMost)
                        .reportedError()
                        .orElseThrow()
                        .code())
                .isEqualTo(40134);
    }

    @ParameterizedTest
    @CsvSource({"false, 13", "true, 13", "false, 15", "true, 15"})
    void contests(boolean viaOutbox, int protocol) {
        start(protocol);
        assertThatThrownBy(() -> create(viaOutbox, "name", "abc", WriteOptions.defaults()))
                .hasMessageContaining("withMaxContestFund");
        create(viaOutbox, "name", "uncontested", WriteOptions.defaults()).orElseThrow();

        long before = world.devnet.chain().balance(buyer.id());
        Identifier id = create(viaOutbox, "name", "abc", WriteOptions.defaults().withMaxContestFund(30_000_000_000L))
                .orElseThrow()
                .documentId();
        assertThat(world.devnet.chain().contenders(contract.documentType("name")))
                .extracting(Document::id)
                .containsExactly(id);
        assertThat(before
                        - world.devnet.chain().balance(buyer.id())
                        - world.devnet.chain().executed().get(1).fee())
                .isEqualTo(protocol == 13 ? 20_000_000_000L : 10_000_000_000L);
    }

    @Test
    void aContractUpdateThatChangesNothingIsNotPaidFor() {
        start(15);
        DataContract next =
                world.devnet.contract().toBuilder().description("Notes").build();
        app.client.contractUpdate(next, world.author).orElseThrow();
        assertThatThrownBy(() -> app.client.contractUpdate(next, world.author))
                .isInstanceOf(ValidationException.class)
                .hasMessageContaining("already says");
    }
}
