package org.evo4j.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.evo4j.codec.Fields;
import org.evo4j.contract.ContractConfig;
import org.evo4j.contract.DataContract;
import org.evo4j.transition.ContractCreate;
import org.evo4j.transition.ContractUpdate;
import org.evo4j.value.Json;
import org.evo4j.value.Value;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ContractWriteTest {
    private static final Value TEXT = type("\"type\": \"string\"");

    private static Value type(String property) {
        return Json.parse(
                "{\"type\": \"object\", \"additionalProperties\": false, \"properties\": {\"a\": {\"position\": 0, "
                        + property + "}}}");
    }

    private static DataContract.Builder contract(TestIdentity owner, long nonce) {
        return DataContract.builder()
                .id(DataContract.deriveId(owner.id(), nonce))
                .ownerId(owner.id())
                .documentSchema("one", TEXT);
    }

    @ParameterizedTest
    @ValueSource(ints = {11, 14, 15})
    void aCreateSpendsBothNoncesAndAnUpdatePaysForTheWholeContractAgain(int protocol) {
        try (Wire wire = Wire.virtual(protocol)) {
            DataContract first = contract(wire.bob, 1).build();
            DataContract second =
                    first.toBuilder().version(2).documentSchema("two", TEXT).build();

            assertThat(wire.run(wire.bob.sign(new ContractCreate(first, 1, 0)))).isEqualTo("ok");
            assertThat(wire.run(wire.bob.sign(new ContractUpdate(second, 1, 0))))
                    .isEqualTo("refused 40204");
            assertThat(wire.run(wire.bob.sign(new ContractUpdate(second, 2, 0))))
                    .isEqualTo("ok");
            assertThat(wire.chain.identityNonce(wire.bob.id()).tip()).isEqualTo(1);
            assertThat(wire.chain.executed())
                    .extracting(each -> each.fee() / 1_000_000_000)
                    .containsExactly(12L, 14L);
        }
    }

    @Test
    void aMalformedCreateIsRefusedAtBroadcast() {
        try (Wire wire = Wire.virtual(13)) {
            ContractConfig newer = ContractConfig.fromJson(Value.of(Map.of(Fields.VERSION, 2)));

            assertThat(Stream.of(
                                    contract(wire.bob, 2),
                                    contract(wire.bob, 1).version(2),
                                    contract(wire.bob, 1).documentSchema("one", type("\"type\": \"date\"")),
                                    contract(wire.bob, 1).config(newer))
                            .map(contract -> wire.send(0, wire.bob.sign(new ContractCreate(contract.build(), 1, 0)))))
                    .containsExactly("10204", "10212", "10231", "10000");
        }
    }

    @Test
    void anUpdateThatCannotFollowIsAPaidFailure() {
        try (Wire wire = Wire.virtual(14)) {
            DataContract first = wire.devnet.publish(contract(wire.bob, 1).build());
            Supplier<DataContract.Builder> next = () -> first.toBuilder().version(2);
            ContractConfig frozen = ContractConfig.fromJson(Value.of(Map.of("readonly", true)));

            assertThat(update(wire, wire.bob, next.get().version(3))).isEqualTo("paid 10212");
            assertThat(update(wire, wire.alice, next.get().ownerId(wire.alice.id())))
                    .isEqualTo("paid 40003");
            assertThat(update(wire, wire.bob, next.get().documentSchema("one", type("\"type\": \"boolean\""))))
                    .isEqualTo("paid 10246");
            assertThat(update(wire, wire.bob, next.get().config(frozen))).isEqualTo("paid 40002");
            wire.devnet.publish(first.toBuilder().config(frozen).build());
            assertThat(update(wire, wire.bob, next.get().config(frozen))).isEqualTo("paid 40001");
        }
    }

    private static String update(Wire wire, TestIdentity author, DataContract.Builder next) {
        DataContract contract = next.build();
        return wire.run(author.sign(new ContractUpdate(
                contract, wire.chain.nonce(author.id(), contract.id()).tip() + 1, 0)));
    }
}
