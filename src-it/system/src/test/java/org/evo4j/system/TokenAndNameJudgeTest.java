package org.evo4j.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.evo4j.system.JudgedNode.wire;
import static org.evo4j.system.Shop.hex;
import static org.evo4j.system.Shop.json;

import com.google.protobuf.ByteString;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.codec.ByteWriter;
import org.evo4j.codec.Hashes;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.contract.DataContract;
import org.evo4j.document.Document;
import org.evo4j.proto.HoldingsRequest;
import org.evo4j.proto.IdRequest;
import org.evo4j.proto.IdsRequest;
import org.evo4j.proto.ReadResponse;
import org.evo4j.proto.VoteStateRequest;
import org.evo4j.proto.VoteStateRequest.Content;
import org.evo4j.proto.WaitResponse;
import org.evo4j.support.Corpus;
import org.evo4j.support.Peer;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.DevnetBuilder;
import org.evo4j.testkit.TestIdentity;
import org.evo4j.token.TokenAction;
import org.evo4j.token.TokenAction.Burn;
import org.evo4j.token.TokenAction.Claim;
import org.evo4j.token.TokenAction.ConfigUpdate;
import org.evo4j.token.TokenAction.DestroyFrozenFunds;
import org.evo4j.token.TokenAction.Distribution;
import org.evo4j.token.TokenAction.EncryptedNote;
import org.evo4j.token.TokenAction.Freeze;
import org.evo4j.token.TokenAction.Mint;
import org.evo4j.token.TokenAction.Purchase;
import org.evo4j.token.TokenAction.SetPaused;
import org.evo4j.token.TokenAction.SetPrice;
import org.evo4j.token.TokenAction.Transfer;
import org.evo4j.token.TokenAction.Unfreeze;
import org.evo4j.token.TokenChange;
import org.evo4j.token.TokenOperation;
import org.evo4j.token.TokenPrice;
import org.evo4j.token.TokenType;
import org.evo4j.token.wire.GroupActionIds;
import org.evo4j.token.wire.GroupSignature;
import org.evo4j.token.wire.SignedToken;
import org.evo4j.token.wire.TokenTransition;
import org.evo4j.transition.DocumentAction;
import org.evo4j.transition.DocumentTransition;
import org.evo4j.transition.SignedTransition;
import org.evo4j.value.Value;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The other SDKs judge our token transitions, and what the devnet says about tokens and names. */
class TokenAndNameJudgeTest {
    private static final long SUPPLY = 1_000_000_000_000L;

    private static Peer official;
    private static Peer upstream;

    private JudgedNode node;
    private Devnet devnet;
    private TestIdentity alice;
    private TestIdentity bob;

    @BeforeAll
    static void startPeers() {
        official = Peer.start("official.mjs");
        upstream = Peer.start("native.mjs");
    }

    @AfterAll
    static void stopPeers() {
        Stream.of(official, upstream).filter(peer -> peer != null).forEach(Peer::close);
    }

    private void start(DevnetBuilder builder) {
        node = new JudgedNode(builder.identities(3), upstream);
        devnet = node.devnet;
        alice = devnet.identity(0);
        bob = devnet.identity(1);
    }

    @AfterEach
    void close() {
        if (node != null) {
            node.close();
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {11, 13})
    void theOfficialSdkTransfersATokenAndRegistersAndResolvesNames(int protocol) {
        start(Devnet.builder()
                .protocol(protocol)
                .blockTime(Duration.ofMillis(10))
                .port(0));
        official.call("connect", Corpus.parse(devnet.toJson()));
        TokenType token = devnet.token();

        JsonNode record = official.call(
                "transferTokens",
                json(
                        "{'contractId': '%s', 'to': '%s', 'amount': 7}",
                        token.contract().id(), bob.id()));
        assertThat(devnet.chain().tokenHistory(token.id(), TokenOperation.TRANSFER))
                .extracting(Document::id)
                .containsExactly(Identifier.parse(record.asString()));
        devnet.setTokenFrozen(bob.id(), token.id(), true);
        devnet.setTokenPaused(token.id(), true);
        assertThat(official.call("token", json("{'id': '%s'}", bob.id())))
                .isEqualTo(json(
                        "{'balances': [7, 7], 'frozen': [true, true], 'paused': true, 'supply': %d, 'contractId': '%s'}",
                        SUPPLY, token.contract().id()));

        TokenType shared = publish(true);
        Identifier action = propose(shared, new SetPaused(true));
        assertThat(official.call(
                        "groupSigners",
                        json(
                                "{'contractId': '%s', 'actionId': '%s', 'status': 'ACTIVE'}",
                                shared.contract().id(), action)))
                .isEqualTo(json("{'%s': 1}", bob.id()));

        devnet.giveName(alice.id(), "Alice");
        official.call("registerName", json("{'label': 'Shop-22', 'as': 1}"));
        official.call("registerName", json("{'label': 'Bob', 'as': 1}"));
        assertThat(Stream.of("alice.dash", "shop-22.dash", "bob.dash"))
                .map(name -> official.call("resolveName", Map.of("name", name)).asString(""))
                .containsExactly(alice.id().toString(), bob.id().toString(), "");
        assertThat(official.call(
                        "contenders",
                        json(
                                "{'contractId': '%s', 'label': 'b0b'}",
                                devnet.nameContract().id())))
                .isEqualTo(json("['%s']", bob.id()));
    }

    @ParameterizedTest
    @CsvSource({"11, true", "13, false", "14, true", "14, false"})
    void everyOperationDecodesAlikeAndItsProofHolds(int protocol, boolean history) {
        start(Devnet.builder().protocol(protocol).virtualTime());
        TokenType token = publish(history);
        Optional<EncryptedNote> secret = Optional.of(new EncryptedNote(1, 300, Bytes.of(new byte[40])));
        Mint mint = new Mint(Optional.of(bob.id()), 300);
        for (TokenAction action : List.of(
                mint,
                new Transfer(bob.id(), 7, secret, secret),
                new Burn(3),
                new Freeze(bob.id()),
                new DestroyFrozenFunds(bob.id()),
                new Unfreeze(bob.id()),
                new Claim(Distribution.PRE_PROGRAMMED),
                new Claim(Distribution.PERPETUAL),
                new SetPaused(true),
                new ConfigUpdate(TokenChange.of("maxSupply", 70_000)),
                new SetPrice(Optional.of(TokenPrice.of(Map.of(1L, 900L, 10L, 7L)))),
                new Purchase(20, 1_000))) {
            assertThat(judge(alice, next(alice, token, action, "für Mai"))
                            .get("executionProved")
                            .asBoolean())
                    .as("%s", action)
                    .isEqualTo(token.keepsHistory(action.operation()));
        }

        Identifier action = propose(token, mint);
        TestIdentity carol = devnet.identity(2);
        judge(carol, next(carol, token, mint, null).with(Optional.of(new GroupSignature(0, action, false)), 0));
        assertThat(devnet.chain().tokenBalance(bob.id(), token.id())).isEqualTo(300);
    }

    @ParameterizedTest
    @ValueSource(ints = {11, 13, 14})
    void proofsOfATokensStateHold(int protocol) {
        start(Devnet.builder().protocol(protocol).virtualTime());
        TokenType token = devnet.token();
        Identifier id = token.id();
        Identifier unknown = alice.id();
        node.run(sign(alice, next(alice, token, new SetPrice(Optional.of(TokenPrice.of(9))), null)));
        IdsRequest.Builder tokens = IdsRequest.newBuilder();
        tokens.getV0Builder().addIds(wire(id)).addIds(wire(unknown)).setProve(true);
        IdRequest.Builder one = IdRequest.newBuilder();
        one.getV0Builder().setId(wire(id)).setProve(true);
        JsonNode asked = json(
                "{'token': '%1$s', 'tokens': ['%1$s', '%2$s'], 'id': '%3$s', 'ids': ['%3$s', '%4$s']}",
                id, unknown, alice.id(), bob.id());

        assertThat(value(
                        "tokenBalances",
                        node.stub.getIdentitiesTokenBalances(holdings(id, alice.id(), bob.id())),
                        asked))
                .isEqualTo(json("{'%s': %d}", alice.id(), SUPPLY));
        assertThat(value(
                        "identityTokenBalances",
                        node.stub.getIdentityTokenBalances(holdings(alice.id(), id, unknown)),
                        asked))
                .isEqualTo(json("{'%s': %d}", id, SUPPLY));
        assertThat(value("tokenPrices", node.stub.getTokenDirectPurchasePrices(tokens.build()), asked))
                .isEqualTo(json("{'%s': 9}", id));
        assertThat(value("tokenSupply", node.stub.getTokenTotalSupply(one.build()), asked))
                .isEqualTo(json("[%1$d, %1$d]", SUPPLY));
        assertThat(value("tokenContract", node.stub.getTokenContractInfo(one.build()), asked))
                .isEqualTo(json(
                        "{'contractId': '%s', 'tokenContractPosition': 0}",
                        token.contract().id()));
    }

    @ParameterizedTest
    @ValueSource(ints = {11, 13, 14})
    void proofsOfAVoteHoldBeforeDuringAndAfterIt(int protocol) {
        start(Devnet.builder().protocol(protocol).virtualTime());
        assertThat(vote("dash", Content.DOCUMENTS_AND_TALLIES, true, 100, null).get("contenders"))
                .isEmpty();
        List<Document> rivals = IntStream.range(0, 3)
                .mapToObj(i -> devnet.contendForName(devnet.identity(i).id(), "dash"))
                .sorted(Comparator.comparing(Document::ownerId))
                .toList();
        List<String> ids =
                rivals.stream().map(each -> each.ownerId().toString()).toList();

        for (Content content : List.of(Content.DOCUMENTS, Content.TALLIES, Content.DOCUMENTS_AND_TALLIES)) {
            assertThat(texts(vote("dash", content, true, 100, null).get("contenders")))
                    .isEqualTo(ids);
            assertThat(texts(vote("dash", content, true, 1, null).get("contenders")))
                    .isEqualTo(ids.subList(0, 1));
            assertThat(texts(vote("dash", content, false, 2, null).get("contenders")))
                    .isEqualTo(ids.subList(0, 2));
            assertThat(texts(vote("dash", content, false, 1, rivals.get(0).ownerId())
                            .get("contenders")))
                    .isEqualTo(ids.subList(1, 2));
        }
        assertThat(texts(vote("dash", Content.DOCUMENTS, false, 1, null).get("documents")))
                .containsExactly(hex(rivals.get(0).toBytes()));

        devnet.awardContest(rivals.get(0).type(), rivals.get(1).id());
        Document locked = devnet.contendForName(bob.id(), "pay");
        devnet.lockContest(locked.type(), locked.id());
        JsonNode awarded = vote("dash", Content.DOCUMENTS_AND_TALLIES, true, 100, null);
        assertThat(awarded.get("result").asString()).isEqualTo("WonByIdentity");
        assertThat(texts(awarded.get("contenders"))).isEqualTo(ids);
        assertThat(vote("pay", Content.TALLIES, true, 100, null).get("result").asString())
                .isEqualTo("Locked");
    }

    @Test
    void upstreamReadsTheErrorsOfAContestThatTakesNoMore() {
        start(Devnet.builder().protocol(13).virtualTime());
        Document first = devnet.contendForName(alice.id(), "dash");
        devnet.closeContestToNewcomers(first.type(), first.id());
        assertThat(failureOfRival(first, 1)).containsPattern("not joinable.*2700000");
        devnet.lockContest(first.type(), first.id());
        assertThat(failureOfRival(first, 2)).containsPattern("locked.*400000000000");
    }

    @Test
    void upstreamReadsOurErrorsOfTokensAsWeDo() {
        Identifier token = Identifier.parse("8RBsoeyoRwajj86MZfZE6gMDJQVYGYcdSfx1zxqxNHbr");
        Identifier who = Identifier.parse("B91x4YAqBiznD9BX8HpG6cjqY9X4PX6bKxPGgvZUmRPU");
        Map<String, Object> moment = Map.of("$type", "block", "at", 300);
        reads(ErrorKind.GROUP_ACTION_NOT_ALLOWED_ON_TRANSITION, "not allowed during transition: why", "why");
        reads(ErrorKind.INVALID_TOKEN_ID, "token id B91.* expected 8RB", token, who);
        reads(ErrorKind.INVALID_TOKEN_POSITION, "position: 300.* is 7", 7, 300);
        reads(ErrorKind.INVALID_ACTION_ID, "action id B91.* expected 8RB", token, who);
        reads(ErrorKind.CONTRACT_HAS_NO_TOKENS, "8RB.* no tokens", token);
        reads(ErrorKind.DESTINATION_IDENTITY_FOR_TOKEN_MINTING_NOT_SET, "minting not set for token 8RB", token);
        reads(ErrorKind.CHOOSING_TOKEN_MINT_RECIPIENT_NOT_ALLOWED, "not allowed for token 8RB", token);
        reads(ErrorKind.TOKEN_TRANSFER_TO_OURSELF, "Token ID: 8RB.* Identity ID: B91", token, who);
        reads(ErrorKind.INVALID_TOKEN_CONFIG_UPDATE_NO_CHANGE, "no changes");
        reads(ErrorKind.INVALID_TOKEN_AMOUNT, "amount 300.* allowed 7", 7, 300);
        reads(ErrorKind.INVALID_TOKEN_NOTE_TOO_BIG, "'why' .*300 bytes.* 7 bytes", 7, "why", 300);
        reads(ErrorKind.TOKEN_NOTE_ONLY_ALLOWED_WHEN_PROPOSER, "signer is the proposer");
        reads(ErrorKind.RECIPIENT_IDENTITY_DOES_NOT_EXIST, "Recipient identity B91", who);
        reads(ErrorKind.IDENTITY_TO_FREEZE_DOES_NOT_EXIST, "to freeze B91", who);
        reads(
                ErrorKind.UNAUTHORIZED_TOKEN_ACTION,
                "B91.* why on token: 8RB.*Group.300",
                token,
                who,
                "why",
                Map.of("group", 300));
        reads(ErrorKind.IDENTITY_TOKEN_ACCOUNT_FROZEN, "B91.* is frozen for token 8RB.* why", token, who, "why");
        reads(ErrorKind.IDENTITY_TOKEN_ACCOUNT_NOT_FROZEN, "B91.* not frozen for token 8RB.* why", token, who, "why");
        reads(
                ErrorKind.TOKEN_SETTING_MAX_SUPPLY_TO_LESS_THAN_CURRENT_SUPPLY,
                "max supply to 7.* supply 300",
                token,
                7,
                300);
        reads(ErrorKind.TOKEN_MINT_PAST_MAX_SUPPLY, "mint 7.* max supply 300.* is 8", token, 7, 8, 300);
        reads(ErrorKind.NEW_TOKENS_DESTINATION_IDENTITY_DOES_NOT_EXIST, "destination identity B91", who);
        reads(ErrorKind.NEW_AUTHORIZED_ACTION_TAKER_IDENTITY_DOES_NOT_EXIST, "taker identity B91", who);
        reads(ErrorKind.NEW_AUTHORIZED_ACTION_TAKER_GROUP_DOES_NOT_EXIST, "taker group 300", 300);
        reads(ErrorKind.NEW_AUTHORIZED_ACTION_TAKER_MAIN_GROUP_NOT_SET, "main group is not set");
        reads(ErrorKind.INVALID_GROUP_POSITION, "position: 300.* is 7", 7, 300);
        reads(ErrorKind.TOKEN_IS_PAUSED, "8RB.* is paused", token);
        reads(
                ErrorKind.IDENTITY_TOKEN_ACCOUNT_ALREADY_FROZEN,
                "B91.* already frozen for token 8RB.* why",
                token,
                who,
                "why");
        reads(ErrorKind.TOKEN_ALREADY_PAUSED, "already paused.* why", token, "why");
        reads(ErrorKind.TOKEN_NOT_PAUSED, "not paused.* why", token, "why");
        reads(ErrorKind.INVALID_TOKEN_CLAIM_PROPERTY_MISMATCH, "'why', token ID: 8RB", "why", token);
        reads(
                ErrorKind.INVALID_TOKEN_CLAIM_NO_CURRENT_REWARDS,
                "recipient 'B91.*'8RB.*BlockBasedMoment.300.*Never",
                token,
                who,
                moment,
                null);
        reads(ErrorKind.INVALID_TOKEN_CLAIM_WRONG_CLAIMANT, "valid claima.* 'B91", token, who, token);
        reads(ErrorKind.TOKEN_TRANSFER_RECIPIENT_IDENTITY_NOT_EXIST, "transfer recipient identity B91", who);
        reads(ErrorKind.TOKEN_DIRECT_PURCHASE_USER_PRICE_TOO_LOW, "price 7 .* price 300", token, 7, 300);
        reads(ErrorKind.TOKEN_AMOUNT_UNDER_MINIMUM_SALE_AMOUNT, "amount 7 .* amount 300", token, 7, 300);
        reads(ErrorKind.TOKEN_NOT_FOR_DIRECT_SALE, "8RB.* direct sale", token);
        reads(ErrorKind.TOKEN_NOT_TRANSFERABLE, "not transferable, so why", token, "why");
        reads(ErrorKind.IDENTITY_NOT_MEMBER_OF_GROUP, "B91.* not a member .*8RB.* 300", who, token, 300);
        reads(ErrorKind.GROUP_ACTION_DOES_NOT_EXIST, "not exist .*8RB.* 300 .*B91", token, 300, who);
        reads(ErrorKind.GROUP_ACTION_ALREADY_COMPLETED, "completed .*8RB.* 300 .*B91", token, 300, who);
        reads(
                ErrorKind.GROUP_ACTION_ALREADY_SIGNED_BY_IDENTITY,
                "signed by identity B91.* 300",
                who,
                token,
                300,
                token);
        reads(
                ErrorKind.MODIFICATION_OF_GROUP_ACTION_MAIN_PARAMETERS_NOT_PERMITTED,
                "(?s)why.*type: old.*type: new",
                "old",
                "new",
                List.of("why"));
    }

    private static void reads(ErrorKind kind, String pattern, Object... fields) {
        assertThat(describe(ConsensusError.of(kind, fields))).containsPattern(pattern);
    }

    private static String describe(ConsensusError error) {
        return upstream.call("describeError", Map.of("error", hex(error.toBytes())))
                .asString();
    }

    private String failureOfRival(Document first, long nonce) {
        Bytes entropy = first.id().bytes();
        Map<String, Object> data = new HashMap<>(first.properties());
        data.put("preorderSalt", entropy);
        Identifier id = Document.deriveId(
                first.type(), bob.id(), entropy, nonce, devnet.chain().block().protocol());
        DocumentAction.ContestFund fund = new DocumentAction.ContestFund("parentNameAndLabel", 20_000_000_000L);
        node.run(bob.sign(DocumentTransition.of(
                bob.id(),
                first.type(),
                id,
                nonce,
                new DocumentAction.Create(entropy, Value.of(data).asMap(), Optional.of(fund)))));
        return describe(devnet.chain().executed().get((int) nonce - 1).error().orElseThrow());
    }

    /** Publishes a token that Alice rules alone, and Bob and Carol together. */
    private TokenType publish(boolean history) {
        JsonNode byGroup = json("{'authorizedToMakeChange': {'group': 0}}");
        JsonNode contract = json("""
                {'documentSchemas': {},
                 'groups': {'0': {'requiredPower': 2, 'members': {'%1$s': 2, '%2$s': 1, '%3$s': 1}}},
                 'tokens': {'0': {'baseSupply': 100, 'keepsHistory': %4$s, 'conventions': {'decimals': 0},
                   'manualMintingRules': %5$s, 'manualBurningRules': %5$s, 'freezeRules': %5$s, 'unfreezeRules': %5$s,
                   'destroyFrozenFundsRules': %5$s, 'emergencyActionRules': %5$s, 'maxSupplyChangeRules': %5$s,
                   'distributionRules': {'changeDirectPurchasePricingRules': %5$s,
                     'preProgrammedDistribution': {'distributions': {'1': {'%1$s': 5}}},
                     'perpetualDistribution': {'distributionRecipient': 'contractOwner', 'distributionType':
                       {'blockBasedDistribution': {'interval': 2, 'function': {'fixedAmount': {'amount': 3}}}}}}}}}
                """, alice.id(), bob.id(), devnet.identity(2).id(), history, byGroup);
        return new TokenType(devnet.publish(DataContract.fromJson(contract.toString())), 0);
    }

    private Identifier propose(TokenType token, TokenAction action) {
        TokenTransition proposal = next(bob, token, action, "please");
        Identifier id = GroupActionIds.of(proposal, devnet.chain().block().protocol());
        judge(bob, proposal.with(Optional.of(new GroupSignature(0, id, true)), 0));
        return id;
    }

    private TokenTransition next(TestIdentity author, TokenType token, TokenAction action, String note) {
        Identifier contract = token.contract().id();
        long nonce = devnet.chain().nonce(author.id(), contract).tip() + 1;
        return TokenTransition.of(
                author.id(), contract, 0, nonce, action, Optional.ofNullable(action instanceof Purchase ? null : note));
    }

    private static SignedTransition sign(TestIdentity author, TokenTransition write) {
        byte[] signature = author.signer().sign(Hashes.doubleSha256(write.signableBytes()));
        return SignedTransition.of(new SignedToken(write, author.keyId(), Bytes.of(signature)));
    }

    private JsonNode judge(TestIdentity author, TokenTransition write) {
        SignedTransition signed = sign(author, write);
        for (Peer peer : List.of(official, upstream)) {
            assertThat(peer.call("reencode", Map.of("transition", hex(signed.toBytes()))))
                    .isEqualTo(json(
                            "{'hex': '%s', 'hash': '%s', 'signable': '%s'}",
                            hex(signed.toBytes()), signed.hash().toHex(), hex(write.signableBytes())));
        }
        WaitResponse.V0 result = node.run(signed);
        assertThat(result.hasProof()).as("%s: %s", write, result.getError()).isTrue();
        return node.verify(
                "write",
                result.getProof(),
                json(
                        "{'transition': '%s', 'contract': '%s', 'timeMs': %d, 'height': %d, 'coreHeight': %d}",
                        hex(signed.toBytes()),
                        hex(devnet.chain()
                                .contract(write.contractId())
                                .orElseThrow()
                                .toBytes()),
                        result.getMetadata().getTimeMs(),
                        result.getMetadata().getHeight(),
                        result.getMetadata().getCoreHeight()));
    }

    private JsonNode vote(String label, Content content, boolean abstainAndLock, int count, Identifier after) {
        VoteStateRequest.V0.Builder request = VoteStateRequest.V0
                .newBuilder()
                .setContractId(wire(devnet.nameContract().id()))
                .setDocumentType("domain")
                .setIndexName("parentNameAndLabel")
                .setContent(content)
                .setWithAbstainAndLock(abstainAndLock)
                .setCount(count)
                .setProve(true);
        ObjectNode asked = (ObjectNode) json(
                "{'contract': '%s', 'content': %d, 'abstainAndLock': %s, 'count': %d}",
                hex(devnet.nameContract().toBytes()), content.getNumber(), abstainAndLock, count);
        for (String text : List.of("dash", label)) {
            byte[] value = new ByteWriter().u8(0x12).string(text).toArray();
            request.addIndexValues(ByteString.copyFrom(value));
            asked.withArray("values").add(hex(value));
        }
        if (after != null) {
            request.getStartBuilder().setContenderId(wire(after));
            asked.put("after", after.toString());
        }
        return value(
                "voteState",
                node.stub.getContestedResourceVoteState(
                        VoteStateRequest.newBuilder().setV0(request).build()),
                asked);
    }

    private JsonNode value(String kind, ReadResponse response, JsonNode asked) {
        return node.verify(kind, response.getV0().getProof(), asked).get("value");
    }

    private static HoldingsRequest holdings(Identifier id, Identifier first, Identifier second) {
        HoldingsRequest.Builder request = HoldingsRequest.newBuilder();
        request.getV0Builder()
                .setId(wire(id))
                .addIds(wire(first))
                .addIds(wire(second))
                .setProve(true);
        return request.build();
    }

    private static List<String> texts(JsonNode array) {
        return array.valueStream().map(JsonNode::asString).toList();
    }
}
