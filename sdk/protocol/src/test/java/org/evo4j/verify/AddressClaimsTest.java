package org.evo4j.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.evo4j.Bytes;
import org.evo4j.ProtocolVersion;
import org.evo4j.codec.ByteWriter;
import org.evo4j.funds.FundsTransition;
import org.evo4j.funds.FundsTransition.Input;
import org.evo4j.funds.FundsTransition.Output;
import org.evo4j.funds.SignedFunds;
import org.evo4j.grove.DrivePaths;
import org.evo4j.grove.Element;
import org.evo4j.identity.AddressInfo;
import org.evo4j.identity.PlatformAddress;
import org.evo4j.proof.InvalidProofException;
import org.evo4j.support.Corpus;
import org.junit.jupiter.api.Test;

class AddressClaimsTest {
    /** Upstream's verifier accepts these proofs, and the simulated network did not make them. */
    @Test
    void readsTheAddressesInTheProofsOfTransfers() {
        assertThat(Corpus.rows("identity-transitions"))
                .filteredOn(row -> row.has("waitProofHex")
                        && row.at("/expected/operation").asString().equals("addressTransfer"))
                .isNotEmpty()
                .allSatisfy(row -> {
                    FundsTransition transfer = SignedFunds.fromBytes(Corpus.hex(row, "hex"))
                            .orElseThrow()
                            .transition();
                    List<PlatformAddress> all = Stream.concat(
                                    transfer.inputs().stream().map(Input::address),
                                    transfer.outputs().stream().map(Output::address))
                            .toList();
                    Evidence evidence = Evidence.parse(Corpus.hex(row, "waitProofHex"), null, ProtocolVersion.of(14));

                    Map<PlatformAddress, AddressInfo> found =
                            AddressClaims.addresses(all).read(evidence);

                    assertThat(evidence.root().toHex())
                            .isEqualTo(row.get("rootHashHex").asString());
                    assertThat(found).containsOnlyKeys(all);
                    assertThat(transfer.inputs())
                            .allMatch(input -> found.get(input.address()).nonce() == input.nonce());
                });
    }

    @Test
    void aValueInPlaceOfTheTreeOfAddressesIsNotTheirAbsence() {
        byte[] item = Element.item(Bytes.EMPTY).toBytes();
        byte[] layer = new ByteWriter()
                .u8(0x03)
                .u8(1)
                .raw(DrivePaths.addresses().get(0))
                .fixed(item.length, 2)
                .raw(item)
                .toArray();
        Evidence evidence = Evidence.parse(
                new ByteWriter().u8(1).u8(0).bytes(layer).uint(0).toArray(), null, ProtocolVersion.of(14));

        assertThatThrownBy(() -> AddressClaims.address(PlatformAddress.of(new byte[PlatformAddress.SIZE]))
                        .read(evidence))
                .isInstanceOf(InvalidProofException.class)
                .hasMessageContaining("where a tree belongs");
    }
}
