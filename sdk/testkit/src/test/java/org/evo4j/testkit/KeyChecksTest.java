package org.evo4j.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.codec.Hashes;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.contract.DataContract;
import org.evo4j.identity.IdentityKey;
import org.evo4j.identity.KeyBounds;
import org.evo4j.identity.KeyType;
import org.evo4j.identity.Purpose;
import org.evo4j.identity.SecurityLevel;
import org.evo4j.signing.Signer;
import org.evo4j.transition.DocumentTransition;
import org.evo4j.transition.SignedTransition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class KeyChecksTest {
    private static final TestKey KEY = TestKey.of(1);

    private final Wire wire = Wire.virtual(14);

    @AfterEach
    void close() {
        wire.close();
    }

    @Test
    void onlyAnEnabledAuthenticationKeyOfTheRightLevelSigns() {
        IdentityKey high = KEY.as(1, Purpose.AUTHENTICATION, SecurityLevel.HIGH);
        Bytes hash = KEY.signer().publicKeyHash();

        assertThat(signWith(high)).isEqualTo("OK");
        assertThat(signWith(IdentityKey.of(1, Purpose.AUTHENTICATION, SecurityLevel.HIGH, KeyType.ECDSA_HASH160, hash)))
                .isEqualTo("OK");
        assertThat(signWith(
                        IdentityKey.of(1, Purpose.AUTHENTICATION, SecurityLevel.HIGH, KeyType.BIP13_SCRIPT_HASH, hash)))
                .isEqualTo("20001");
        assertThat(signWith(TestKey.of(2).as(1, Purpose.AUTHENTICATION, SecurityLevel.HIGH)))
                .isEqualTo("20002");
        assertThat(signWith(KEY.as(2, Purpose.AUTHENTICATION, SecurityLevel.HIGH)))
                .isEqualTo("20003");
        assertThat(signWith(KEY.as(1, Purpose.AUTHENTICATION, SecurityLevel.MASTER)))
                .isEqualTo("20004");
        assertThat(signWith(KEY.as(1, Purpose.AUTHENTICATION, SecurityLevel.MEDIUM)))
                .isEqualTo("20004");
        assertThat(signWith(high.disabled(1))).isEqualTo("20006");
        assertThat(signWith(KEY.as(1, Purpose.TRANSFER, SecurityLevel.CRITICAL)))
                .isEqualTo("20011");
        assertThat(signWith(new IdentityKey(
                        1,
                        high.purpose(),
                        high.securityLevel(),
                        high.type(),
                        high.data(),
                        Optional.of(new KeyBounds.Contract(wire.bob.id())),
                        false,
                        OptionalLong.empty(),
                        OptionalLong.empty(),
                        OptionalLong.empty())))
                .isEqualTo("20014");
    }

    @Test
    void anUnknownIdentityIsUnauthenticated() {
        StatusRuntimeException refusal =
                wire.objection(0, signed(DataContract.UNASSIGNED).toBytes());

        assertThat(refusal.getStatus().getCode()).isEqualTo(Status.Code.UNAUTHENTICATED);
        assertThat(Wire.detail(refusal).kind()).isEqualTo(ErrorKind.IDENTITY_NOT_FOUND);
    }

    @Test
    void disablingAKeyStopsBytesInFlight() {
        wire.send(0, wire.note(1));
        wire.devnet.putKey(wire.alice.id(), wire.alice.publicKey().disabled(1));
        wire.devnet.produceBlock();

        assertThat(wire.chain.executed()).isEmpty();
    }

    @Test
    void theWifIsTheSignersKey() {
        assertThat(Signer.fromWif(wire.alice.privateKeyWif()).publicKey())
                .isEqualTo(wire.alice.publicKey().data());
    }

    private String signWith(IdentityKey key) {
        return wire.send(0, signed(wire.devnet.addIdentity(Devnet.STARTING_BALANCE, List.of(key))));
    }

    private SignedTransition signed(Identifier owner) {
        DocumentTransition create = wire.create(owner, "note", 1, Map.of("message", "hi"), Optional.empty());
        return SignedTransition.of(create, 1, Bytes.of(KEY.signer().sign(Hashes.doubleSha256(create.signableBytes()))));
    }
}
