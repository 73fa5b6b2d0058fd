package org.evo4j.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.evo4j.testkit.TokenWire.mint;

import com.google.protobuf.InvalidProtocolBufferException;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Identifier;
import org.evo4j.document.Document;
import org.evo4j.proto.SignerList;
import org.evo4j.proto.SignersRequest;
import org.evo4j.token.TokenAction;
import org.evo4j.token.TokenAction.Burn;
import org.evo4j.token.TokenAction.Transfer;
import org.evo4j.token.TokenOperation;
import org.evo4j.token.wire.GroupActionIds;
import org.evo4j.token.wire.GroupSignature;
import org.evo4j.token.wire.TokenTransition;
import org.evo4j.verify.SignersQuery;
import org.evo4j.verify.TokenClaims;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Alice and Bob have a power of 1 each, and Carol the 2 that an action needs. */
class GroupRulesTest {
    private final Wire wire = new Wire(Devnet.builder().identities(4).virtualTime());
    private final TestIdentity alice = wire.alice;
    private final TestIdentity bob = wire.bob;
    private final TestIdentity carol = wire.devnet.identity(2);
    private final TestIdentity stranger = wire.devnet.identity(3);
    private final TokenWire token = TokenWire.publish(wire, """
            "mainControlGroup": 0, "manualMintingRules": {"authorizedToMakeChange": "mainGroup"},
            "manualBurningRules": {"authorizedToMakeChange": {"group": 0}}""", """
            "0": {"requiredPower": 2, "members": {"%s": 1, "%s": 1, "%s": 2}}""".formatted(alice.id(), bob.id(), carol.id()));

    @AfterEach
    void close() {
        wire.close();
    }

    @Test
    void theSignatureThatBringsThePowerRunsTheAction() throws InvalidProtocolBufferException {
        Burn burn = new Burn(30);
        Identifier action = propose(alice, burn, "too many");
        assertThat(token.supply()).isEqualTo(100);
        assertThat(token.history(TokenOperation.BURN)).isEmpty();
        assertThat(signers(action, false)).isEqualTo(Map.of(alice.id(), 1L));
        assertThat(signers(action, true)).isEmpty();

        assertThat(approve(alice, burn, action)).isEqualTo("paid 40803");
        assertThat(approve(bob, new Burn(31), action)).isEqualTo("paid 40804");
        assertThat(approve(bob, burn, action, "mine")).isEqualTo("refused 10460");
        assertThat(approve(stranger, burn, action)).isEqualTo("refused 40800");
        assertThat(approve(bob, burn, token.id())).isEqualTo("refused 40801");
        Identifier historyId = token.next(bob, burn).historyId();
        assertThat(approve(bob, burn, action)).isEqualTo("ok");
        assertThat(approve(carol, burn, action)).isEqualTo("refused 40802");

        assertThat(token.balance(alice)).isEqualTo(70);
        Document record =
                wire.chain.tokenHistory(token.id(), TokenOperation.BURN).get(0);
        assertThat(record.id()).isEqualTo(historyId);
        assertThat(record.properties()).containsEntry("note", "too many").containsEntry("burnFromId", alice.id());
        assertThat(signers(action, false)).isEmpty();
        assertThat(signers(action, true)).isEqualTo(Map.of(alice.id(), 1L, bob.id(), 1L));
        assertThat(SignerList.parseFrom(wire.node(0)
                                .getGroupActionSigners(request(action, true, false))
                                .getV0()
                                .getPlain())
                        .getEntriesList())
                .extracting(SignerList.Entry::getPower)
                .containsExactly(1, 1);
    }

    @Test
    void aMemberWithEnoughPowerActsAloneOrClosesItsOwnProposal() {
        assertThat(token.run(alice, mint(bob.id(), 1))).isEqualTo("paid 40701");
        assertThat(token.run(carol, mint(bob.id(), 1))).isEqualTo("ok");

        Identifier action = propose(carol, mint(bob.id(), 2));

        assertThat(signers(action, true)).isEqualTo(Map.of(carol.id(), 2L));
        assertThat(token.balance(bob)).isEqualTo(3);
    }

    @Test
    void aProposalNeedsItsOwnIdAGroupThatExistsAndAnActionOfThatGroup() {
        Identifier wrong = token.id();
        assertThat(sign(alice, new Burn(1), new GroupSignature(0, wrong, true))).isEqualTo("refused 10452");
        assertThat(sign(alice, new Burn(1), new GroupSignature(1, wrong, false)))
                .isEqualTo("refused 40710");
        assertThat(approve(alice, new Transfer(bob.id(), 1), wrong)).isEqualTo("refused 10351");
        TokenAction pause = new TokenAction.SetPaused(true);
        assertThat(sign(alice, pause, new GroupSignature(0, actionId(alice, pause), true)))
                .isEqualTo("paid 40701");
    }

    private Identifier actionId(TestIdentity author, TokenAction action) {
        return GroupActionIds.of(token.next(author, action), wire.chain.block().protocol());
    }

    private Identifier propose(TestIdentity author, TokenAction action, String... note) {
        Identifier id = actionId(author, action);
        assertThat(sign(author, action, new GroupSignature(0, id, true), note)).isEqualTo("ok");
        return id;
    }

    private String approve(TestIdentity author, TokenAction action, Identifier id, String... note) {
        return sign(author, action, new GroupSignature(0, id, false), note);
    }

    private String sign(TestIdentity author, TokenAction action, GroupSignature signature, String... note) {
        TokenTransition write = token.next(author, action, note).with(Optional.of(signature), 0);
        return token.run(author, write);
    }

    private Map<Identifier, Long> signers(Identifier action, boolean closed) {
        return wire.verify(
                TokenClaims.signers(new SignersQuery(token.token().contract().id(), 0, closed, action)),
                wire.node(0).getGroupActionSigners(request(action, closed, true)));
    }

    private SignersRequest request(Identifier action, boolean closed, boolean prove) {
        SignersRequest.Builder request = SignersRequest.newBuilder();
        request.getV0Builder()
                .setContractId(Wire.wire(token.token().contract().id().bytes()))
                .setActionId(Wire.wire(action.bytes()))
                .setClosed(closed)
                .setProve(prove);
        return request.build();
    }
}
