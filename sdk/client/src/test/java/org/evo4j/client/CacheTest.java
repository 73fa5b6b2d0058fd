package org.evo4j.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.identity.IdentityKey;
import org.evo4j.identity.KeyType;
import org.evo4j.identity.Purpose;
import org.evo4j.identity.SecurityLevel;
import org.evo4j.plan.ContractDelta;
import org.evo4j.signing.SigningException;
import org.evo4j.testkit.Fault;
import org.junit.jupiter.api.Test;

/** What a client that lives long makes of contracts and keys that change. */
class CacheTest extends Scene {
    private Identifier addReviews() {
        Identifier id = devnet.contract().id();
        client.contract(id);
        stranger()
                .contractUpdate(
                        ContractDelta.builder(devnet.contract())
                                .newDocumentType("review", notes.schema())
                                .build(),
                        author)
                .orElseThrow();
        return id;
    }

    @Test
    void aCachedContractIsReadAgainAfterFiveMinutes() throws InterruptedException {
        Identifier id = addReviews();
        assertThat(client.contract(id).version()).isEqualTo(1);

        sleep(Duration.ofMinutes(5));

        assertThat(client.contract(id).version()).isEqualTo(2);
    }

    @Test
    void aTypeThatTheCachedContractLacksIsLookedForInTheCurrentOne() {
        Identifier id = addReviews();

        assertThat(client.documentType(id, "review").contract().version()).isEqualTo(2);
        assertThatThrownBy(() -> client.documentType(id, "revue"))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("review");
        assertThatThrownBy(() -> client.documentType(author.id(), "note")).isInstanceOf(RefusedException.class);
    }

    @Test
    void anOldContractServesThroughAnOutageAndIsRenewedAfterIt() throws InterruptedException {
        Identifier id = addReviews();
        sleep(Duration.ofHours(1));
        devnet.fault(Fault.SILENT, 1);

        assertThat(timed(() -> assertThat(client.contract(id).version()).isEqualTo(1)))
                .isLessThan(Duration.ofSeconds(5));
        assertThat(timed(() -> client.contract(id))).isZero();

        devnet.clearFaults();
        sleep(Duration.ofSeconds(30));
        assertThat(client.contract(id).version()).isEqualTo(2);
    }

    @Test
    void aKeyThatIsNewerThanThisReleaseBlocksNoOther() {
        IdentityKey known = IdentityKey.of(
                2, Purpose.AUTHENTICATION, SecurityLevel.HIGH, KeyType.ECDSA_SECP256K1, Bytes.of(new byte[1_952]));
        byte[] bytes = known.toBytes();
        bytes[2] = 9; // its purpose
        bytes[5] = 23; // its type
        IdentityKey newer = IdentityKey.fromBytes(bytes);
        devnet.putKey(author.id(), newer);

        assertThat(newer)
                .isEqualTo(IdentityKey.of(2, Purpose.UNKNOWN, SecurityLevel.HIGH, KeyType.UNKNOWN, known.data()));
        assertThat(client.identity(author.id()).orElseThrow().key(2)).contains(newer);
        assertThat(client.documentCreate(note("hello"), author)).isInstanceOf(Outcome.Committed.class);
        assertThatThrownBy(() -> client.prepareDocumentCreate(
                        note("a"), author, WriteOptions.defaults().withKeyId(2)))
                .isInstanceOf(SigningException.class);
    }
}
