package org.evo4j.outbox;

import java.util.List;
import java.util.stream.IntStream;
import org.evo4j.Identifier;
import org.evo4j.client.Outcome;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.token.TokenAction;
import org.evo4j.token.TokenType;
import org.evo4j.write.TokenRequest;
import org.junit.jupiter.api.BeforeEach;

/** An outbox whose author holds a token, and someone to pay. */
abstract class TokenScene extends OutboxScene {
    static final long AMOUNT = 100;

    TokenType token;
    Identifier payee;

    @BeforeEach
    void useTheDevnetsToken() {
        token = world.devnet.token();
        payee = world.devnet.addIdentity(0).id();
    }

    TokenRequest payout() {
        return TokenRequest.transfer(token, payee, AMOUNT);
    }

    void submit(String key, TokenRequest request) {
        outbox.submit(key, Write.of(request, world.author.id()));
    }

    void submit(String key, TokenAction action) {
        submit(key, TokenRequest.of(token, action));
    }

    void payMany(int count) {
        IntStream.range(0, count).forEach(i -> submit("p" + i, payout()));
    }

    long balance(Identifier holder) {
        return world.devnet.chain().tokenBalance(holder, token.id());
    }

    long paid() {
        return balance(payee) / AMOUNT;
    }

    /** The codes of the failures that were charged for. */
    List<Integer> charged() {
        return world.devnet.chain().executed().stream()
                .flatMap(run -> run.error().stream())
                .map(ConsensusError::code)
                .toList();
    }

    Outcome.Committed committed(String key) {
        return status(key).outcome().orElseThrow().orElseThrow();
    }
}
