package org.evo4j.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Identifier;
import org.evo4j.contract.DataContract;
import org.evo4j.proto.HoldingsRequest;
import org.evo4j.proto.IdRequest;
import org.evo4j.proto.IdsRequest;
import org.evo4j.proto.PlatformGrpc;
import org.evo4j.proto.TokenBalanceList;
import org.evo4j.proto.TokenContractInfo;
import org.evo4j.proto.TokenInfoList;
import org.evo4j.proto.TokenPriceList;
import org.evo4j.proto.TokenStatusList;
import org.evo4j.proto.TokenSupply;
import org.evo4j.token.TokenAction;
import org.evo4j.token.TokenPrice;
import org.evo4j.verify.TokenClaims;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class TokenReadsTest {
    private static final Identifier UNKNOWN = DataContract.UNASSIGNED;
    private static final long SUPPLY = 1_000_000_000_000L;

    private final Wire wire = Wire.virtual(15);
    private final PlatformGrpc.PlatformBlockingStub node = wire.node(0);
    private final Identifier token = wire.devnet.token().id();
    private final Identifier alice = wire.alice.id();
    private final Identifier bob = wire.bob.id();
    private final List<Identifier> tokens = List.of(UNKNOWN, token);

    @BeforeEach
    void setUp() {
        wire.devnet.setTokenFrozen(bob, token, true);
        wire.devnet.setTokenPaused(token, true);
        new TokenWire(wire, wire.devnet.token())
                .run(wire.alice, new TokenAction.SetPrice(Optional.of(TokenPrice.of(9))));
    }

    @AfterEach
    void close() {
        wire.close();
    }

    @Test
    void proofsShowWhatIsThereAndWhatIsNot() {
        List<Identifier> both = List.of(alice, bob);
        assertThat(wire.verify(
                        TokenClaims.balances(token, both), node.getIdentitiesTokenBalances(of(token, both, true))))
                .isEqualTo(Map.of(alice, SUPPLY));
        assertThat(wire.verify(
                        TokenClaims.balancesOf(alice, tokens), node.getIdentityTokenBalances(of(alice, tokens, true))))
                .isEqualTo(Map.of(token, SUPPLY));
        assertThat(wire.verify(TokenClaims.frozen(token, both), node.getIdentitiesTokenInfos(of(token, both, true))))
                .isEqualTo(Map.of(bob, true));
        assertThat(wire.verify(TokenClaims.frozenOf(bob, tokens), node.getIdentityTokenInfos(of(bob, tokens, true))))
                .isEqualTo(Map.of(token, true));
        assertThat(wire.verify(TokenClaims.paused(tokens), node.getTokenStatuses(of(tokens, true))))
                .isEqualTo(Map.of(token, true));
        assertThat(wire.verify(TokenClaims.prices(tokens), node.getTokenDirectPurchasePrices(of(tokens, true))))
                .isEqualTo(Map.of(token, TokenPrice.of(9)));
        assertThat(wire.verify(TokenClaims.supply(token), node.getTokenTotalSupply(of(token, true))))
                .hasValue(SUPPLY);
        assertThat(wire.verify(TokenClaims.supply(UNKNOWN), node.getTokenTotalSupply(of(UNKNOWN, true))))
                .isEmpty();
        assertThat(wire.verify(TokenClaims.contractInfo(token), node.getTokenContractInfo(of(token, true))))
                .hasValue(new TokenClaims.ContractInfo(
                        wire.devnet.token().contract().id(), 0));
    }

    @Test
    void plainAnswersSayTheSame() throws InvalidProtocolBufferException {
        assertThat(TokenBalanceList.parseFrom(node.getIdentityTokenBalances(of(alice, tokens, false))
                                .getV0()
                                .getPlain())
                        .getEntriesList())
                .extracting(
                        TokenBalanceList.Entry::getId,
                        TokenBalanceList.Entry::hasBalance,
                        TokenBalanceList.Entry::getBalance)
                .containsExactly(tuple(bytes(UNKNOWN), false, 0L), tuple(bytes(token), true, SUPPLY));
        assertThat(TokenInfoList.parseFrom(node.getIdentitiesTokenInfos(of(token, List.of(bob), false))
                                .getV0()
                                .getPlain())
                        .getEntriesList())
                .extracting(TokenInfoList.Entry::getId, entry -> entry.getInfo().getFrozen())
                .containsExactly(tuple(bytes(bob), true));
        assertThat(TokenStatusList.parseFrom(
                                node.getTokenStatuses(of(tokens, false)).getV0().getPlain())
                        .getEntriesList())
                .extracting(TokenStatusList.Entry::getPaused)
                .containsExactly(false, true);
        assertThat(TokenPriceList.parseFrom(node.getTokenDirectPurchasePrices(of(tokens, false))
                                .getV0()
                                .getPlain())
                        .getEntriesList())
                .extracting(TokenPriceList.Entry::getFixed)
                .containsExactly(0L, 9L);
        assertThat(TokenSupply.parseFrom(node.getTokenTotalSupply(of(token, false))
                                .getV0()
                                .getPlain())
                        .getSupply())
                .isEqualTo(SUPPLY);
        assertThat(TokenContractInfo.parseFrom(node.getTokenContractInfo(of(token, false))
                                .getV0()
                                .getPlain())
                        .getContractId())
                .isEqualTo(bytes(wire.devnet.token().contract().id()));
        assertThat(node.getTokenContractInfo(of(UNKNOWN, false)).getV0().hasPlain())
                .isFalse();
        assertThatThrownBy(() -> node.getTokenTotalSupply(of(UNKNOWN, false))).hasMessageStartingWith("NOT_FOUND");
        assertThatThrownBy(() -> node.getTokenStatuses(of(List.of(), true))).hasMessageStartingWith("INVALID_ARGUMENT");
    }

    private static HoldingsRequest of(Identifier id, List<Identifier> ids, boolean prove) {
        HoldingsRequest.Builder request = HoldingsRequest.newBuilder();
        request.getV0Builder()
                .setId(bytes(id))
                .addAllIds(of(ids, prove).getV0().getIdsList())
                .setProve(prove);
        return request.build();
    }

    private static IdsRequest of(List<Identifier> ids, boolean prove) {
        IdsRequest.Builder request = IdsRequest.newBuilder();
        request.getV0Builder()
                .addAllIds(ids.stream().map(TokenReadsTest::bytes).toList())
                .setProve(prove);
        return request.build();
    }

    private static IdRequest of(Identifier id, boolean prove) {
        IdRequest.Builder request = IdRequest.newBuilder();
        request.getV0Builder().setId(bytes(id)).setProve(prove);
        return request.build();
    }

    private static ByteString bytes(Identifier id) {
        return Wire.wire(id.bytes());
    }
}
