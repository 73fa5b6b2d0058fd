package org.evo4j.testkit.chain;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.Optional;
import org.evo4j.Identifier;
import org.evo4j.codec.Fields;
import org.evo4j.codec.Layout;
import org.evo4j.contract.DataContract;
import org.evo4j.token.TokenOperation;
import org.evo4j.token.TokenType;
import org.evo4j.value.Value;

/** A token's configuration. A setting is named by its dotted path in the contract's JSON. */
public record TokenSettings(DataContract contract, int position) {
    public TokenStore store() {
        return new TokenStore(TokenType.deriveId(contract.id(), position));
    }

    public boolean keepsHistory(TokenOperation operation) {
        return switch (operation) {
            case BURN -> flag("keepsHistory.keepsBurningHistory");
            case MINT -> flag("keepsHistory.keepsMintingHistory");
            case TRANSFER -> flag("keepsHistory.keepsTransferHistory");
            case FREEZE, UNFREEZE -> flag("keepsHistory.keepsFreezingHistory");
            case PURCHASE -> flag("keepsHistory.keepsDirectPurchaseHistory");
            case SET_PRICE -> flag("keepsHistory.keepsDirectPricingHistory");
            default -> true;
        };
    }

    /** Who gets new tokens unless a mint names someone. */
    public Optional<Identifier> destination() {
        return identifier("distributionRules.newTokensDestinationIdentity");
    }

    Value json() {
        return requireNonNull(contract.tokens().get(position)).toJson();
    }

    Optional<Value> get(String path) {
        Optional<Value> value = Optional.of(json());
        for (String step : path.split("\\.", -1)) {
            value = value.flatMap(parent -> parent.get(step));
        }
        return value;
    }

    boolean flag(String path) {
        return get(path).flatMap(Value::asBoolean).orElse(false);
    }

    Optional<Long> number(String path) {
        return get(path).map(TokenSettings::number);
    }

    Optional<Identifier> identifier(String path) {
        return get(path).map(value -> Layout.identifier(value, path));
    }

    /** No balance or time reaches the top bit, so a larger number acts like the largest without it. */
    static long number(Value value) {
        return value.asInteger()
                .orElseThrow()
                .min(BigInteger.valueOf(Long.MAX_VALUE))
                .longValue();
    }

    /** The name of the variant that a value is, such as {@code contractOwner}. */
    static String variant(Value value) {
        return value.get(Fields.TYPE).flatMap(Value::asText).orElse("");
    }
}
