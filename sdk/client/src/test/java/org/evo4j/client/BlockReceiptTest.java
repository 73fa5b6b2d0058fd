package org.evo4j.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.grpc.CallOptions;
import io.grpc.ManagedChannel;
import io.grpc.StatusRuntimeException;
import io.grpc.inprocess.InProcessChannelBuilder;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.evo4j.Bytes;
import org.evo4j.DecodeException;
import org.evo4j.Network;
import org.evo4j.ProtocolVersion;
import org.evo4j.client.read.BlockAnswer;
import org.evo4j.client.read.Reads;
import org.evo4j.client.read.TokenReads;
import org.evo4j.client.receipt.Receipt;
import org.evo4j.client.receipt.Verdict;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.proof.Inclusion;
import org.evo4j.testkit.ChainRecord;
import org.evo4j.testkit.Fault;
import org.evo4j.token.TokenAction;
import org.evo4j.token.TokenType;
import org.evo4j.transition.SignedTransition;
import org.evo4j.value.Json;
import org.evo4j.value.Value;
import org.evo4j.verify.SignersQuery;
import org.evo4j.verify.Verifier;
import org.evo4j.write.TokenRequest;
import org.junit.jupiter.api.Test;

/** Receipts that hold a block's proof. */
class BlockReceiptTest extends Scene {
    private BlockAnswer ask(Function<ManagedChannel, BlockAnswer> call) {
        ManagedChannel channel = InProcessChannelBuilder.forName(
                        devnet.network().addresses().get(0).getHost())
                .directExecutor()
                .build();
        try {
            return call.apply(channel);
        } finally {
            channel.shutdownNow();
        }
    }

    private Receipt record(BlockAnswer answer) {
        Network network = devnet.network();
        Verifier verifier = new Verifier(
                network.chainId(), network.quorumType(), network.quorumKeys().orElseThrow());
        return Receipt.of(answer, answer.verify(verifier), null);
    }

    private Receipt ofOwner(long height) {
        return record(ask(channel -> BlockAnswer.ofOwner(channel, CallOptions.DEFAULT, height, author.id())));
    }

    private Receipt ofWholeBlock(long height) {
        return record(ask(channel -> BlockAnswer.ofWholeBlock(channel, CallOptions.DEFAULT, height)));
    }

    private ChainRecord.Executed last() {
        List<ChainRecord.Executed> executed = devnet.chain().executed();
        return executed.get(executed.size() - 1);
    }

    private void mine(SignedTransition... writes) {
        Arrays.stream(writes).forEach(client.broadcaster()::broadcastStateTransition);
        devnet.produceBlock();
    }

    private static Receipt edited(Receipt receipt, String member, Object value) {
        Map<String, Object> json = new LinkedHashMap<>(receipt.toMap());
        json.put(member, value);
        return Receipt.fromJson(Json.write(json));
    }

    private static Value result(Receipt receipt) {
        return ((Verdict.Proved) receipt.verify()).result();
    }

    @Test
    void oneAnswerIsAReceiptForEachWriteInItsBlockAndNoOther() {
        mine(
                client.prepareDocumentCreate(inSlot("one"), author),
                client.prepareDocumentCreate(inSlot("another"), author));
        ChainRecord.Executed failure = last();
        SignedTransition won = devnet.chain().executed().get(0).transition();
        SignedTransition lost = failure.transition();
        Receipt shared = Receipt.fromJson(ofOwner(failure.height()).toJson());

        Receipt failed = shared.withTransition(lost);
        assertThat(Receipt.fromJson(failed.toJson())).isEqualTo(failed).isNotEqualTo(shared);
        assertThat(failed.toMap()).containsEntry("proves", "write-failed");
        assertThat(failed.stage()).isEqualTo(Stage.UNKNOWN);
        assertThat(failed.inclusion())
                .contains(new Inclusion(failure.height(), devnet.chain().block().time(), 40105, failure.fee()));
        assertThat(Json.write(result(failed)))
                .isEqualTo("{\"hash\":\"%s\",\"code\":40105,\"fee\":%d}".formatted(lost.hash(), failure.fee()));

        Receipt ran = shared.withTransition(won);
        assertThat(ran.proves()).isEqualTo(Receipt.Proves.WRITE_RAN);
        assertThat(ran.stage()).isEqualTo(Stage.COMPLETE);
        assertThat(ran.withTransition(null)).isEqualTo(shared);
        assertThat(result(shared).asList()).containsExactly(result(ran), result(failed));
        assertThat(shared.inclusion()).isEmpty();

        Receipt unrelated = shared.withTransition(prepare("never sent"));
        assertThat(unrelated.verify().toString()).contains("does not list transition");
        assertThat(unrelated.inclusion()).isEmpty();
        assertThat(unrelated.proves()).isEqualTo(Receipt.Proves.STATE);
    }

    @Test
    void itOutlivesItsQuorumButTrustsOnlyItsOwnKeyAndRequest() {
        SignedTransition write = prepare("kept");
        mine(write);
        Receipt receipt = ofWholeBlock(last().height()).withTransition(write);
        devnet.retireQuorums();
        Receipt later = ofWholeBlock(devnet.chain().height());

        assertThat(receipt.verify().verified()).isTrue();
        assertThat(receipt.verify(
                                devnet.network(), devnet.network().quorumKeys().orElseThrow())
                        .toString())
                .contains("no public key is known");
        assertThat(edited(receipt, "quorumPublicKeyHex", later.quorumPublicKey().toHex())
                        .verify()
                        .toString())
                .contains("did not sign");
        assertThat(edited(receipt, "requestHex", later.toMap().get("requestHex"))
                        .verify()
                        .toString())
                .contains("is for block");
        assertThat(edited(receipt, "requestHex", "0a06080210021801").verify().toString())
                .contains("is of one block");
        assertThat(edited(receipt, "responseHex", "0a00").verify().toString()).contains("holds no block");
        assertThat(edited(receipt, "responseHex", "ff").inclusion()).isEmpty();
        assertThatThrownBy(() -> ofWholeBlock(devnet.chain().height() + 1))
                .isInstanceOf(StatusRuntimeException.class)
                .hasMessageStartingWith("NOT_FOUND");
    }

    @Test
    void bytesThatCannotBeDecodedAreProvedAllTheSame() {
        start(network().protocol(13));
        SignedTransition write = prepare("altered");
        devnet.fault(Fault.ALTER_HASH, 1);
        mine(write);
        devnet.upgradeTo(15);
        byte[] longer = Arrays.copyOf(write.toBytes(), write.size() + 1);
        assertThatThrownBy(() -> SignedTransition.fromBytes(longer)).isInstanceOf(DecodeException.class);

        Receipt block = ofOwner(last().height());
        Receipt receipt = edited(block, "transitionHex", Bytes.of(longer).toHex());
        assertThat(receipt.verify().verified()).isTrue();
        assertThat(receipt.proves()).isEqualTo(Receipt.Proves.WRITE_RAN);
        assertThat(receipt.stage()).isEqualTo(Stage.UNKNOWN);
        assertThat(block.withTransition(write).verify().verified()).isFalse();
    }

    @Test
    void aContestedCreateHasOnlyOpenedItsVote() {
        DocumentType claims = devnet.publish(DataContract.fromJson("""
                {"claim": {"type": "object", "documentsMutable": false, "required": ["word"], "additionalProperties": false,
                  "properties": {"word": {"type": "string", "maxLength": 20, "position": 0}},
                  "indices": [{"name": "word", "properties": [{"word": "asc"}], "unique": true, "contested": {"resolution": 0}}]}}""")).documentType("claim");
        mine(client.prepareDocumentCreate(
                claims.newDocument(author.id(), Map.of("word", "mine")),
                author,
                WriteOptions.defaults().withMaxContestFund(ProtocolVersion.LATEST.contestFund())));

        assertThat(ofOwner(last().height()).withTransition(last().transition()).stage())
                .isEqualTo(Stage.VOTE_OPEN);
    }

    @Test
    void anAttachedStateSaysHowAGroupsActionStandsAndMustVerifyToo() {
        DataContract contract = devnet.publish(
                DataContract.fromJson("""
                {"ownerId": "%1$s", "documentSchemas": {},
                 "groups": {"0": {"members": {"%1$s": 1, "%2$s": 1}, "requiredPower": 2}},
                 "tokens": {"0": {"baseSupply": 1, "conventions": {"decimals": 0, "localizations": {
                     "en": {"shouldCapitalize": false, "singularForm": "vote", "pluralForm": "votes"}}},
                   "emergencyActionRules": {"authorizedToMakeChange": {"group": 0}}}}}""".formatted(author.id(), author(1).id())));
        SignedTransition proposal = client.prepare(
                TokenRequest.of(new TokenType(contract, 0), new TokenAction.SetPaused(true))
                        .proposedTo(0),
                author);
        mine(proposal);
        Receipt block = ofOwner(last().height()).withTransition(proposal);
        devnet.rotateQuorum();
        Receipt signers = receipt(
                TokenReads.signers(new SignersQuery(
                        contract.id(), 0, false, proposal.groupActionId().orElseThrow())),
                proposal);
        assertThat(block.stage()).isEqualTo(Stage.UNKNOWN);
        assertThat(signers.inclusion()).isEmpty();

        Receipt both = block.withState(signers);
        assertThat(Receipt.fromJson(both.withTransition(null).toJson()).withTransition(proposal))
                .isEqualTo(both)
                .isNotEqualTo(block);
        assertThat(both.stage()).isEqualTo(Stage.GROUP_OPEN);
        assertThat(both.inclusion()).isPresent().isEqualTo(block.inclusion());
        assertThat(both.verify()).isInstanceOf(Verdict.Proved.class).isEqualTo(signers.verify());

        Receipt unrelated = receipt(Reads.contract(contract.id()), proposal);
        assertThat(block.withState(unrelated).verify().toString()).contains("attached state", "does not ask about");
        assertThatThrownBy(() -> signers.withState(signers)).isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> block.withState(block)).isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> edited(block, "state", block.toMap())).isInstanceOf(DecodeException.class);
    }
}
