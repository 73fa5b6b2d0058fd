package org.evo4j.kind.token;

import java.util.OptionalLong;
import org.evo4j.Identifier;
import org.evo4j.client.RefusedException;
import org.evo4j.codec.Layout;
import org.evo4j.codec.Unsigned;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.kind.ProvedTokens;
import org.evo4j.kind.WriteContext;
import org.evo4j.token.TokenAction;
import org.evo4j.token.TokenAction.Freeze;
import org.evo4j.token.TokenAction.Mint;
import org.evo4j.token.TokenAction.OnIdentity;
import org.evo4j.token.TokenAction.Purchase;
import org.evo4j.token.TokenAction.SetPaused;
import org.evo4j.token.TokenAction.Transfer;
import org.evo4j.token.TokenPrice;
import org.evo4j.token.TokenType;
import org.evo4j.token.wire.TokenTransition;
import org.evo4j.value.Value;

/**
 * Refuses what the proved state rules out, since nodes would take most of it and charge for its failure. The balance is
 * left to whoever knows what else is in flight.
 */
final class TokenStateChecks {
    private final TokenTransition write;
    private final TokenType token;
    private final WriteContext context;
    private final ProvedTokens tokens;
    private final Identifier id;
    private final String what;

    TokenStateChecks(TokenTransition write, TokenType known, WriteContext context) {
        this.write = write;
        this.context = context;
        this.tokens = context.state().tokens();
        this.id = write.tokenId();
        this.what = write.operation().historyType();
        // What a transfer depends on never changes.
        this.token = write.action() instanceof Transfer
                ? known
                : context.state()
                        .contract(write.contractId())
                        .filter(contract -> contract.tokens().containsKey(write.position()))
                        .map(contract -> new TokenType(contract, write.position()))
                        .orElseThrow(() -> noSuchToken(write));
    }

    static RefusedException noSuchToken(TokenTransition write) {
        return new RefusedException(ConsensusError.of(ErrorKind.INVALID_TOKEN_POSITION, null, write.position()));
    }

    void run() {
        new Authority(write, token, tokens).check();
        TokenAction action = write.action();
        if (action instanceof Transfer transfer) {
            checkTransfer(transfer);
        } else if (action instanceof Mint mint) {
            checkMint(mint);
        } else if (action instanceof Purchase purchase) {
            checkPurchase(purchase);
        } else if (action instanceof Freeze freeze) {
            refuseIf(
                    tokens.isFrozen(id, freeze.identityId()),
                    ErrorKind.IDENTITY_TOKEN_ACCOUNT_ALREADY_FROZEN,
                    id,
                    freeze.identityId(),
                    what);
            refuseIf(
                    context.lacksIdentity(freeze.identityId()),
                    ErrorKind.IDENTITY_TO_FREEZE_DOES_NOT_EXIST,
                    freeze.identityId());
        } else if (action instanceof OnIdentity frozen) {
            refuseIf(
                    !tokens.isFrozen(id, frozen.identityId()),
                    ErrorKind.IDENTITY_TOKEN_ACCOUNT_NOT_FROZEN,
                    id,
                    frozen.identityId(),
                    what);
        } else if (action instanceof SetPaused status) {
            refuseIf(
                    tokens.isPaused(id) == status.paused(),
                    status.paused() ? ErrorKind.TOKEN_ALREADY_PAUSED : ErrorKind.TOKEN_NOT_PAUSED,
                    id,
                    what);
        }
    }

    /** A fault of this one payment comes first, so that it does not wait for the token to be resumed. */
    private void checkTransfer(Transfer transfer) {
        refuseIf(!flag(token.config().toJson(), "transferable"), ErrorKind.TOKEN_NOT_TRANSFERABLE, id, what);
        refuseIf(
                context.lacksIdentity(transfer.recipientId()),
                ErrorKind.TOKEN_TRANSFER_RECIPIENT_IDENTITY_NOT_EXIST,
                transfer.recipientId());
        refuseIf(tokens.isPaused(id), ErrorKind.TOKEN_IS_PAUSED, id);
        refuseIfFrozen(write.ownerId());
        checkMayReceive(transfer.recipientId());
    }

    private void checkMint(Mint mint) {
        Value rules = token.config().toJson().get("distributionRules").orElseThrow();
        refuseIf(
                mint.recipientId().isPresent() && !flag(rules, "mintingAllowChoosingDestination"),
                ErrorKind.CHOOSING_TOKEN_MINT_RECIPIENT_NOT_ALLOWED,
                id);
        Identifier recipient = mint.recipientId()
                .or(() -> rules.get("newTokensDestinationIdentity").map(named -> Layout.identifier(named, "")))
                .orElseThrow(() -> new RefusedException(
                        ConsensusError.of(ErrorKind.DESTINATION_IDENTITY_FOR_TOKEN_MINTING_NOT_SET, id)));
        checkSupply(mint.amount());
        refuseIf(context.lacksIdentity(recipient), ErrorKind.RECIPIENT_IDENTITY_DOES_NOT_EXIST, recipient);
        checkMayReceive(recipient);
    }

    private void checkPurchase(Purchase purchase) {
        TokenPrice price = tokens.price(id)
                .filter(offer -> !offer.tiers().isEmpty())
                .orElseThrow(() -> new RefusedException(ConsensusError.of(ErrorKind.TOKEN_NOT_FOR_DIRECT_SALE, id)));
        OptionalLong total = price.total(purchase.amount());
        refuseIf(
                total.isEmpty(),
                ErrorKind.TOKEN_AMOUNT_UNDER_MINIMUM_SALE_AMOUNT,
                id,
                purchase.amount(),
                Unsigned.of(price.tiers().firstKey()));
        refuseIf(
                total.orElseThrow() > purchase.maxCredits(),
                ErrorKind.TOKEN_DIRECT_PURCHASE_USER_PRICE_TOO_LOW,
                id,
                purchase.maxCredits(),
                total.orElseThrow());
        checkSupply(purchase.amount());
    }

    private void checkSupply(long more) {
        token.config().toJson().get("maxSupply").flatMap(Value::asInteger).ifPresent(most -> {
            long supply = tokens.supply(id);
            refuseIf(
                    Unsigned.big(Unsigned.plus(supply, more)).compareTo(most) > 0,
                    ErrorKind.TOKEN_MINT_PAST_MAX_SUPPLY,
                    id,
                    more,
                    Unsigned.of(supply),
                    most);
        });
    }

    private void checkMayReceive(Identifier recipient) {
        if (!flag(token.config().toJson(), "allowTransferToFrozenBalance")) {
            refuseIfFrozen(recipient);
        }
    }

    private void refuseIfFrozen(Identifier holder) {
        refuseIf(tokens.isFrozen(id, holder), ErrorKind.IDENTITY_TOKEN_ACCOUNT_FROZEN, id, holder, what);
    }

    /** Each of these is true where an older layout lacks it. */
    private static boolean flag(Value settings, String name) {
        return settings.get(name).flatMap(Value::asBoolean).orElse(true);
    }

    static void refuseIf(boolean ruledOut, ErrorKind kind, Object... fields) {
        if (ruledOut) {
            throw new RefusedException(ConsensusError.of(kind, fields));
        }
    }
}
