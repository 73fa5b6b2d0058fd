package org.evo4j.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.evo4j.Identifier;
import org.evo4j.codec.Hashes;
import org.evo4j.identity.Purpose;
import org.evo4j.identity.SecurityLevel;
import org.evo4j.transition.DocumentAction;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ReferenceRulesTest {
    private static final String CLUB = """
            {"club": {"type": "object", "additionalProperties": false, "canBeDeleted": true,
               "properties": {"name": {"type": "string", "maxLength": 9, "position": 0},
                 "founders": {"type": "array", "maxItems": 3, "items": {"type": "identifier"}, "position": 1}}},
             "member": {"type": "object", "additionalProperties": false, "required": ["clubId"],
               "properties": {"clubId": {"type": "identifier", "position": 0,
                   "refersTo": {"type": "deletableDocument", "documentType": "club", "where": {"name": "clubName"}}},
                 "clubName": {"type": "string", "maxLength": 9, "position": 1}},
               "indices": [{"name": "pair", "unique": true, "properties": [{"clubId": "asc"}, {"$ownerId": "asc"}]}]},
             "talk": {"type": "object", "additionalProperties": false, "required": ["clubId"],
               "ownerRefersTo": {"anyOf": [
                 {"type": "permanentDocument", "documentType": "club", "findBy": {"$id": "clubId"}, "inList": "founders"},
                 {"type": "deletableDocument", "documentType": "member", "findBy": {"clubId": "clubId", "$ownerId": "."}}]},
               "properties": {"clubId": {"type": "identifier", "position": 0},
                 "keyId": {"type": "integer", "minimum": 0, "maximum": 4294967295, "position": 1,
                   "refersTo": {"type": "identityPublicKey", "identityProperty": "$ownerId", "keyRequirements": {"purpose": "transfer"}}}}},
             "bid": {"type": "object", "additionalProperties": false, "documentsMutable": false, "canBeDeleted": "onlyWhenConsumed",
               "required": ["hash", "$createdAtBlockHeight"], "properties": {"hash": {"type": "bytes", "size": 32, "position": 0}},
               "indices": [{"name": "hash", "unique": true, "properties": [{"hash": "asc"}]}]},
             "reveal": {"type": "object", "additionalProperties": false, "documentsMutable": false, "transient": ["salt"], "required": ["salt"],
               "properties": {"offer": {"type": "string", "position": 0},
                 "salt": {"type": "bytes", "size": 4, "position": 1, "refersTo": {"type": "deletableDocument", "documentType": "bid",
                   "findBy": {"hash": {"function": "sys.hash.sha256d", "params": ["salt", {"const": ":"}, "offer"]}},
                   "where": {"$ownerId": "$ownerId"}, "minimumAgeBlocks": 3, "consume": true}}}}}""";

    private final Wire wire = Wire.virtual(14, CLUB);
    private final Identifier club =
            wire.commit(wire.create(wire.alice, "club", Map.of("name", "chess", "founders", List.of(wire.alice.id()))));

    @AfterEach
    void stop() {
        wire.close();
    }

    private String create(TestIdentity author, String type, Map<String, ?> data) {
        return wire.run(wire.create(author, type, data));
    }

    @Test
    void theTargetMustExistAndAgree() {
        assertThat(create(wire.bob, "member", Map.of("clubId", wire.bob.id()))).isEqualTo("paid 40120");
        assertThat(create(wire.bob, "member", Map.of("clubId", club, "clubName", "go")))
                .isEqualTo("paid 40127");
        assertThat(create(wire.bob, "member", Map.of("clubId", club))).isEqualTo("paid 40127");
        Map<String, Object> agreeing = Map.of("clubId", club, "clubName", "chess");
        Identifier member = wire.commit(wire.create(wire.bob, "member", agreeing));

        wire.commit(wire.act(wire.alice, "club", club, new DocumentAction.Delete()));

        assertThat(wire.run(wire.act(wire.bob, "member", member, Wire.replace(2, agreeing))))
                .isEqualTo("paid 40120");
    }

    @Test
    void aWriterMustBeListedOrBeFoundByAnIndex() {
        Map<String, Object> talk = Map.of("clubId", club);

        assertThat(create(wire.alice, "talk", talk)).isEqualTo("ok");
        assertThat(create(wire.bob, "talk", talk)).isEqualTo("paid 40120");
        wire.commit(wire.create(wire.bob, "member", Map.of("clubId", club, "clubName", "chess")));
        assertThat(create(wire.bob, "talk", talk)).isEqualTo("ok");
    }

    @Test
    void aKeyMustExistBeEnabledAndHaveItsPurpose() {
        wire.devnet.putKey(wire.alice.id(), TestKey.of(7).as(7, Purpose.TRANSFER, SecurityLevel.CRITICAL));
        wire.devnet.putKey(
                wire.alice.id(),
                TestKey.of(8).as(8, Purpose.TRANSFER, SecurityLevel.CRITICAL).disabled(1));

        assertThat(Stream.of(7, 8, 9, wire.alice.keyId())
                        .map(key -> create(wire.alice, "talk", Map.of("clubId", club, "keyId", key))))
                .containsExactly("ok", "paid 40124", "paid 40123", "paid 40136");
    }

    @Test
    void aRevealConsumesItsWritersCommitmentOnceThatIsOldEnough() {
        Map<String, Object> reveal = Map.of("salt", "salt".getBytes(UTF_8), "offer", "ten");
        wire.commit(wire.create(wire.alice, "bid", Map.of("hash", Hashes.doubleSha256("salt:ten".getBytes(UTF_8)))));

        assertThat(create(wire.alice, "reveal", reveal)).isEqualTo("paid 40142");
        assertThat(create(wire.bob, "reveal", reveal)).isEqualTo("paid 40127");
        assertThat(create(wire.alice, "reveal", Map.of("salt", "salt".getBytes(UTF_8), "offer", "two")))
                .isEqualTo("paid 40120");
        assertThat(create(wire.alice, "reveal", Map.of("salt", "salt".getBytes(UTF_8))))
                .isEqualTo("refused 10423");
        assertThat(create(wire.alice, "reveal", reveal)).isEqualTo("ok");
        assertThat(wire.chain.documents(wire.type("bid"))).isEmpty();
        assertThat(create(wire.alice, "reveal", reveal)).isEqualTo("paid 40120");
    }
}
