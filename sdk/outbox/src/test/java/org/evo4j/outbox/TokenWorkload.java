package org.evo4j.outbox;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.name.Name;
import org.evo4j.signing.KeyRule;
import org.evo4j.token.TokenAction;
import org.evo4j.token.TokenOperation;
import org.evo4j.token.TokenPrice;
import org.evo4j.token.TokenType;
import org.evo4j.token.wire.TokenTransition;
import org.evo4j.transition.SignedTransition;
import org.evo4j.write.DocumentRequest;
import org.evo4j.write.NameRequest;
import org.evo4j.write.TokenRequest;

/** Payouts of a token, most of them equal, among its other operations, documents of its contract, and names. */
final class TokenWorkload extends PaymentWorkload {
    private static final long SUPPLY = 1_000_000;
    private static final long USUAL = 100;

    private final TokenType token;
    private final List<Identifier> payees;
    private final Set<SignedTransition> rivals = new HashSet<>();
    private long withheld;

    TokenWorkload(World world, Random random) {
        super(world, random);
        token = world.publishToken("\"baseSupply\": " + SUPPLY);
        payees = List.of(devnet.addIdentity(0).id(), devnet.addIdentity(0).id());
        payees.forEach(id -> balances.put(id, 0L));
        balances.put(identity.id(), SUPPLY);
        for (int i = 0, count = 10 + random.nextInt(70); i < count; i++) {
            items.add(item("write-" + i, payees.get(random.nextInt(2)), amount(), i));
        }
    }

    private Item item(String key, Identifier payee, long amount, int number) {
        return switch (random.nextInt(25)) {
            case 0, 1 -> item(key, new TokenAction.Mint(Optional.of(payee), amount), Map.of(payee, amount));
            case 2 -> item(key, new TokenAction.Burn(amount), Map.of(identity.id(), -amount));
            case 3 -> item(key, new TokenAction.Freeze(payee), Map.of());
            case 4 -> item(key, new TokenAction.Unfreeze(payee), Map.of());
            case 5 -> item(key, new TokenAction.SetPrice(Optional.of(TokenPrice.of(amount))), Map.of());
            case 6, 7, 8 ->
                new Item(
                        key,
                        new DocumentRequest.Create(token.contract()
                                .documentType("note")
                                .newDocument(identity.id(), Map.of("message", key))),
                        identity,
                        Map.of());
            case 9 ->
                new Item(
                        key,
                        new NameRequest.Register(Name.parse("name-2-" + number), Bytes.of(new byte[32])),
                        identity,
                        Map.of());
            default ->
                item(key, new TokenAction.Transfer(payee, amount), Map.of(payee, amount, identity.id(), -amount));
        };
    }

    private Item item(String key, TokenAction action, Map<Identifier, Long> pays) {
        return new Item(key, TokenRequest.of(token, action), identity, pays);
    }

    private long amount() {
        return random.nextInt(3) > 0 ? USUAL : 1 + random.nextInt(1_000);
    }

    @Override
    void setFunds(boolean plenty) {
        int trouble = plenty ? -1 : random.nextInt(3);
        devnet.setTokenPaused(token.id(), trouble == 0);
        devnet.setTokenFrozen(identity.id(), token.id(), trouble == 1);
        long change = trouble == 2 ? 3 * USUAL - balance(identity.id()) : withheld;
        withheld -= change;
        devnet.setTokenBalance(identity.id(), token.id(), balance(identity.id()) + change);
    }

    /** It often equals one of the workload's, and takes that one's nonce. */
    @Override
    void rivalPays() {
        Identifier contractId = token.contract().id();
        long nonce = devnet.chain().nonce(identity.id(), contractId).tip() + 1 + random.nextInt(3);
        TokenAction action = new TokenAction.Transfer(payees.get(random.nextInt(2)), amount());
        SignedTransition signed = signer(KeyRule.forTokens(contractId, TokenOperation.TRANSFER))
                .sign(TokenTransition.of(identity.id(), contractId, 0, nonce, action, Optional.empty()), Bytes.EMPTY);
        rivals.add(signed);
        world.send(signed);
    }

    @Override
    Map<Identifier, Long> paidByRival(SignedTransition signed) {
        return rivals.contains(signed)
                        && signed.token().orElseThrow().transition().action() instanceof TokenAction.Transfer transfer
                ? Map.of(transfer.recipientId(), transfer.amount(), identity.id(), -transfer.amount())
                : Map.of();
    }

    @Override
    long balance(Identifier holder) {
        return devnet.chain().tokenBalance(holder, token.id());
    }
}
