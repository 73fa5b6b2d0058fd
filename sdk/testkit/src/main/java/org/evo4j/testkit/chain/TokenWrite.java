package org.evo4j.testkit.chain;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.evo4j.Identifier;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.contract.DataContract;
import org.evo4j.document.Document;
import org.evo4j.identity.IdentityKey;
import org.evo4j.proof.BlockInfo;
import org.evo4j.token.TokenAction;
import org.evo4j.token.TokenAction.Claim;
import org.evo4j.token.TokenAction.Mint;
import org.evo4j.token.TokenAction.Purchase;
import org.evo4j.token.TokenAction.Transfer;
import org.evo4j.token.wire.TokenTransition;
import org.evo4j.transition.SignedTransition;
import org.evo4j.value.Value;

/** Runs one token operation. All that a broadcast refuses is checked before all that only a block finds. */
final class TokenWrite {
    private final State state;
    private final SignedTransition signed;
    private final BlockInfo block;
    private final TokenSettings token;
    private final TokenTransition write;

    TokenWrite(State state, SignedTransition signed, BlockInfo block) {
        TokenTransition sent = signed.token().orElseThrow().transition();
        TokenForm.check(sent, block.protocol());
        this.state = state;
        this.signed = signed;
        this.block = block;
        this.token = find(state, sent);
        this.write = sent.action() instanceof Mint mint ? withRecipient(sent, mint, token) : sent;
    }

    Effect apply(IdentityKey key) {
        KeyChecks.forToken(key, write.contractId(), block.protocol());
        Optional<GroupAction> group = write.group().map(any -> new GroupAction(state, token.contract(), write));
        TokenAction action = write.action();
        if (action instanceof Transfer
                && !token.get("transferable").flatMap(Value::asBoolean).orElse(true)) {
            throw Refusal.early(ErrorKind.TOKEN_NOT_TRANSFERABLE, write.tokenId(), "transfer");
        }
        long price = action instanceof Purchase purchase ? TokenSales.price(state, token.store(), purchase) : 0;
        Optional<Distributions.Payout> payout = action instanceof Claim claim
                ? Optional.of(new Distributions(state, token, write.ownerId(), block).due(claim.distribution()))
                : Optional.empty();
        boolean runs = group.map(GroupAction::isDecisive).orElse(true);
        boolean recorded = runs && token.keepsHistory(write.operation());
        long fee = Fees.processing(signed) + (recorded || group.isPresent() ? Fees.storage(signed) : 0);
        Fees.requireBalance(state, write.ownerId(), Fees.total(fee, price));
        State paid = state.addCredits(write.ownerId(), -fee);

        group.ifPresent(GroupAction::requireNewSigner);
        TokenActions actions = new TokenActions(paid, token, write, group, block);
        TokenResult result = action instanceof Purchase purchase
                ? actions.purchase(purchase.amount(), price)
                : payout.map(actions::claim).orElseGet(actions::run);
        State done = runs ? result.state() : paid;
        if (recorded) {
            done = record(
                    done, result, group.map(GroupAction::proposal).orElse(write).note());
        }
        return new Effect(group.isPresent() ? group.get().sign(done) : done, fee);
    }

    private static TokenSettings find(State state, TokenTransition sent) {
        DataContract contract = state.contract(sent.contractId())
                .orElseThrow(() -> Refusal.unpaid(ErrorKind.DATA_CONTRACT_NOT_PRESENT, sent.contractId()));
        int greatest = contract.tokens().keySet().stream()
                .max(Integer::compare)
                .orElseThrow(() -> Refusal.early(ErrorKind.CONTRACT_HAS_NO_TOKENS, contract.id()));
        if (!contract.tokens().containsKey(sent.position())) {
            throw Refusal.early(ErrorKind.INVALID_TOKEN_POSITION, greatest, sent.position());
        }
        return new TokenSettings(contract, sent.position());
    }

    /** Names the token's default destination in a mint that names nobody. */
    private static TokenTransition withRecipient(TokenTransition sent, Mint mint, TokenSettings token) {
        if (mint.recipientId().isPresent() && !token.flag("distributionRules.mintingAllowChoosingDestination")) {
            throw Refusal.early(ErrorKind.CHOOSING_TOKEN_MINT_RECIPIENT_NOT_ALLOWED, sent.tokenId());
        }
        Identifier recipient = mint.recipientId()
                .or(token::destination)
                .orElseThrow(
                        () -> Refusal.early(ErrorKind.DESTINATION_IDENTITY_FOR_TOKEN_MINTING_NOT_SET, sent.tokenId()));
        Mint named = new Mint(Optional.of(recipient), mint.amount());
        return TokenTransition.of(sent.ownerId(), sent.contractId(), sent.position(), sent.nonce(), named, sent.note())
                .with(sent.group(), sent.userFeeIncrease());
    }

    private State record(State before, TokenResult result, Optional<String> note) {
        DocumentStore store = HistoryContract.store(write.operation(), block.protocol());
        Map<String, Object> properties = new HashMap<>(result.history());
        properties.put("tokenId", write.tokenId());
        note.ifPresent(text -> properties.put(write.action() instanceof Transfer ? "publicNote" : "note", text));
        Document document = store.type().newDocument(write.ownerId(), properties);
        return store.put(before, NextDocument.created(document, write.historyId(), block), block.time());
    }
}
