package org.evo4j.client.receipt;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.evo4j.Bytes;
import org.evo4j.client.read.AddressReads;
import org.evo4j.client.read.Read;
import org.evo4j.funds.FundsTransition.CreditTransfer;
import org.evo4j.funds.Signatures;
import org.evo4j.funds.SignedFunds;
import org.evo4j.identity.PlatformAddress;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.DevnetBuilder;
import org.evo4j.transition.SignedTransition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Alters a devnet's answers about addresses, in both envelopes. The corpus has none from a real node. */
class AddressMutationTest extends Mutations {
    private static final List<JsonNode> ROWS =
            Stream.of(11, 14).flatMap(protocol -> recorded(protocol).stream()).toList();

    AddressMutationTest() {
        super(ROWS);
    }

    private static PlatformAddress numbered(int number) {
        return PlatformAddress.ofKeyHash(Bytes.fromHex("%040x".formatted(number)));
    }

    /** The odd addresses up to 39 are funded. */
    private static List<JsonNode> recorded(int protocol) {
        DevnetBuilder builder = Devnet.builder().protocol(protocol).virtualTime();
        IntStream.range(0, 20).forEach(i -> builder.fund(numbered(2 * i + 1), 100 + i));
        List<Read<?>> reads = new ArrayList<>();
        Stream.of(1, 0, 14, 21, 39, 40).forEach(i -> reads.add(AddressReads.address(numbered(i))));
        reads.add(AddressReads.addresses(List.of(numbered(3), numbered(4))));
        reads.add(AddressReads.addresses(
                IntStream.range(8, 30).mapToObj(AddressMutationTest::numbered).toList()));
        try (Devnet devnet = builder.start()) {
            return recorded(devnet, reads);
        }
    }

    private static String result(int row) {
        return result(ROWS.get(row));
    }

    @Test
    void aReceiptShowsEachAddressOrItsAbsence() {
        assertThat(result(0)).isEqualTo("{\"balance\":100,\"nonce\":0}");
        assertThat(result(1)).isEqualTo("null");
        assertThat(result(6))
                .isEqualTo("{\"%s\":{\"balance\":101,\"nonce\":0},\"%s\":null}".formatted(numbered(3), numbered(4)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"getAddressInfo", "getDataContract", "waitForStateTransitionResult"})
    void noReceiptClaimsToShowAPayment(String method) {
        SignedTransition payment = SignedTransition.of(new SignedFunds(
                new CreditTransfer(numbered(1).authorId(), numbered(2).authorId(), 1, 1, 0),
                new Signatures(0, Bytes.EMPTY, List.of(), List.of())));
        Receipt receipt = Receipt.fromJson(
                ((ObjectNode) ROWS.get(0).deepCopy()).put("method", method).toString());

        assertThat(receipt.withTransition(payment).verify().toString())
                .contains("neither a document nor a contract write");
    }
}
