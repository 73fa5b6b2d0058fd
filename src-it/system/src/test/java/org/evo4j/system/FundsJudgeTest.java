package org.evo4j.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.evo4j.system.Shop.hex;
import static org.evo4j.system.Shop.json;

import com.google.protobuf.ByteString;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.funds.FundsTransition;
import org.evo4j.funds.FundsTransition.AddressTransfer;
import org.evo4j.funds.FundsTransition.CreditTransfer;
import org.evo4j.funds.FundsTransition.CreditTransferToAddresses;
import org.evo4j.funds.FundsTransition.CreditWithdrawal;
import org.evo4j.funds.FundsTransition.FeeStep;
import org.evo4j.funds.FundsTransition.IdentityCreateFromAddresses;
import org.evo4j.funds.FundsTransition.IdentityTopUpFromAddresses;
import org.evo4j.funds.FundsTransition.IdentityUpdate;
import org.evo4j.funds.FundsTransition.Input;
import org.evo4j.funds.FundsTransition.Output;
import org.evo4j.identity.AddressInfo;
import org.evo4j.identity.Chain;
import org.evo4j.identity.CoreAddress;
import org.evo4j.identity.Identity;
import org.evo4j.identity.IdentityKey;
import org.evo4j.identity.KeyType;
import org.evo4j.identity.PlatformAddress;
import org.evo4j.identity.Purpose;
import org.evo4j.identity.SecurityLevel;
import org.evo4j.proto.BroadcastRequest;
import org.evo4j.proto.IdRequest;
import org.evo4j.proto.IdsRequest;
import org.evo4j.proto.NodeRequest;
import org.evo4j.proto.PlatformGrpc;
import org.evo4j.proto.Proof;
import org.evo4j.proto.ReadResponse;
import org.evo4j.proto.SharedKeyHashRequest;
import org.evo4j.proto.SharedKeyHashResponse;
import org.evo4j.proto.WaitRequest;
import org.evo4j.proto.WaitResponse;
import org.evo4j.signing.KeyRing;
import org.evo4j.signing.KeyRule;
import org.evo4j.signing.TransitionSigner;
import org.evo4j.support.Corpus;
import org.evo4j.support.Peer;
import org.evo4j.testkit.Devnet;
import org.evo4j.testkit.TestIdentity;
import org.evo4j.testkit.TestKey;
import org.evo4j.transition.SignedTransition;
import org.evo4j.value.Json;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The other SDKs judge our transitions of identities and credits, and what the devnet says about them. */
class FundsJudgeTest {
    private static final long M = 1_000_000;

    private static Peer official;
    private static Peer upstream;

    private Shop shop;
    private ManagedChannel channel;
    private PlatformGrpc.PlatformBlockingStub node;

    @BeforeAll
    static void startPeers() {
        official = Peer.start("official.mjs");
        upstream = Peer.start("native.mjs");
    }

    @AfterAll
    static void stopPeers() {
        Stream.of(official, upstream).filter(peer -> peer != null).forEach(Peer::close);
    }

    private void start(int protocol) {
        shop = new Shop(protocol);
        channel = Grpc.newChannelBuilder(
                        shop.devnet.network().addresses().get(0).getAuthority(), InsecureChannelCredentials.create())
                .build();
        node = PlatformGrpc.newBlockingStub(channel);
    }

    @AfterEach
    void close() {
        if (shop != null) {
            channel.shutdownNow();
            shop.close();
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {11, 13})
    void theOfficialSdkCreatesAnIdentityFromAnAddressAndTransfersCredits(int protocol) {
        start(protocol);
        shop.connect(official);
        TestKey funds = TestKey.of(1);
        shop.devnet.setAddressBalance(funds.address(), 90_000_000_000L);
        Identifier bob = shop.devnet.identity(1).id();

        Identifier id = Identifier.parse(official.call(
                        "createFromAddress",
                        json(
                                "{'wif': '%s', 'credits': 50000000000, 'master': '%s', 'transfer': '%s'}",
                                funds.wif(), TestKey.of(2).wif(), TestKey.of(3).wif()))
                .asString());
        JsonNode balances = official.call(
                "transferCredits",
                json(
                        "{'id': '%s', 'wif': '%s', 'to': '%s', 'credits': 7000000}",
                        id, TestKey.of(3).wif(), bob));

        assertThat(shop.client
                        .identityByPublicKeyHash(TestKey.of(2).signer().publicKeyHash())
                        .map(Identity::id))
                .hasValue(id);
        assertThat(shop.client.address(funds.address()))
                .hasValue(new AddressInfo(
                        40_000_000_000L - shop.devnet.chain().executed().get(0).fee(), 1));
        assertThat(balances)
                .isEqualTo(json(
                        "[%d, %d]",
                        50_000_000_000L
                                - 7_000_000
                                - shop.devnet.chain().executed().get(1).fee(),
                        Devnet.STARTING_BALANCE + 7_000_000));
    }

    @ParameterizedTest
    @ValueSource(ints = {11, 13, 14})
    void everyTransitionDecodesAlikeAndItsProofHolds(int protocol) {
        start(protocol);
        TestIdentity alice = shop.devnet.identity(0);
        Identifier bob = shop.devnet.identity(1).id();
        TestKey spender = TestKey.of(1);
        PlatformAddress from = spender.address();
        List<Output> change = List.of(new Output(TestKey.of(2).address(), 9 * M));
        List<FeeStep> fee = List.of(new FeeStep(true, 0));
        KeyRing ring = alice.keyRing()
                .with(spender.signer(), TestKey.of(3).signer(), TestKey.of(4).signer());
        IdentityKey transfer = alice(2);
        IdentityKey address = spender.as(0, Purpose.TRANSFER, SecurityLevel.CRITICAL);
        IdentityKey hashed = IdentityKey.of(
                4,
                Purpose.TRANSFER,
                SecurityLevel.CRITICAL,
                KeyType.ECDSA_HASH160,
                spender.signer().publicKeyHash());
        Bytes script = CoreAddress.ofKeyHash(hashed.data(), Chain.TESTNET).script();

        judge(ring, transfer, new CreditWithdrawal(1, alice.id(), 70 * M, 2, 0, Optional.of(script), 1, 3));
        judge(
                ring,
                alice(0),
                new IdentityUpdate(
                        alice.id(),
                        1,
                        2,
                        List.of(TestKey.of(3).as(3, Purpose.AUTHENTICATION, SecurityLevel.HIGH), hashed),
                        List.of(1L),
                        0));
        judge(ring, transfer, new CreditTransfer(alice.id(), bob, 5_000 * M, 3, 300));
        judge(
                ring,
                transfer,
                new CreditTransferToAddresses(
                        alice.id(), List.of(new Output(from, 9_000 * M), new Output(numbered(1), M)), 4, 0));
        judge(
                ring,
                address,
                new IdentityCreateFromAddresses(
                        List.of(TestKey.of(4).as(0, Purpose.AUTHENTICATION, SecurityLevel.MASTER), hashed),
                        List.of(new Input(from, 1, 500 * M)),
                        change,
                        fee,
                        0));
        judge(ring, address, new IdentityTopUpFromAddresses(List.of(new Input(from, 2, 50 * M)), change, bob, fee, 0));
        judge(
                ring,
                address,
                new AddressTransfer(List.of(new Input(from, 3, 9 * M)), change, List.of(new FeeStep(false, 0)), 0));
    }

    private IdentityKey alice(int keyId) {
        return shop.devnet
                .chain()
                .identity(shop.alice.id())
                .orElseThrow()
                .key(keyId)
                .orElseThrow();
    }

    private void judge(KeyRing ring, IdentityKey key, FundsTransition transition) {
        KeyRule rule = transition instanceof IdentityUpdate ? KeyRule.forKeyUpdate() : KeyRule.forPayments();
        SignedTransition signed =
                TransitionSigner.choose(ring, List.of(key), rule, Instant.EPOCH).sign(transition, Bytes.EMPTY);
        for (Peer peer : List.of(official, upstream)) {
            assertThat(peer.call("reencode", Map.of("transition", hex(signed.toBytes()))))
                    .isEqualTo(json(
                            "{'hex': '%s', 'hash': '%s', 'signable': '%s'}",
                            hex(signed.toBytes()), signed.hash().toHex(), hex(transition.signableBytes())));
        }

        node.broadcastStateTransition(BroadcastRequest.newBuilder()
                .setTransition(ByteString.copyFrom(signed.toBytes()))
                .build());
        WaitRequest.Builder wait = WaitRequest.newBuilder();
        wait.getV0Builder().setHash(wire(signed.hash())).setProve(true);
        WaitResponse.V0 result = node.waitForStateTransitionResult(wait.build()).getV0();

        assertThat(result.hasProof()).as("%s: %s", signed, result.getError()).isTrue();
        verify(
                "write",
                result.getProof(),
                json(
                        "{'transition': '%s', 'timeMs': %d, 'height': %d, 'coreHeight': %d}",
                        hex(signed.toBytes()),
                        result.getMetadata().getTimeMs(),
                        result.getMetadata().getHeight(),
                        result.getMetadata().getCoreHeight()));
    }

    @ParameterizedTest
    @ValueSource(ints = {11, 13, 14})
    void proofsOfAddressesHoldInAnEmptyTreeAndAFullOne(int protocol) {
        start(protocol);
        assertThat(balances(7)).containsExactly(-1L);
        assertThat(balances(3, 7)).containsExactly(-1L, -1L);
        IntStream.range(0, 20).forEach(i -> shop.devnet.setAddressBalance(numbered(2 * i + 1), i));

        assertThat(Stream.of(0, 1, 14, 21, 40).flatMap(i -> balances(i).stream()))
                .containsExactly(-1L, 0L, -1L, 10L, -1L);
        assertThat(balances(3, 4, 5, 38, 39, 77)).containsExactly(1L, -1L, 2L, -1L, 19L, -1L);
    }

    /** Asks with the method for one address or for several. An absent one gives -1. */
    private List<Long> balances(int... numbers) {
        List<PlatformAddress> asked =
                IntStream.of(numbers).mapToObj(FundsJudgeTest::numbered).toList();
        IdRequest.Builder one = IdRequest.newBuilder();
        one.getV0Builder().setId(wire(asked.get(0).bytes())).setProve(true);
        IdsRequest.Builder several = IdsRequest.newBuilder();
        asked.forEach(
                address -> several.getV0Builder().addIds(wire(address.bytes())).setProve(true));
        ReadResponse answer =
                asked.size() == 1 ? node.getAddressInfo(one.build()) : node.getAddressesInfos(several.build());
        JsonNode found = verify(
                asked.size() == 1 ? "address" : "addresses",
                answer.getV0().getProof(),
                Corpus.parse(Json.write(Map.of(
                        "addresses",
                        asked.stream().map(PlatformAddress::toString).toList()))));
        return found.get("balances")
                .valueStream()
                .map(balance -> balance.asLong(-1))
                .toList();
    }

    /** The verifier of these two proofs does not take the envelope of protocol 11. */
    @ParameterizedTest
    @ValueSource(ints = {13, 14})
    void proofsOfASharedKeyHoldPageByPage(int protocol) {
        start(protocol);
        Bytes hash = TestKey.of(1).signer().publicKeyHash();
        IdentityKey key = IdentityKey.of(0, Purpose.AUTHENTICATION, SecurityLevel.MASTER, KeyType.ECDSA_HASH160, hash);
        assertThat(nextHolder(hash, null)).isNull();
        List<Identifier> holders = Stream.generate(() -> shop.devnet.addIdentity(1, List.of(key)))
                .limit(3)
                .sorted()
                .toList();

        assertThat(Stream.iterate(nextHolder(hash, null), id -> id != null, id -> nextHolder(hash, id)))
                .containsExactlyElementsOf(holders);
        assertThat(shop.client.identitiesByNonUniquePublicKeyHash(hash).map(Identity::id))
                .containsExactlyElementsOf(holders);
    }

    private Identifier nextHolder(Bytes hash, Identifier after) {
        SharedKeyHashRequest.Builder request = SharedKeyHashRequest.newBuilder();
        request.getV0Builder().setPublicKeyHash(wire(hash)).setProve(true);
        ObjectNode arguments = (ObjectNode) json("{'hash': '%s'}", hash.toHex());
        if (after != null) {
            request.getV0Builder().setStartAfter(wire(after.bytes()));
            arguments.put("after", after.toString());
        }
        SharedKeyHashResponse.Proofs proofs = node.getIdentityByNonUniquePublicKeyHash(request.build())
                .getV0()
                .getProofs();
        if (proofs.hasIdentity()) {
            arguments.put("second", hex(proofs.getIdentity().toByteArray()));
        }
        return verify("sharedKeyHash", proofs.getKeyHash(), arguments)
                .optional("id")
                .map(id -> Identifier.parse(id.asString()))
                .orElse(null);
    }

    @Test
    void upstreamReadsOurErrorsAsWeDo() {
        Identifier id = FundsTransition.WITHDRAWALS;
        String address = numbered(1).toString();
        Bytes script = Bytes.fromHex("6a00");

        reads(ErrorKind.DUPLICATED_IDENTITY_PUBLIC_KEY_BASIC, "keys \\[7, 300]", List.of(7, 300));
        reads(ErrorKind.DUPLICATED_IDENTITY_PUBLIC_KEY_ID_BASIC, "key ids \\[7]", List.of(7));
        reads(ErrorKind.DATA_CONTRACT_BOUNDS_NOT_PRESENT, "(?i)bounds", id);
        reads(ErrorKind.DISABLING_KEY_ID_ALSO_BEING_ADDED_IN_SAME_TRANSITION, "id 7 that is being added", 7);
        reads(ErrorKind.MISSING_MASTER_PUBLIC_KEY, "any master key");
        reads(ErrorKind.TOO_MANY_MASTER_PUBLIC_KEY, "more than one master key");
        reads(
                ErrorKind.INVALID_IDENTITY_PUBLIC_KEY_SECURITY_LEVEL,
                "key 7 .*TRANSFER.*some.*got HIGH",
                7,
                3,
                2,
                "some");
        reads(ErrorKind.INVALID_CREDIT_WITHDRAWAL_TRANSITION_OUTPUT_SCRIPT, "p2pkh or p2sh", script);
        reads(ErrorKind.INVALID_CREDIT_WITHDRAWAL_TRANSITION_CORE_FEE, "byte 400 .*less than 1", 400, 1);
        reads(ErrorKind.NOT_IMPLEMENTED_CREDIT_WITHDRAWAL_TRANSITION_POOLING, "pooling 2", 2);
        reads(ErrorKind.INVALID_IDENTITY_CREDIT_TRANSFER_AMOUNT, "transfer amount 7 .* 300", 7, 300);
        reads(ErrorKind.INVALID_IDENTITY_CREDIT_WITHDRAWAL_TRANSITION_AMOUNT, "amount 7 .* 8 .* 300", 7, 8, 300);
        reads(ErrorKind.INVALID_IDENTITY_UPDATE_TRANSITION_EMPTY, "neither contains");
        reads(ErrorKind.IDENTITY_CREDIT_TRANSFER_TO_SELF, "another identity");
        reads(ErrorKind.MASTER_PUBLIC_KEY_UPDATE, "master public key: why", 0, 1, "why");
        reads(ErrorKind.WITHDRAWAL_OUTPUT_SCRIPT_NOT_ALLOWED_WHEN_SIGNING_WITH_OWNER_KEY, "owner key 7", script, 7);
        reads(ErrorKind.INVALID_KEY_PURPOSE_FOR_CONTRACT_BOUNDS, "TRANSFER is not .*ENCRYPTION", 3, List.of(1));
        reads(ErrorKind.OVERFLOW, "Overflow", "why");
        reads(ErrorKind.TRANSITION_OVER_MAX_INPUTS, "300 inputs.* 16", 300, 16);
        reads(ErrorKind.TRANSITION_OVER_MAX_OUTPUTS, "300 outputs.* 128", 300, 128);
        reads(ErrorKind.INPUT_WITNESS_COUNT_MISMATCH, "inputs .7.*witnesses .8", 7, 8);
        reads(ErrorKind.TRANSITION_NO_INPUTS, "one input");
        reads(ErrorKind.TRANSITION_NO_OUTPUTS, "one output");
        reads(ErrorKind.FEE_STRATEGY_EMPTY, "one step");
        reads(ErrorKind.FEE_STRATEGY_DUPLICATE, "duplicate entries");
        reads(ErrorKind.FEE_STRATEGY_INDEX_OUT_OF_BOUNDS, "ReduceOutput index 300 .*count: 7", "ReduceOutput", 300, 7);
        reads(ErrorKind.FEE_STRATEGY_TOO_MANY_STEPS, "255 steps.* 4", 255, 4);
        reads(ErrorKind.INPUT_BELOW_MINIMUM, "Input amount 7 .* 300", 7, 300);
        reads(ErrorKind.OUTPUT_BELOW_MINIMUM, "Output amount 7 .* 300", 7, 300);
        reads(ErrorKind.INPUT_OUTPUT_BALANCE_MISMATCH, "equal: inputs=7, outputs=300", 7, 300);
        reads(ErrorKind.INPUTS_NOT_LESS_THAN_OUTPUTS, "input_sum=7 .*difference=300 .*output_sum=8", 7, 8, 300);
        reads(ErrorKind.OUTPUT_ADDRESS_ALSO_INPUT, "also be an input");
        reads(ErrorKind.IDENTITY_ALREADY_EXISTS, "Identity .*54, 98, 187.* already exists", id);
        reads(ErrorKind.INVALID_IDENTITY_REVISION, "current revision is 300", id, 300);
        reads(ErrorKind.MAX_IDENTITY_PUBLIC_KEY_LIMIT_REACHED, "more than 6 public keys", 6);
        reads(ErrorKind.DUPLICATED_IDENTITY_PUBLIC_KEY_STATE, "keys \\[7]", List.of(7));
        reads(ErrorKind.DUPLICATED_IDENTITY_PUBLIC_KEY_ID_STATE, "keys ids \\[7]", List.of(7));
        reads(ErrorKind.IDENTITY_PUBLIC_KEY_IS_DISABLED, "#7 is disabled", 7);
        reads(ErrorKind.MISSING_IDENTITY_PUBLIC_KEY_IDS, "Ids 7 do not exist", List.of(7));
        reads(
                ErrorKind.IDENTITY_PUBLIC_KEY_ALREADY_EXISTS_FOR_UNIQUE_CONTRACT_BOUNDS,
                "with id 300 for.*DECRYPTION",
                id,
                id,
                2,
                300,
                7);
        reads(ErrorKind.MISSING_TRANSFER_KEY, id + " does not have a key", id);
        reads(ErrorKind.NO_TRANSFER_KEY_FOR_CORE_WITHDRAWAL_AVAILABLE, "no transfer key", id);
        reads(ErrorKind.ADDRESS_DOES_NOT_EXIST, "not exist: P2PKH.0{39}1", address);
        reads(ErrorKind.ADDRESS_NOT_ENOUGH_FUNDS, "has 7, requires at least 300", address, 7, 300);
        reads(
                ErrorKind.ADDRESSES_NOT_ENOUGH_FUNDS,
                "required 300",
                List.of(Map.of("address", address, "nonce", 400, "balance", 7)),
                300);
        reads(ErrorKind.ADDRESS_INVALID_NONCE, "expected 7, got 300", address, 300, 7);
    }

    private static void reads(ErrorKind kind, String pattern, Object... fields) {
        assertThat(upstream.call(
                                "describeError",
                                Map.of(
                                        "error",
                                        hex(ConsensusError.of(kind, fields).toBytes())))
                        .asString())
                .containsPattern(pattern);
    }

    private JsonNode verify(String kind, Proof proof, JsonNode arguments) {
        JsonNode verified = upstream.call(
                "verify",
                ((ObjectNode) arguments)
                        .put("kind", kind)
                        .put("protocol", shop.devnet.chain().block().protocol().number())
                        .put("proof", hex(proof.getGrovedbProof().toByteArray())));
        ByteString root = node.getStatus(NodeRequest.getDefaultInstance())
                .getV0()
                .getChain()
                .getLatestAppHash();
        assertThat(verified.get("rootHash").asString()).isEqualTo(hex(root.toByteArray()));
        return verified;
    }

    private static PlatformAddress numbered(int number) {
        return PlatformAddress.ofKeyHash(Bytes.fromHex("%040x".formatted(number)));
    }

    private static ByteString wire(Bytes bytes) {
        return ByteString.copyFrom(bytes.toArray());
    }
}
