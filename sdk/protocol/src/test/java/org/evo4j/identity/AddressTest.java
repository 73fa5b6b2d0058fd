package org.evo4j.identity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.evo4j.identity.Chain.MAINNET;
import static org.evo4j.identity.Chain.TESTNET;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.CharRange;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.evo4j.Bytes;
import org.evo4j.DecodeException;
import org.evo4j.Network;
import org.evo4j.codec.Base58Check;
import org.evo4j.codec.Bech32m;
import org.evo4j.support.Corpus;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class AddressTest {
    private static final String PLATFORM = "tdash1kzttcf4c9kxtyrfj95yywgtlgcuzrkw68sp3v7t4";
    private static final String CORE = "ya4TbxNZqxfZmq2qDQhJ4QkmnPfiCSMKL9";
    private static final String HASH = "96bc26b82d8cb20d322d0847217f463821d9da3c";
    private static final String ID = "GWRSAVFMjXx8HpQFaNJMqBV7MBgMK4br5UESsB4S31Ec";

    record Payout(PlatformAddress from, CoreAddress to, Map<PlatformAddress, Long> amounts) {}

    private static Chain chain(JsonNode row) {
        return Chain.valueOf(row.get("network").asString().toUpperCase(Locale.ROOT));
    }

    private static void refused(ThrowingCallable call, String reason) {
        assertThatThrownBy(call).isInstanceOf(DecodeException.class).hasMessageContaining(reason);
    }

    private static String bech32m(String hex) {
        return Bech32m.encode("tdash", Bytes.fromHex(hex).toArray());
    }

    private static String base58(String hex) {
        return Base58Check.encode(Bytes.fromHex(hex).toArray());
    }

    @Test
    void textsAndScriptsAreThoseOfTheOfficialSdk() {
        assertThat(Corpus.vectors("addresses")).isNotEmpty().allSatisfy(row -> {
            Chain chain = chain(row);
            JsonNode expected = row.get("expected");
            String text = expected.get("platformAddress").asString();
            PlatformAddress platform = PlatformAddress.of(Corpus.hex(row, "hex"));
            CoreAddress core = CoreAddress.parse(expected.get("coreAddress").asString(), chain);

            assertThat(platform.toText(chain)).isEqualTo(text);
            assertThat(PlatformAddress.parse(text, chain)).isEqualTo(platform).hasSameHashCodeAs(platform);
            assertThat(PlatformAddress.parse(text.toUpperCase(Locale.ROOT), chain))
                    .isEqualTo(platform);
            assertThat(core).hasToString(expected.get("coreAddress").asString());
            assertThat(core.script().toArray()).isEqualTo(Corpus.hex(expected, "scriptHex"));
            assertThat(List.of(platform.isKeyHash(), core.isKeyHash()))
                    .containsOnly(row.get("keyHash").asBoolean());
        });
    }

    @Test
    void theTextsOfTheCorpusAreReadOrRefused() {
        Map<String, String> reasons = Map.of(
                "mixed-case", "mixed case",
                "checksum", "checksum of the address is wrong",
                "bech32", "plain bech32",
                "wire-type-byte", "unknown type",
                "short", "21 bytes",
                "shielded", "shielded",
                "core", "a Core address",
                "other-network", "for testnet, not for mainnet");
        List<JsonNode> rows = Corpus.rows("derivation").stream()
                .filter(row -> row.has("address"))
                .toList();

        assertThat(rows).isNotEmpty().allSatisfy(row -> {
            String text = row.get("address").asString();
            if (row.get("expected").has("refused")) {
                String fault = row.get("name").asString().replace("refused-text-", "");
                refused(() -> PlatformAddress.parse(text, chain(row)), reasons.getOrDefault(fault, "address"));
            } else {
                PlatformAddress address = PlatformAddress.parse(text, chain(row));
                assertThat(address.bytes().toArray()).isEqualTo(Corpus.hex(row, "hex"));
                assertThat(address.toText(chain(row)))
                        .isEqualTo(row.at("/expected/platformAddress").asString());
            }
        });
    }

    @Test
    void whatIsWrongWithAPlatformAddressIsNamed() {
        refused(() -> PlatformAddress.parse(PLATFORM, MAINNET), "for testnet, not for mainnet");
        refused(() -> PlatformAddress.parse(PLATFORM.substring(1), MAINNET), "checksum");
        refused(() -> PlatformAddress.parse(PLATFORM.replace('k', 'K'), TESTNET), "mixed case");
        refused(() -> PlatformAddress.parse(PLATFORM.replace('z', 'b'), TESTNET), "character 8");
        refused(() -> PlatformAddress.parse(PLATFORM + " ", TESTNET), "character 47");
        refused(() -> PlatformAddress.parse("tdash1", TESTNET), "checksum");
        refused(() -> PlatformAddress.parse(PLATFORM.repeat(2), TESTNET), "too long");
        refused(() -> PlatformAddress.parse("", TESTNET), "starts with tdash1");
        refused(() -> PlatformAddress.parse(CORE, TESTNET), "looks like a Core address");
        refused(() -> PlatformAddress.parse(ID, TESTNET), "looks like an identity id");
        refused(() -> PlatformAddress.parse(bech32m("10" + "ab".repeat(43)), TESTNET), "shielded");
        refused(() -> PlatformAddress.parse(bech32m("00" + HASH), TESTNET), "unknown type");
        refused(() -> PlatformAddress.parse(bech32m("b0" + HASH + "00"), TESTNET), "21 bytes, not 22");
        refused(() -> PlatformAddress.parse(bech32m(""), TESTNET), "21 bytes, not 0");
        refused(() -> PlatformAddress.of(Bytes.fromHex("b0" + HASH).toArray()), "0 or 1");
        refused(() -> PlatformAddress.ofKeyHash(Bytes.fromHex("00" + HASH)), "20 bytes");
        refused(
                () -> PlatformAddress.parse("tdash1kzttcf4c9kxtyrfj95yywgtlgcuzrkw683u8ctk8", TESTNET),
                "whole number of bytes");
        refused(
                () -> PlatformAddress.parse("tdash1kzttcf4c9kxtyrfj95yywgtlgcuzrkw68sqztguf2", TESTNET),
                "whole number of bytes");
        // The lower case of the Kelvin sign is k.
        refused(
                () -> PlatformAddress.parse(PLATFORM.toUpperCase(Locale.ROOT).replace('K', '\u212a'), TESTNET),
                "character 7");
    }

    /** The texts are test vectors of BIP-173 and BIP-350. */
    @Test
    void aPlainBech32ChecksumIsNotAccepted() {
        refused(() -> Bech32m.decode("a", "a12uel5l"), "plain bech32");
        assertThat(Bech32m.decode("a", "a1lqfn3a")).isEmpty();
    }

    @Test
    void whatIsWrongWithACoreAddressIsNamed() {
        refused(() -> CoreAddress.parse(CORE, MAINNET), "for testnet, not for mainnet");
        refused(() -> CoreAddress.parse(base58("10" + HASH), TESTNET), "for mainnet, not for testnet");
        refused(() -> CoreAddress.parse(CORE.substring(0, 33), TESTNET), "checksum");
        refused(() -> CoreAddress.parse(CORE.replace('9', '0'), TESTNET), "without 0");
        refused(() -> CoreAddress.parse(base58("00" + HASH), MAINNET), "another coin");
        refused(() -> CoreAddress.parse(base58("05" + HASH), MAINNET), "another coin");
        refused(() -> CoreAddress.parse(base58("8c" + HASH + "00"), TESTNET), "20 bytes");
        refused(() -> CoreAddress.parse(PLATFORM, TESTNET), "looks like a Platform address");
        refused(() -> CoreAddress.parse(ID, TESTNET), "looks like an identity id");
    }

    @Test
    void aPrivateKeyGivenAsAnAddressIsNotRepeated() {
        String wif = Corpus.vectors("derivation")
                .get(0)
                .at("/expected/privateKeyWif")
                .asString();

        assertThatThrownBy(() -> CoreAddress.parse(wif, MAINNET))
                .hasMessageContaining("a private key")
                .hasMessageNotContaining(wif);
        assertThatThrownBy(() -> PlatformAddress.parse(wif, MAINNET))
                .hasMessageContaining("a private key")
                .hasMessageNotContaining(wif);
    }

    @Property(tries = 500, seed = "1")
    void noMistypedCharacterGivesAnotherAddress(
            @ForAll @Size(20) byte[] hash,
            @ForAll Chain chain,
            @ForAll @IntRange(max = 45) int at,
            @ForAll @CharRange(from = '0', to = 'z') char typed) {
        PlatformAddress platform = PlatformAddress.ofKeyHash(Bytes.of(hash));
        CoreAddress core = CoreAddress.ofKeyHash(Bytes.of(hash), chain);

        assertThat(PlatformAddress.parse(platform.toText(chain), chain)).isEqualTo(platform);
        assertThat(CoreAddress.parse(core.toString(), chain)).isEqualTo(core).hasSameHashCodeAs(core);
        refused(() -> PlatformAddress.parse(mistyped(platform.toText(chain), at, typed), chain), "address");
        refused(() -> CoreAddress.parse(mistyped(core.toString(), at, typed), chain), "address");
    }

    private static String mistyped(String text, int at, char typed) {
        char[] characters = text.toCharArray();
        int place = at % characters.length;
        characters[place] = characters[place] == typed ? (char) (typed + 1) : typed;
        return new String(characters);
    }

    @Test
    void addressesAreOrderedByTheirUnsignedBytes() {
        List<PlatformAddress> ordered = Stream.of("007f", "0080", "00ff", "0100")
                .map(start -> PlatformAddress.of(
                        Bytes.fromHex(start + "00".repeat(19)).toArray()))
                .toList();

        assertThat(ordered).isSorted().doesNotHaveDuplicates();
    }

    @Test
    void jacksonWritesAndReadsThem() {
        PlatformAddress from = PlatformAddress.parse(PLATFORM, TESTNET);
        Payout payout = new Payout(from, CoreAddress.parse(CORE, TESTNET), Map.of(from, 7L));
        String json = new JsonMapper().writeValueAsString(payout);

        assertThat(json)
                .isEqualTo("{\"from\":\"00%s\",\"to\":\"%s\",\"amounts\":{\"00%s\":7}}".formatted(HASH, CORE, HASH));
        assertThat(new JsonMapper().readValue(json, Payout.class)).isEqualTo(payout);
    }

    @Test
    void onlyMainnetsChainIdIsMainnet() {
        assertThat(Stream.of(Network.mainnet(), Network.of("evo1", 4)).map(Chain::of))
                .containsOnly(MAINNET);
        assertThat(Stream.of(Network.testnet(), Network.of("evo1-devnet", 4)).map(Chain::of))
                .containsOnly(TESTNET);
    }
}
