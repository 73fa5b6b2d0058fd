package org.evo4j.testkit;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.codec.Hashes;
import org.evo4j.contract.DataContract;
import org.evo4j.document.Document;
import org.evo4j.signing.PrivateKeySigner;
import org.evo4j.token.TokenAction;
import org.evo4j.token.TokenOperation;
import org.evo4j.token.TokenType;
import org.evo4j.token.wire.SignedToken;
import org.evo4j.token.wire.TokenTransition;
import org.evo4j.transition.SignedTransition;

/** Sends operations on one token, valid or not. Answers are those of {@link Wire#run}. */
record TokenWire(Wire wire, TokenType token) {
    static final String BY_OWNER = "{\"authorizedToMakeChange\": \"contractOwner\"}";

    /** Publishes a token of the first identity with a supply of 100, and with these further settings. */
    static TokenWire publish(Wire wire, String settings) {
        return publish(wire, settings, "");
    }

    static TokenWire publish(Wire wire, String settings, String groups) {
        DataContract contract = DataContract.fromJson("""
                {"documentSchemas": {}, "groups": {%s},
                 "tokens": {"0": {"baseSupply": 100, "conventions": {"decimals": 0}, %s}}}""".formatted(groups, settings));
        return new TokenWire(wire, new TokenType(wire.devnet.publish(contract), 0));
    }

    static SignedTransition sign(TokenTransition write, long keyId, PrivateKeySigner signer) {
        byte[] signature = signer.sign(Hashes.doubleSha256(write.signableBytes()));
        return SignedTransition.of(new SignedToken(write, keyId, Bytes.of(signature)));
    }

    Identifier id() {
        return token.id();
    }

    long nonce(TestIdentity author) {
        return wire.chain.nonce(author.id(), token.contract().id()).tip();
    }

    TokenTransition next(TestIdentity author, TokenAction action, String... note) {
        return TokenTransition.of(
                author.id(),
                token.contract().id(),
                0,
                nonce(author) + 1,
                action,
                List.of(note).stream().findFirst());
    }

    String run(TestIdentity author, TokenAction action, String... note) {
        return run(author, next(author, action, note));
    }

    String run(TestIdentity author, TokenTransition write) {
        return wire.run(sign(write, author.keyId(), author.signer()));
    }

    long balance(TestIdentity holder) {
        return wire.chain.tokenBalance(holder.id(), id());
    }

    long supply() {
        return wire.chain.tokenSupply(id());
    }

    List<Map<String, Object>> history(TokenOperation operation) {
        return wire.chain.tokenHistory(id(), operation).stream()
                .map(Document::properties)
                .toList();
    }

    static TokenAction mint(Identifier recipient, long amount) {
        return new TokenAction.Mint(Optional.of(recipient), amount);
    }
}
