package org.evo4j.draft;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.evo4j.contract.Samples.OWNER;
import static org.evo4j.contract.Samples.id;

import java.util.Arrays;
import java.util.List;
import org.evo4j.Bytes;
import org.evo4j.DecodeException;
import org.evo4j.Evo4jException;
import org.evo4j.contract.DataContract;
import org.evo4j.plan.ContractDelta;
import org.evo4j.transition.ContractCreate;
import org.evo4j.transition.SignedTransition;
import org.evo4j.transition.Transition;
import org.evo4j.value.Value;
import org.junit.jupiter.api.Test;

/** No other implementation reads these transitions, so the expected bytes are spelt out from the proposal's field lists. */
class DraftsTest {
    private static final Bytes SIGNATURE = Bytes.of(new byte[65]);
    private static final DataContract CONTRACT = DataContract.builder()
            .id(id(2))
            .ownerId(OWNER)
            .documentSchema("a", Value.of(true))
            .keywords(List.of("k"))
            .description("d")
            .build();

    private static String hex(Transition transition) {
        return Bytes.of(transition.signableBytes()).toHex();
    }

    private static void assertRestores(Transition draft) {
        SignedTransition signed = SignedTransition.of(draft, 1, SIGNATURE);

        assertThat(Drafts.decode(signed.toBytes()).transition()).isEqualTo(draft);
        assertThatThrownBy(() -> SignedTransition.fromBytes(signed.toBytes())).isInstanceOf(Evo4jException.class);
        for (int length = 0; length < signed.size(); length++) {
            byte[] cut = Arrays.copyOf(signed.toBytes(), length);
            assertThatThrownBy(() -> Drafts.decode(cut)).isInstanceOf(DecodeException.class);
        }
    }

    @Test
    void aCreateLeavesOutTheId() {
        DraftContractCreate create = new DraftContractCreate(CONTRACT, 300, 5);

        assertThat(hex(create))
                .isEqualTo(String.join(
                        "",
                        "0001",
                        "01",
                        "01".repeat(32),
                        "01000000000101000001",
                        "00",
                        "0101611301",
                        "00",
                        "00",
                        "01016b",
                        "010164",
                        "fb012c",
                        "05"));
        assertThat(create.contractId()).isEqualTo(DataContract.deriveId(OWNER, 300));
        assertRestores(create);
    }

    @Test
    void anUpdateListsUpdatedBeforeNewAndRemovedBeforeAdded() {
        Value yes = Value.of(true);
        ContractDelta delta = ContractDelta.builder(CONTRACT)
                .updateDefinition("a", yes)
                .newDefinition("b", yes)
                .updateDocumentType("c", yes)
                .newDocumentType("d", yes)
                .removeKeyword("e")
                .addKeyword("f")
                .description("g")
                .build();
        DraftContractUpdate update = new DraftContractUpdate(OWNER, delta, 7, 0);

        assertThat(hex(update))
                .isEqualTo(String.join(
                        "",
                        "0101",
                        "00",
                        "02".repeat(32),
                        "01".repeat(32),
                        "02",
                        "0101611301",
                        "0101621301",
                        "0101631301",
                        "0101641301",
                        "00",
                        "00",
                        "010165",
                        "010166",
                        "01010167",
                        "07",
                        "00"));
        assertRestores(update);
    }

    @Test
    void keepingAndClearingTheDescriptionDiffer() {
        DraftContractUpdate keep =
                new DraftContractUpdate(OWNER, ContractDelta.builder(CONTRACT).build(), 7, 9);
        DraftContractUpdate clear = new DraftContractUpdate(
                OWNER, ContractDelta.builder(CONTRACT).clearDescription().build(), 7, 9);

        assertThat(hex(keep)).endsWith("02" + "00".repeat(8) + "00" + "0709");
        assertThat(hex(clear)).endsWith("02" + "00".repeat(8) + "0100" + "0709");
        assertRestores(keep);
        assertRestores(clear);
    }

    @Test
    void stillReadsReleasedTransitions() {
        SignedTransition signed = SignedTransition.of(new ContractCreate(CONTRACT, 1, 0), 1, SIGNATURE);

        assertThat(Drafts.decode(signed.toBytes()).transition()).isEqualTo(signed.transition());
    }
}
