package org.evo4j.testkit.chain;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Identifier;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.proof.BlockInfo;
import org.evo4j.token.TokenAction;
import org.evo4j.token.TokenAction.Burn;
import org.evo4j.token.TokenAction.ConfigUpdate;
import org.evo4j.token.TokenAction.DestroyFrozenFunds;
import org.evo4j.token.TokenAction.Freeze;
import org.evo4j.token.TokenAction.Mint;
import org.evo4j.token.TokenAction.SetPaused;
import org.evo4j.token.TokenAction.SetPrice;
import org.evo4j.token.TokenAction.Transfer;
import org.evo4j.token.TokenAction.Unfreeze;
import org.evo4j.token.TokenChange;
import org.evo4j.token.TokenPrice;
import org.evo4j.token.wire.TokenCodec;
import org.evo4j.token.wire.TokenTransition;

/** What only a block checks of each token action, in Platform's order, and what the action then does. */
final class TokenActions {
    private final State state;
    private final TokenSettings token;
    private final TokenStore store;
    private final TokenTransition write;
    private final Identifier signer;
    private final Optional<GroupAction> group;
    private final BlockInfo block;

    TokenActions(
            State state, TokenSettings token, TokenTransition write, Optional<GroupAction> group, BlockInfo block) {
        this.state = state;
        this.token = token;
        this.store = new TokenStore(write.tokenId());
        this.write = write;
        this.signer = write.ownerId();
        this.group = group;
        this.block = block;
    }

    /** Runs any action but a purchase or a claim. A mint must name its recipient. */
    TokenResult run() {
        TokenAction action = write.action();
        if (action instanceof Transfer transfer) {
            return transfer(transfer);
        } else if (action instanceof Mint mint) {
            return mint(mint.recipientId().orElseThrow(), mint.amount());
        } else if (action instanceof Burn burn) {
            return burn(burn.amount());
        } else if (action instanceof Freeze freeze) {
            return freeze(freeze.identityId());
        } else if (action instanceof Unfreeze unfreeze) {
            return unfreeze(unfreeze.identityId());
        } else if (action instanceof DestroyFrozenFunds destroy) {
            return destroy(destroy.identityId());
        } else if (action instanceof SetPaused status) {
            return setPaused(status.paused());
        } else if (action instanceof SetPrice offer) {
            return setPrice(offer.price());
        }
        return configure(((ConfigUpdate) action).change());
    }

    TokenResult purchase(long amount, long price) {
        requireRoom(amount);
        State paid =
                state.addCredits(signer, -price).addCredits(token.contract().ownerId(), price);
        return new TokenResult(store.add(paid, signer, amount), Map.of("tokenAmount", amount, "purchaseCost", price));
    }

    TokenResult claim(Distributions.Payout payout) {
        requireRoom(payout.amount());
        return new TokenResult(store.add(payout.noteIn(state), signer, payout.amount()), payout.history());
    }

    private TokenResult transfer(Transfer transfer) {
        Identifier recipient = transfer.recipientId();
        store.requireBalance(state, signer, transfer.amount(), "transfer");
        store.requireNotFrozen(state, signer, "transfer");
        requireReceivable(recipient, "transfer");
        store.requireNotPaused(state);
        requireIdentity(recipient, ErrorKind.TOKEN_TRANSFER_RECIPIENT_IDENTITY_NOT_EXIST);
        Map<String, Object> history = new HashMap<>(Map.of("amount", transfer.amount(), "toIdentityId", recipient));
        transfer.sharedNote().ifPresent(note -> {
            history.put("encryptedSharedNote", note.bytes());
            history.put("senderKeyIndex", note.firstKeyIndex());
            history.put("recipientKeyIndex", note.secondKeyIndex());
        });
        transfer.privateNote().ifPresent(note -> {
            history.put("encryptedPersonalNote", note.bytes());
            history.put("rootEncryptionKeyIndex", note.firstKeyIndex());
            history.put("derivationEncryptionKeyIndex", note.secondKeyIndex());
        });
        return new TokenResult(store.move(state, signer, recipient, transfer.amount()), history);
    }

    private TokenResult mint(Identifier recipient, long amount) {
        authorize("manualMintingRules", "mint");
        requireRoom(amount);
        requireIdentity(recipient, ErrorKind.RECIPIENT_IDENTITY_DOES_NOT_EXIST);
        requireReceivable(recipient, "mint");
        return new TokenResult(store.add(state, recipient, amount), Map.of("recipientId", recipient, "amount", amount));
    }

    /** A group burns the proposer's tokens. */
    private TokenResult burn(long amount) {
        authorize("manualBurningRules", "burn");
        Identifier holder = group.map(GroupAction::proposal).orElse(write).ownerId();
        store.requireBalance(state, holder, amount, "burn");
        return new TokenResult(store.add(state, holder, -amount), Map.of("burnFromId", holder, "amount", amount));
    }

    private TokenResult freeze(Identifier holder) {
        authorize("freezeRules", "freeze");
        if (store.isFrozen(state, holder)) {
            throw Refusal.late(ErrorKind.IDENTITY_TOKEN_ACCOUNT_ALREADY_FROZEN, store.id(), holder, "freeze");
        }
        requireIdentity(holder, ErrorKind.IDENTITY_TO_FREEZE_DOES_NOT_EXIST);
        return new TokenResult(store.withFrozen(state, holder, true), Map.of("frozenIdentityId", holder));
    }

    private TokenResult unfreeze(Identifier holder) {
        authorize("unfreezeRules", "unfreeze");
        requireFrozen(holder, "unfreeze");
        return new TokenResult(store.withFrozen(state, holder, false), Map.of("frozenIdentityId", holder));
    }

    private TokenResult destroy(Identifier holder) {
        requireFrozen(holder, "destroy_frozen_funds");
        authorize("destroyFrozenFundsRules", "destroy_frozen_funds");
        long amount = store.balance(state, holder);
        return new TokenResult(
                store.add(state, holder, -amount), Map.of("frozenIdentityId", holder, "destroyedAmount", amount));
    }

    private TokenResult setPaused(boolean paused) {
        authorize("emergencyActionRules", "emergency action");
        if (store.isPaused(state) == paused) {
            throw paused
                    ? Refusal.late(ErrorKind.TOKEN_ALREADY_PAUSED, store.id(), "pause")
                    : Refusal.late(ErrorKind.TOKEN_NOT_PAUSED, store.id(), "resume");
        }
        return new TokenResult(store.withPaused(state, paused), Map.of("action", paused ? 0 : 1));
    }

    private TokenResult setPrice(Optional<TokenPrice> price) {
        authorize("distributionRules.changeDirectPurchasePricingRules", "change_price_for_direct_purchase");
        return new TokenResult(
                store.withPrice(state, price),
                price.isPresent() ? Map.of("priceSchedule", TokenCodec.priceBytes(price.get())) : Map.of());
    }

    private TokenResult configure(TokenChange change) {
        group.ifPresent(GroupAction::requireAsProposed);
        return new TokenResult(
                new TokenUpdate(token, write, change).apply(state, block),
                Map.of("changeItemType", change.bytes().get(0), "changeItem", change.bytes()));
    }

    private void authorize(String rules, String action) {
        Takers.at(token, rules + ".authorizedToMakeChange").require(write, action);
        group.ifPresent(GroupAction::requireAsProposed);
    }

    private void requireRoom(long amount) {
        long supply = store.supply(state);
        long most = token.number("maxSupply").orElse(Long.MAX_VALUE);
        if (amount > most - supply) {
            throw Refusal.late(ErrorKind.TOKEN_MINT_PAST_MAX_SUPPLY, store.id(), amount, supply, most);
        }
    }

    private void requireReceivable(Identifier recipient, String action) {
        if (!token.flag("allowTransferToFrozenBalance")) {
            store.requireNotFrozen(state, recipient, action);
        }
    }

    private void requireFrozen(Identifier holder, String action) {
        if (!store.isFrozen(state, holder)) {
            throw Refusal.late(ErrorKind.IDENTITY_TOKEN_ACCOUNT_NOT_FROZEN, store.id(), holder, action);
        }
    }

    private void requireIdentity(Identifier identity, ErrorKind otherwise) {
        if (!state.hasIdentity(identity)) {
            throw Refusal.late(otherwise, identity);
        }
    }
}
