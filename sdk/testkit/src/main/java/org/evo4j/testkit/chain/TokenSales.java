package org.evo4j.testkit.chain;

import java.math.BigInteger;
import java.util.Map;
import org.evo4j.codec.Unsigned;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.token.TokenAction.Purchase;
import org.evo4j.token.TokenPrice;

/** What a purchase of tokens costs. */
final class TokenSales {
    private TokenSales() {}

    /** Returns the credits, as an unsigned number, if the buyer offers that many. */
    static long price(State state, TokenStore token, Purchase purchase) {
        TokenPrice schedule = token.price(state)
                .filter(price -> !price.tiers().isEmpty())
                .orElseThrow(() -> Refusal.early(ErrorKind.TOKEN_NOT_FOR_DIRECT_SALE, token.id()));
        Map.Entry<Long, Long> tier = schedule.tiers().floorEntry(purchase.amount());
        if (tier == null) {
            throw Refusal.early(
                    ErrorKind.TOKEN_AMOUNT_UNDER_MINIMUM_SALE_AMOUNT,
                    token.id(),
                    purchase.amount(),
                    Unsigned.of(schedule.tiers().firstKey()));
        }
        BigInteger total = Unsigned.big(tier.getValue())
                .multiply(BigInteger.valueOf(purchase.amount()))
                .min(Unsigned.big(-1));
        if (total.compareTo(Unsigned.big(purchase.maxCredits())) > 0) {
            throw Refusal.early(
                    ErrorKind.TOKEN_DIRECT_PURCHASE_USER_PRICE_TOO_LOW,
                    token.id(),
                    Unsigned.of(purchase.maxCredits()),
                    total);
        }
        return total.longValue();
    }
}
