package org.evo4j.keys;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonAutoDetect.Visibility;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.evo4j.DecodeException;
import org.evo4j.identity.Chain;
import org.evo4j.signing.PrivateKeySigner;
import org.evo4j.signing.Signer;
import org.evo4j.support.Corpus;
import org.evo4j.value.Json;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

class WalletTest {
    private static final byte[] DIGEST = new byte[32];

    private final Mnemonic mnemonic =
            Mnemonic.parse(Corpus.vectors("derivation").get(0).get("mnemonic").asString());
    private final Wallet wallet = Wallet.of(mnemonic, "hunter2", Chain.TESTNET);

    @Test
    void keysAreThoseOfTheOfficialSdk() {
        assertThat(Corpus.vectors("derivation")).isNotEmpty().allSatisfy(WalletTest::check);
    }

    @Test
    void keysAreThoseOfTheCorpus() {
        List<JsonNode> rows = Corpus.rows("derivation").stream()
                .filter(row -> !row.has("address"))
                .toList();

        assertThat(rows).isNotEmpty().allSatisfy(WalletTest::check);
    }

    private static void check(JsonNode row) {
        String words = row.get("mnemonic").asString();
        if (row.get("expected").has("refused")) {
            assertThatThrownBy(() -> Mnemonic.parse(words)).isInstanceOf(DecodeException.class);
            return;
        }
        String passphrase = row.get("passphrase").asString();
        Chain chain = Chain.valueOf(row.get("network").asString().toUpperCase(Locale.ROOT));
        KeyRole role = Arrays.stream(KeyRole.values())
                .filter(each -> each.label().equals(row.get("role").asString()))
                .findFirst()
                .orElseThrow();
        DerivedKey key = Wallet.of(Mnemonic.parse(words), passphrase, chain)
                .key(role, row.get("account").asInt(), row.get("index").asInt());
        ObjectNode found = (ObjectNode) Corpus.parse(Json.write(key.toMap()));

        assertThat(Mnemonic.parse(words).seed(passphrase)).isEqualTo(Corpus.hex(row, "hex"));
        assertThat(found.put("privateKeyWif", key.revealWif())).isEqualTo(row.get("expected"));
        assertThat(key.signer().sign(DIGEST))
                .isEqualTo(Signer.fromWif(row.at("/expected/privateKeyWif").asString())
                        .sign(DIGEST));
    }

    @Test
    void aScanOnSeveralThreadsFindsTheKeysThatOneThreadFindsInAnotherOrder() {
        List<KeyRole> roles = List.of(KeyRole.IDENTITY, KeyRole.ADDRESS, KeyRole.BIP44, KeyRole.TOP_UP);
        List<DerivedKey> scanned = IntStream.range(0, 800)
                .parallel()
                .mapToObj(i -> wallet.key(roles.get(i % 4), i / 8, i / 4 % 2))
                .toList();

        Wallet other = Wallet.of(mnemonic, "hunter2", Chain.TESTNET);
        for (int i = scanned.size() - 1; i >= 0; i -= 7) {
            assertThat(scanned.get(i)).isEqualTo(other.key(roles.get(i % 4), i / 8, i / 4 % 2));
            assertThat(scanned.get(i).signer().publicKey())
                    .isEqualTo(scanned.get(i).publicKey());
        }
        assertThat(scanned.stream().map(DerivedKey::publicKey)).doesNotHaveDuplicates();
        assertThat(wallet).extracting("parents", InstanceOfAssertFactories.MAP).hasSize(256);
    }

    @Test
    void numbersThatNoPathHasAreRefused() {
        assertThatIllegalArgumentException().isThrownBy(() -> wallet.key(KeyRole.ADDRESS, 0, -1));
        assertThatIllegalArgumentException().isThrownBy(() -> wallet.key(KeyRole.IDENTITY, -1, 0));
        assertThatIllegalArgumentException().isThrownBy(() -> wallet.key(KeyRole.REGISTRATION, 1, 0));
        assertThatIllegalArgumentException().isThrownBy(() -> wallet.key(KeyRole.REGISTRATION_HARDENED, 1, 0));
    }

    @Test
    void aPassphraseThatUtf8CannotHoldIsRefused() {
        assertThatIllegalArgumentException().isThrownBy(() -> Wallet.of(mnemonic, "key\ud83d", Chain.TESTNET));
    }

    @Test
    void wipingEndsOnlyWhatWasWiped() {
        DerivedKey key = wallet.key(KeyRole.IDENTITY, 0, 1);
        byte[] signature = key.signer().sign(DIGEST);
        mnemonic.wipe();
        key.signer().wipe();
        PrivateKeySigner signer = key.signer();
        wallet.wipe();

        assertThat(signer.sign(DIGEST)).isEqualTo(signature);
        assertThat(key.publicKey()).isEqualTo(signer.publicKey());
        assertThat(wallet).extracting("master.key", "master.chainCode").containsOnly((Object) new byte[32]);
        assertThatIllegalStateException().isThrownBy(key::signer);
        assertThatIllegalStateException().isThrownBy(key::revealWif);
        assertThatIllegalStateException().isThrownBy(() -> wallet.key(KeyRole.IDENTITY, 0, 1));
    }

    @Test
    void textAndJsonHoldNoSecret() {
        DerivedKey key = wallet.key(KeyRole.BIP44, 0, 0);
        List<Object> holders = List.of(mnemonic, wallet, key);
        JsonMapper byFields = JsonMapper.builder()
                .changeDefaultVisibility(visible -> visible.withFieldVisibility(Visibility.ANY))
                .build();

        assertThat(holders)
                .hasToString("[Mnemonic[12 words], Wallet[testnet], DerivedKey[path=m/44'/1'/0'/0/0, publicKey="
                        + key.publicKey() + "]]");
        assertThat(List.of(new JsonMapper().writeValueAsString(holders), byFields.writeValueAsString(holders)))
                .containsOnly("[\"Mnemonic[12 words]\",\"Wallet[testnet]\"," + Json.write(key.toMap()) + "]");
    }
}
