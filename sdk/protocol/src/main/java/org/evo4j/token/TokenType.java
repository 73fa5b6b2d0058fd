package org.evo4j.token;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import org.evo4j.DecodeException;
import org.evo4j.Identifier;
import org.evo4j.codec.AmountText;
import org.evo4j.codec.ByteWriter;
import org.evo4j.codec.Hashes;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.Token;
import org.evo4j.identity.Credits;
import org.evo4j.value.Value;

/**
 * One token, as a version of its contract defines it. The API counts a token in its indivisible units; {@link #parse} and
 * {@link #format} convert exactly to and from what people write.
 *
 * @param contract the contract that defines it
 * @param position its place in that contract, from 0
 * @since 0.2.0
 */
public record TokenType(DataContract contract, int position) {
    /** The most units that one write can move: 2^48 - 1. */
    public static final long MAX_AMOUNT = (1L << 48) - 1;

    /** Checks that the contract has such a token. */
    public TokenType {
        if (!contract.tokens().containsKey(position)) {
            throw new IllegalArgumentException("contract " + contract.id() + " has no token at position " + position
                    + "; it has " + contract.tokens().keySet());
        }
    }

    /** Returns the id of the token at a position of a contract. */
    public static Identifier deriveId(Identifier contractId, int position) {
        return Identifier.of(Hashes.doubleSha256(new ByteWriter()
                .raw("dash_token".getBytes(UTF_8))
                .identifier(contractId)
                .fixed(position, 2)
                .toArray()));
    }

    /** Returns its id. */
    public Identifier id() {
        return deriveId(contract.id(), position);
    }

    /** Returns all its settings. */
    public Token config() {
        return requireNonNull(contract.tokens().get(position));
    }

    /** Returns its decimals: one token is ten to that power units. */
    public int decimals() {
        return setting("conventions", "decimals").asInteger().orElseThrow().intValue();
    }

    /** Whether Platform records an operation in the token's history, which then proves it. That never changes. */
    public boolean keepsHistory(TokenOperation operation) {
        return switch (operation) {
            case BURN -> keeps("keepsBurningHistory");
            case MINT -> keeps("keepsMintingHistory");
            case TRANSFER -> keeps("keepsTransferHistory");
            case FREEZE, UNFREEZE -> keeps("keepsFreezingHistory");
            case PURCHASE -> keeps("keepsDirectPurchaseHistory");
            case SET_PRICE -> keeps("keepsDirectPricingHistory");
            case DESTROY_FROZEN_FUNDS, CLAIM, EMERGENCY_ACTION, CONFIG_UPDATE -> true;
        };
    }

    /**
     * Parses whole units ({@code 150} or {@code 150 units}) or tokens ({@code 1.5 tokens}). Nothing is rounded or guessed.
     *
     * @return units, above zero
     * @throws DecodeException naming the fault, as {@link Credits#parse} does
     */
    public long parse(String text) {
        return units().parse(text);
    }

    /** Returns the exact amount in tokens, such as {@code 1.5 tokens}, whatever the locale. */
    public String format(long units) {
        return units().format(units);
    }

    @Override
    public String toString() {
        return "token " + id();
    }

    private AmountText units() {
        return new AmountText("unit", "tokens", "tokens?", decimals(), "such as 150 or 1.5 tokens");
    }

    private boolean keeps(String flag) {
        return setting("keepsHistory", flag).asBoolean().orElseThrow();
    }

    private Value setting(String part, String name) {
        return config().toJson()
                .get(part)
                .flatMap(settings -> settings.get(name))
                .orElseThrow();
    }
}
