package org.evo4j.contract;

import org.evo4j.codec.ByteReader;
import org.evo4j.token.wire.TokenLayouts;
import org.evo4j.value.Value;

/** The configuration of a token that a contract defines. */
public final class Token extends ContractPart {
    Token(ByteReader in) {
        super(TokenLayouts.TOKEN, in);
    }

    /** Reads Platform's JSON form. Only {@code conventions} has no default. */
    public static Token fromJson(Value json) {
        return fromJson(json, "/token");
    }

    static Token fromJson(Value json, String path) {
        return new Token(encode(TokenLayouts.TOKEN, json, path));
    }

    /** Whether tokens are handed out at a fixed interval for ever. */
    public boolean hasPerpetualDistribution() {
        return distributes("perpetualDistribution");
    }

    /** Whether tokens are handed out at set times. */
    public boolean hasPreProgrammedDistribution() {
        return distributes("preProgrammedDistribution");
    }

    /** Whether each identity can claim tokens once. */
    public boolean hasOncePerIdentityDistribution() {
        return distributes("oncePerIdentityDistribution");
    }

    private boolean distributes(String how) {
        return toJson().get("distributionRules")
                .flatMap(rules -> rules.get(how))
                .isPresent();
    }
}
