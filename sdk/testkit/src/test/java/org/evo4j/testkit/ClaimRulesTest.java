package org.evo4j.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.evo4j.token.TokenAction.Distribution.ONCE_PER_IDENTITY;
import static org.evo4j.token.TokenAction.Distribution.PERPETUAL;
import static org.evo4j.token.TokenAction.Distribution.PRE_PROGRAMMED;

import java.time.Duration;
import java.util.Map;
import org.evo4j.token.TokenAction.Claim;
import org.evo4j.token.TokenOperation;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ClaimRulesTest {
    private final Wire wire = Wire.virtual(13);
    private final TestIdentity alice = wire.alice;
    private final TestIdentity bob = wire.bob;

    @AfterEach
    void close() {
        wire.close();
    }

    @Test
    void eachClaimPaysTheEarliestEntryThatIsDue() throws InterruptedException {
        long now = wire.chain.block().time().toEpochMilli();
        TokenWire token = TokenWire.publish(wire, """
                "maxSupply": 115, "distributionRules": {"preProgrammedDistribution": {"distributions": {
                  "%2$d": {"%1$s": 5}, "%3$d": {"%1$s": 7}, "%4$d": {"%1$s": 4}}}}
                """.formatted(bob.id(), now - 2, now - 1, now + 60_000));

        assertThat(token.run(bob, new Claim(PERPETUAL))).isEqualTo("refused 40715");
        assertThat(token.run(alice, new Claim(PRE_PROGRAMMED))).isEqualTo("refused 40716");
        assertThat(token.run(bob, new Claim(PRE_PROGRAMMED))).isEqualTo("ok");
        assertThat(token.balance(bob)).isEqualTo(5);
        assertThat(token.run(bob, new Claim(PRE_PROGRAMMED))).isEqualTo("ok");
        assertThat(token.run(bob, new Claim(PRE_PROGRAMMED), "early")).isEqualTo("refused 40716");
        wire.devnet.time().sleep(Duration.ofMinutes(4));
        assertThat(token.run(bob, new Claim(PRE_PROGRAMMED))).isEqualTo("paid 40705");
        assertThat(token.supply()).isEqualTo(112);
    }

    @Test
    void aPerpetualDistributionPaysForEachWholeIntervalOnce() {
        TokenWire token = perpetual("{\"fixedAmount\": {\"amount\": 3}}");
        assertThat(token.run(bob, new Claim(PERPETUAL))).isEqualTo("refused 40717");
        assertThat(token.run(alice, new Claim(PERPETUAL), "early")).isEqualTo("refused 40716");
        while (wire.chain.height() < 25) {
            wire.devnet.produceBlock();
        }

        assertThat(token.run(alice, new Claim(PERPETUAL))).isEqualTo("ok");

        assertThat(token.history(TokenOperation.CLAIM))
                .containsExactly(Map.of(
                        "tokenId", token.id(),
                        "recipientType", 0L,
                        "recipientId", alice.id(),
                        "distributionType", 1L,
                        "amount", 6L));
        assertThat(token.run(alice, new Claim(PERPETUAL))).isEqualTo("refused 40716");
    }

    @Test
    void anotherFunctionIsRefusedAsNotSimulated() {
        TokenWire token = perpetual("{\"random\": {\"min\": 1, \"max\": 3}}");
        byte[] claim = TokenWire.sign(token.next(alice, new Claim(PERPETUAL)), 1, alice.signer())
                .toBytes();

        assertThat(Wire.detail(wire.objection(0, claim)).message()).contains("simulated network", "fixed amount");
    }

    @Test
    void fromProtocol14EachIdentityClaimsItsShareOnce() {
        TokenWire token =
                TokenWire.publish(wire, "\"distributionRules\": {\"oncePerIdentityDistribution\": {\"amount\": 9}}");
        assertThat(token.run(bob, new Claim(ONCE_PER_IDENTITY), "early")).isEqualTo("refused 10002");
        wire.devnet.upgradeTo(14);

        assertThat(token.run(bob, new Claim(ONCE_PER_IDENTITY))).isEqualTo("ok");
        assertThat(token.run(bob, new Claim(ONCE_PER_IDENTITY))).isEqualTo("refused 40722");
        assertThat(token.run(alice, new Claim(ONCE_PER_IDENTITY))).isEqualTo("ok");

        assertThat(token.supply()).isEqualTo(118);
    }

    private TokenWire perpetual(String function) {
        return TokenWire.publish(wire, """
                "distributionRules": {"perpetualDistribution": {"distributionRecipient": "contractOwner",
                  "distributionType": {"blockBasedDistribution": {"interval": 10, "function": %s}}}}
                """.formatted(function));
    }
}
